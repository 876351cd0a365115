/** The influence of an observed claim: the derivative of log ψ as its sample's weight moves toward it, up to a constant. */
import { isLevy } from '../../../models/capabilities.js'
import type { Model } from '../../../models/model.js'
import { sampleTerm } from '../../../models/transforms/claims.js'
import { halfWidth } from '../../core/method.js'
import { isTrivial } from '../degenerate.js'
import { solve } from './ruin.js'

export interface Influence {
  /** They ascend. */
  readonly sizes: readonly number[]
  readonly effects: readonly number[]
}

/** It is solved at about this many claims of a larger sample, and is smooth between them. */
const KNOTS = 48
const REL_ERROR = 0.01

/** Evenly spread over the logarithm of the rank from the top, so that each of the largest claims is one. */
function knotsOf(sorted: Float64Array): number[] {
  const { length } = sorted
  const ranks = Array.from({ length: KNOTS }, (_, k) =>
    Math.max(k + 1, Math.round(length ** (k / (KNOTS - 1)))),
  )
  return [...new Set(ranks.map((rank) => sorted[Math.max(0, length - rank)]))].reverse()
}

/** For a sample of gross claims that makes up this share of the model's. Undefined where the transform cannot give it. */
export function influenceOn(model: Model, sorted: Float64Array, share: number): Influence | undefined {
  if (!isLevy(model) || isTrivial(model) || model.claimRate === 0) return undefined
  const sizes = knotsOf(sorted)
  const [psi, ...slopes] = solve(
    model,
    sizes
      .map((loss) => model.covers.reduce((size, cover) => cover.size(size), loss))
      .map((size) => ({
        kind: 'derivative',
        term: sampleTerm(Float64Array.of(size)),
        capital: 0,
        horizon: 0,
        // The standard error of the rate of any one class of claims.
        scale: model.claimRate / Math.sqrt(sorted.length),
      })),
    REL_ERROR,
  )
  const largest = Math.max(...slopes.map(({ value }) => Math.abs(value)))
  const isSharp = psi.low > 0 && slopes.every((slope) => halfWidth(slope) <= REL_ERROR * largest)
  return isSharp
    ? { sizes, effects: slopes.map(({ value }) => (share * model.claimRate * value) / psi.value) }
    : undefined
}
