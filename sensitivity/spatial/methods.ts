/** The methods for a spatial model, and the choice among them. */
import * as E from 'fp-ts/lib/Either.js'
import { type Failure, failure } from '../../models/failure.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import type { GeometrySpec } from '../../models/geometry/spec.js'
import { brief } from '../../models/wording.js'
import { boundsOfAll, origin, reach, type Region, volume } from '../../models/geometry/region.js'
import type { Estimator } from '../core/estimator.js'
import type { Job } from '../job.js'
import { withinLimit } from '../core/method.js'
import { charlier } from '../gradients/likelihood-ratio.js'
import { type Differentiate, spatialEstimator } from './estimator.js'
import { perturbation } from './perturbation.js'
import { pivotalCount, pivotalVolume } from './pivotal.js'

/*
 * On a stopping set S, the likelihood of N points is ∝ λ^N e^{−λ|S|} (Bordenave and Torrisi, (7)), so that
 *
 *   f⁽ⁿ⁾(λ) = E[(φ − b) Cₙ(N, |S|)],   with Cₙ a Charlier polynomial of mean 0, and b independent of the path.
 *
 * It needs an exponential moment of |S|, and E|φ|^γ < ∞ for a γ > 1. The volume of overlapping regions has no
 * formula, so S is the ball or box around them, which is a stopping set too.
 *
 * Cₙ is no fitted control: while the paths have shown only two values of N, it would fit them with no residual.
 */
function hull(regions: readonly Region[]): Region | undefined {
  if (regions.length < 2) return regions.at(0)
  const box = boundsOfAll(regions)
  const radius = regions.reduce((most, region) => Math.max(most, reach(region)), 0)
  const ball = { centre: origin(box.low.length), radius }
  return volume(ball) < volume(box) ? ball : box
}

const likelihoodRatio: Differentiate = ({ intensity }, orders) => {
  const polynomials = new Float64Array(Math.max(...orders) + 1)
  return {
    replays: 1,
    write: ({ points, evaluation }, row, baseline) => {
      const region = hull(evaluation.stoppingSet)
      charlier(region ? points.within(region).length : 0, region ? volume(region) : 0, intensity, polynomials)
      orders.forEach((order, i) => (row[i] = (evaluation.value - baseline) * polynomials[order]))
    },
  }
}

interface SpatialMethod {
  readonly name: string
  /** How it differentiates. Every method estimates f itself by the plain mean. */
  readonly summary: string
  readonly differentiate: Differentiate
  readonly isFirstOrder?: boolean
}

const BY_LIKELIHOOD = {
  summary: 'differentiates the likelihood of the points in the stopping set',
  differentiate: likelihoodRatio,
}

const METHODS: readonly SpatialMethod[] = [
  { name: 'crude', ...BY_LIKELIHOOD },
  { name: 'asmussen-rubinstein', ...BY_LIKELIHOOD },
  {
    name: 'virtual-rpa',
    summary: 'differentiates by adding points to the stopping set',
    differentiate: perturbation('virtual'),
  },
  {
    name: 'phantom-rpa',
    summary: 'differentiates by removing points from the stopping set, drawn with replacement',
    differentiate: perturbation('phantom'),
  },
  {
    name: 'phantom-rpa-distinct',
    summary: 'differentiates by removing distinct points from the stopping set',
    differentiate: perturbation('phantom-distinct'),
  },
  {
    name: 'pivotal-count',
    summary: "differentiates by counting each path's pivotal points (Russo's formula)",
    differentiate: pivotalCount,
    isFirstOrder: true,
  },
  {
    name: 'pivotal-volume',
    summary: "differentiates by measuring where a new point would be pivotal (Russo's formula)",
    differentiate: pivotalVolume,
    isFirstOrder: true,
  },
]

export const SPATIAL_METHOD_NAMES: readonly string[] = METHODS.map(({ name }) => name)

export interface SpatialChoice {
  readonly model: SpatialModel
  readonly method: string
  readonly orders: readonly number[]
  readonly summary: string
  readonly estimator: Estimator
}

/** From this, another thread builds the very same estimator. */
export interface SpatialEstimatorSpec {
  readonly spatial: GeometrySpec | { readonly module: string; readonly intensity: number }
  readonly method: string
  readonly orders: readonly number[]
}

/** By variance × time in the benchmark. Adding points assumes the least of a user's functional. */
function automatic({ spec, isEvent }: SpatialModel, orders: readonly number[]): string {
  if (orders.length === 0) return 'crude'
  const isFirst = Math.max(...orders) === 1
  if (!spec || (spec.functional === 'covered' && !isFirst)) return 'virtual-rpa'
  if (isEvent || spec.geometry === 'boolean') return 'asmussen-rubinstein'
  if (isFirst) return 'pivotal-count'
  return spec.dimension === 2 ? 'phantom-rpa-distinct' : 'virtual-rpa'
}

/** The named method or `auto`'s choice, for f and its derivatives of the given orders. */
export function chooseSpatial(
  name: string,
  model: SpatialModel,
  orders: readonly number[],
): E.Either<Failure, SpatialChoice> {
  const wanted = name === 'auto' ? automatic(model, orders) : name
  const applying = METHODS.filter(({ isFirstOrder }) => !isFirstOrder || orders.every((order) => order === 1))
  const method = applying.find((candidate) => candidate.name === wanted)
  const refusal = (reason: string): Failure => failure('method', `method ${wanted} does not apply: ${reason}`)
  if (!method) {
    const reason = SPATIAL_METHOD_NAMES.includes(name)
      ? 'it gives the first derivative only'
      : 'it is for risk models'
    return E.left(refusal(`${reason}. Methods that apply: ${applying.map((other) => other.name).join(', ')}`))
  }
  const summary = orders.length === 0 ? 'averages the functional over independent paths' : method.summary
  const cause =
    model.critical < Infinity
      ? `. Clusters grow without bound towards the percolation threshold (${brief(model.critical)})`
      : ''
  return E.bimap(
    (reason: string) => refusal(reason + cause),
    (estimator: Estimator) => ({ model, method: wanted, orders, summary, estimator }),
  )(withinLimit(spatialEstimator(model, orders, method.differentiate)))
}

/** A functional that was given as an object has no spec, and stays on the calling thread. */
export function jobFor({ model, method, orders, estimator }: SpatialChoice, seed: string): Job {
  const { spec, module, intensity } = model
  const spatial = module === undefined ? spec : { module, intensity }
  return { estimator, seed, estimatorSpec: spatial && { spatial, method, orders } }
}
