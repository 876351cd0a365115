/**
 * Importance sampling of any model: ψ = E[L 1{ruin}], where L is the exact likelihood ratio of all that was drawn
 * up to the ruin. With delayed claims this is Torrisi's estimator, in which L counts claims in full as they arise.
 */
import { has } from '../../models/capabilities.js'
import type { Model } from '../../models/model.js'
import type { ClaimSource, RecordedClaims } from '../../models/process/claims.js'
import { flowOf } from '../../models/process/dynamics.js'
import type { Flow } from '../../models/process/flow.js'
import { follow, lastTime, type Limits, Stop } from '../../models/process/follow.js'
import { arrivalsUnder, type Measure, measureAt } from '../../models/process/measure.js'
import { ignoringRuin } from '../../models/process/ignoring-ruin.js'
import { waitRatio } from '../../models/process/ratio.js'
import { streamOf } from '../../models/random/stream.js'
import { type Functional, type PathValue, pathsOf, throughTilt } from './functional.js'
import { ruin } from '../quantities/ruin.js'
import { CoupledClaims } from '../gradients/coupling.js'
import type { StandIn } from './stand-in.js'

/** A way of drawing claims, and its likelihood ratio. */
export interface Sampling extends Pick<
  Functional,
  'tilt' | 'isPoisson' | 'claimsPerPath' | 'ceiling' | 'paths'
> {
  /** Starts a model's flow, with its noise drawn under this sampler's drift. */
  flowOf(model: Model): ReturnType<typeof flowOf>
  readonly safeAbove?: number
  /** Names the flow that will ask for claims, where their law depends on it. */
  watch?(flow: Flow, isCentre: boolean): void
  /** The log likelihood ratio of the claims up to a stop. */
  logRatio(stop: Stop): number
}

/** A functional that can also be evaluated for a neighbouring model, on the same draws. */
export interface CoupledFunctional extends Functional {
  /** Where its model is not the one that was asked about. */
  readonly standIn?: StandIn
  /** Whether a law's score may be applied to the recorded claims. */
  readonly takesScores: boolean
  at(neighbour: Model): Functional['evaluate']
  /** The claims and a new flow of a path to ruin, drawn from those that the value last evaluated stands for. */
  again(path: RecordedClaims): readonly [ClaimSource, Flow]
}

export const limitsOf = ({ horizon, dynamics }: Model, safeAbove = Infinity): Limits => ({
  horizon: lastTime(horizon),
  maxClaims: dynamics.maxClaims,
  safeAbove,
})

/** One tilt throughout. */
export function steady(
  model: Model,
  measure: Measure,
  { claimsPerPath, ceiling, safeAbove = Infinity }: Pick<Sampling, 'claimsPerPath' | 'ceiling' | 'safeAbove'>,
): Sampling {
  const { theta, eta, mgf, logDiscount } = measure
  const ofWait = waitRatio(model.dynamics.interarrivalTimes, measure)
  const isPoisson = has(model, 'poissonArrivals')
  const perClaim = isPoisson ? 0 : Math.log(mgf) + logDiscount
  return {
    tilt: isPoisson ? measure : measureAt(model, 0),
    isPoisson,
    claimsPerPath,
    ceiling,
    safeAbove,
    flowOf: (followed) => flowOf(followed, model.dynamics.volatility * theta),
    paths: pathsOf(() => arrivalsUnder(model, measure)),
    logRatio: (stop) =>
      perClaim * stop.count -
      theta * stop.paid +
      (Number.isNaN(stop.next) ? eta * stop.until : eta * stop.last + ofWait(stop)),
  }
}

/** The likelihood ratio of a path that ended at `stop`. */
function likelihood({ logRatio }: Sampling, claims: ClaimSource, flow: Flow, stop: Stop): number {
  if (claims instanceof CoupledClaims) claims.rebase(stop)
  return Math.exp(flow.logRatio + logRatio(stop))
}

export function sampled(model: Model, sampling: Sampling, quantity = ruin): CoupledFunctional {
  const at = (neighbour: Model): Functional['evaluate'] => {
    const followed = quantity.stopsAtRuin ? neighbour : ignoringRuin(neighbour)
    const [start, limits] = [sampling.flowOf(followed), limitsOf(followed, sampling.safeAbove)]
    return (claims: ClaimSource, out: PathValue) => {
      const flow = start(() => streamOf(claims.jitter))
      sampling.watch?.(flow, neighbour === model)
      const isRuined = follow(claims, flow, limits, out) === 'ruined'
      const paid = quantity.pays({ isRuined, time: out.until, gain: flow.reserve - followed.capital })
      out.value = paid && paid * likelihood(sampling, claims, flow, out)
    }
  }
  return {
    ...sampling,
    model,
    ...(quantity !== ruin && { ceiling: 0 }),
    takesScores: true,
    at,
    evaluate: at(model),
    byClaimRate: throughTilt(sampling.tilt),
    again: (path) => [path.replay(), sampling.flowOf(model)(() => streamOf(path.jitter))],
  }
}

/** The deficit on such a path. Ruin between claims leaves none. */
export function deficitOn(functional: CoupledFunctional, path: RecordedClaims): number {
  const [[claims, flow], stop] = [functional.again(path), new Stop()]
  follow(claims, flow, limitsOf(functional.model), stop)
  return Number.isNaN(stop.next) ? -flow.reserve : 0
}
