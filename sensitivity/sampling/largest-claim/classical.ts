/**
 * Algorithm A of Rojas-Nandayapa and Asmussen: integrate out the size of the largest claim.
 *
 * The paper picks that claim at random among those of the path. By Mecke's formula it can as well be added
 * to a whole path, at a time s:
 *
 *   ψ = λ E ∫₀ᵗ P(Z > max(L, Dₛ)) ds,
 *
 * where L is the path's largest claim and Dₛ the least reserve from s on, or 0 if the path is ruined anyway.
 * That removes the variance of the number of claims, and a few evenly spread times s remove most of the rest.
 * A claim that ties with m others is the largest with weight 1/(m + 1). Any law and any premium will do.
 */
import { tail } from '../../../models/laws/law.js'
import { layerMean } from '../../../models/laws/layer.js'
import { tailQuantile, typicalClaim } from '../../../models/laws/quantiles.js'
import { lazy } from '../../../models/lazy.js'
import { measureAt } from '../../../models/process/measure.js'
import type { Model } from '../../../models/model.js'
import type { ClaimSource } from '../../../models/process/claims.js'
import { difference, subset } from '../../gradients/rpa.js'
import { bulkOf, redrawn } from './bulk.js'
import { forecast } from './forecast.js'
import {
  type ExtraClaims,
  type Functional,
  PathValue,
  poissonPaths,
  type SampledPath,
} from '../functional.js'
import { type SmallClaims, SuffixMinimum } from './suffix-minimum.js'
import { MOST_VALUE } from './threshold.js'

const TIMES = 4

/** The controls count a claim up to this size. */
const capFor = ({ capital, claims }: Model): number => capital / 16 + typicalClaim(claims)

function standingOn(model: Model, threshold: number, ground?: SmallClaims): Functional {
  const { claimRate, claims, horizon } = model
  const expected = claimRate * horizon
  const tailAt = (x: number): number => tail(claims, x)
  const massAt = (x: number): number => claims.mass(x)
  const cap = capFor(model)
  const cappedMean = lazy(() => layerMean(claims, 0, cap))
  const surprise = lazy(() => forecast(model, model.premium - claimRate * cappedMean()))
  const [slack, probe, changed] = [
    new SuffixMinimum(model, threshold, TIMES, cap, ground),
    new SuffixMinimum(model, threshold, 1, cap, ground),
    new PathValue(),
  ]
  const { tally } = slack

  const evaluate = (source: ClaimSource, out: PathValue): void => {
    slack.spread(source.jitter).measure(source, out)
    out.value = expected * slack.chance(tailAt, massAt)
  }
  // An extra claim is either the largest, or one more among the others.
  const asLargest = ({ path }: SampledPath, time: number): SuffixMinimum => {
    probe.times[0] = time
    probe.measure(path.replay(), changed)
    return probe
  }
  const asOther = ({ path, outcome }: SampledPath, time: number, size: number): number => {
    evaluate(path.replay([{ time, size }]), changed)
    return changed.value - outcome.value
  }
  const extraClaim: ExtraClaims['at'] = (trial, time, { size, weight }) =>
    asLargest(trial, time).chance(tailAt, massAt) + weight * asOther(trial, time, size)
  // Large claims matter most, so their chance p is raised to about √p.
  const draw: ExtraClaims['draw'] = ({ random }) => {
    const root = random.uniform()
    return { size: tailQuantile(claims, 2 * Math.log(root)), weight: 2 * root }
  }
  // The value is λ times a functional of the path, so Leibniz's rule leaves two differences.
  const anywhere: ExtraClaims['anywhere'] = (trial, order) => {
    const added = Array.from({ length: order }, () => ({
      ...draw(trial),
      time: horizon * trial.random.uniform(),
    }))
    const values = [trial.outcome.value]
    for (let mask = 1; mask < 1 << order; mask++) {
      evaluate(trial.path.replay(subset(added, mask).sort((a, b) => a.time - b.time)), changed)
      values.push(changed.value)
    }
    const term = (k: number): number =>
      added.slice(0, k).reduce((product, { weight }) => product * weight * horizon, 1) *
      difference(k, 'added', (mask) => values[mask])
    return term(order) + (order * term(order - 1)) / claimRate
  }

  return {
    model,
    tilt: measureAt(model, 0),
    isPoisson: true,
    paths: poissonPaths(model, measureAt(model, 0)),
    claimsPerPath: expected + 4 * TIMES,
    ceiling: expected,
    surprise: threshold > 0 ? MOST_VALUE : 0,
    evaluate,
    byClaimRate: ({ value }, order) => (order === 0 ? value : order === 1 ? value / claimRate : 0),
    controls: [
      // One of several tied claims is not at a uniform time.
      () => surprise()(tally.largest, tally.ties === 1 ? tally.when : horizon * slack.jitter),
      () => tally.capped - expected * cappedMean(),
      () => tally.timed / horizon - tally.capped / 2,
      () => slack.jitter - 0.5,
    ],
    byLaw: (path, law) => {
      evaluate(path.replay(), changed)
      return expected * slack.chance(law.tail, law.mass)
    },
    extra: {
      draw,
      at: extraClaim,
      given: (trial, { time, size }) => asOther(trial, time, size),
      last: (trial, extra) => extraClaim(trial, horizon, extra),
      anywhere,
    },
  }
}

export const largestClaim = (model: Model): Functional => standingOn(model, 0)

/**
 * The ruin that needs claims above a threshold, with less variance for its cost where a path has many claims.
 * Its claims cannot be removed, nor its horizon changed.
 */
export function largestOfMany(model: Model, threshold: number): Functional {
  const bulk = bulkOf(model, capFor(model))
  return bulk && (threshold === 0 || bulk.threshold <= threshold)
    ? redrawn(standingOn(model, threshold, bulk), bulk)
    : standingOn(model, threshold)
}
