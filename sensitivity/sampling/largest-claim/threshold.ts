/**
 * Algorithm A integrates out one claim, and so sees only ruin that one claim decides. So ψ is split at a size B.
 * Ruin that needs claims to exceed B is left to Algorithm A, where no path can give more than λt P(Z > B). Ruin that would
 * come even with every claim capped at B is another model's ψ, which is guided. The transform says how large that rest is.
 */
import { isLevy } from '../../../models/capabilities.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import { cappedAt, nearestLevy, roughRuin, shareInTime, solveLevy } from '../../solvers/nearest.js'
import { ROUGH } from '../../solvers/transform/inversion.js'

/** B is such that no path gives more than this many times ψ. */
export const MOST_VALUE = 50
/** B lies this far above the quantile, and so clear of an atom there and of a difference's step. */
const CLEAR = 1.0537

export interface Threshold {
  /** B. It is 0 where ruin is so common that any sample shows every way to it. */
  readonly size: number
  /** The share of ψ that is the rest, in the nearest Lévy model. */
  readonly rest: number
  /** A model with its claims capped at B. */
  readonly capped: (model: Model) => Model
}

function find(model: Model): Threshold {
  const levy = nearestLevy(model)
  const psi = model.claimRate > 0 ? roughRuin(levy) : 1
  if (model.claimRate === 0 || (isLevy(model) && MOST_VALUE * psi >= 1))
    return { size: 0, rest: 0, capped: (same) => same }
  const level = Math.min(1, MOST_VALUE * psi) / Math.max(2, model.claimRate * levy.horizon)
  const size = CLEAR * tailQuantile(model.claims, Math.log(level) + model.claims.logTail(0))
  const [{ high }] = solveLevy(cappedAt(size * shareInTime(model))(levy), 1, ROUGH)
  return { size, rest: Math.min(1, high / psi || 0), capped: cappedAt(size) }
}

const found = new WeakMap<Model, Threshold>()

export function thresholdOf(model: Model): Threshold {
  const threshold = found.get(model) ?? find(model)
  found.set(model, threshold)
  return threshold
}
