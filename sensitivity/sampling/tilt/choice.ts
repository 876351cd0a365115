/** Which way of drawing claims makes ruin typical, from the parts that a model has. */
import * as E from 'fp-ts/lib/Either.js'
import { layerMean } from '../../../models/laws/layer.js'
import { typicalClaim } from '../../../models/laws/quantiles.js'
import { hasHorizon, hasNoise, isBounded, type Model } from '../../../models/model.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import {
  driftAt,
  localMeasure,
  logBoundUnder,
  type Measure,
  measureAt,
  ruinMeasure,
} from '../../../models/process/measure.js'
import { paidShare } from '../../../models/process/payout.js'
import { leastPremium } from '../../../models/process/premium.js'
import { LONGEST_PATH } from '../../core/method.js'
import { byReserve, topReserve } from './by-reserve.js'
import { byTime } from './by-time.js'
import { type Sampling, steady } from '../sampler.js'
import { stateDependentTilt, type TiltRule } from './state-dependent.js'

/** The mean delay of a payment, roughly. */
export function meanDelay({ dynamics: { settlement }, claims, claimRate }: Model): number {
  if (!settlement || claimRate === 0) return 0
  let [sum, time] = [0, 0]
  for (
    let step = 0.01 / claimRate, left = 1;
    left > 0.01 && step * claimRate < 1e9;
    time += step, step *= 1.3
  ) {
    left = 1 - paidShare(settlement, typicalClaim(claims), time + step / 2)
    sum += left * step
  }
  return sum
}

/** The claims on a path under one measure: before it would be ruined with no delay, and after. */
export function claimsToRuin(model: Model, measure: Measure): readonly [before: number, after: number] {
  const drift = driftAt(model, measure, ruleOf(model).eventual)
  const claimsFor = (distance: number): number =>
    drift > 0 && drift < Infinity ? (measure.rate * distance) / drift : Infinity
  return [
    claimsFor(model.capital + typicalClaim(model.claims)),
    model.dynamics.settlement ? claimsFor(measure.outflow * meanDelay(model)) : 0,
  ]
}

function steadily(model: Model, measure: Measure): E.Either<string, Sampling> {
  const { rate, outflow } = measure
  const { interarrivalTimes, maxClaims } = model.dynamics
  // Where rare long waits set the mean, a horizon holds far more claims than the rate says.
  const burst =
    interarrivalTimes && hasHorizon(model)
      ? interarrivalTimes.mean / layerMean(interarrivalTimes, 0, model.horizon)
      : 1
  const most = Math.min(rate === 0 ? 0 : burst * rate * model.horizon, maxClaims)
  const drift = driftAt(model, measure, ruleOf(model).eventual)
  const ceiling = Math.exp(logBoundUnder(model, measure, leastPremium(ruleOf(model), 0)))
  const [top, isSafeAbove] =
    model.dynamics.rule && !isBounded(model) && drift <= 0 && rate > 0
      ? topReserve(model, 0)
      : [Infinity, false]
  if (isSafeAbove) {
    // Paths that are not ruined rise out of reach.
    const climb = (rate * top) / Math.max(ruleOf(model).at(top) - outflow, 0.01 * outflow)
    return E.right(steady(model, measure, { claimsPerPath: 4 * (climb || 1), ceiling, safeAbove: top }))
  }
  // With little drift, a rare path wanders for the square of the steps that a typical one takes.
  if (
    Math.min(most, drift > 0 ? (outflow / drift) ** 2 : Infinity) > LONGEST_PATH ||
    (rate === 0 && !hasHorizon(model))
  ) {
    return E.left(
      drift > 0
        ? `a path could take more than ${LONGEST_PATH} claims`
        : 'under one tilt, a path might never end',
    )
  }
  const [before, after] = claimsToRuin(model, measure)
  return E.right(steady(model, measure, { claimsPerPath: Math.min(most, burst * (before + after)), ceiling }))
}

export const crudeSampling = (model: Model): E.Either<string, Sampling> =>
  isBounded(model)
    ? steadily(model, measureAt(model, 0))
    : E.left('it needs a horizon, since a path that is not ruined would never end')

/** One tilt throughout: that of the least premium, which is safe at every reserve. */
export const steadySampling = (model: Model): E.Either<string, Sampling> =>
  E.flatMap(ruinMeasure(model, leastPremium(ruleOf(model), 0)), (measure) => steadily(model, measure))

export function bestSampling(model: Model): E.Either<string, Sampling> {
  const { rule, settlement } = model.dynamics
  if (hasNoise(model)) return steadySampling(model)
  const slowest =
    settlement && hasHorizon(model) ? localMeasure(model, ruleOf(model).at(model.capital / 2)) : undefined
  const timed =
    settlement && slowest && E.isRight(slowest) ? byTime(model, settlement, slowest.right) : undefined
  if (timed) return E.right(stateDependentTilt(model, timed))
  return rule
    ? E.map((tiltRule: TiltRule) => stateDependentTilt(model, tiltRule))(byReserve(model))
    : steadySampling(model)
}
