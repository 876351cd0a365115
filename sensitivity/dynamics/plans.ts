/** What each method does beyond the classical model: a way of drawing, a functional, and a way of differentiating. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { has } from '../../models/capabilities.js'
import { isHeavy } from '../../models/laws/law.js'
import { hasNoise, isBounded, type Model } from '../../models/model.js'
import { ruinMeasure } from '../../models/process/measure.js'
import type { Estimator } from '../core/estimator.js'
import { HORIZON_ONLY, type Plan, simulated, unless } from '../core/method.js'
import { boosted } from '../paths/boosted.js'
import { likelihoodRatio } from '../gradients/likelihood-ratio.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { isByFewClaims } from '../paths/ways.js'
import { type Derivative, isByClaimRate, type Question, unsupported } from '../core/question.js'
import { branching } from '../sampling/tilt/branching.js'
import { BIAS_ALLOWANCE, differenced, serving } from '../gradients/differences.js'
import { type CoupledFunctional, sampledRuin, type Sampling } from '../sampling/sampler.js'
import { largestOfAny } from '../sampling/largest-claim/general.js'
import { bestSampling, crudeSampling, steadySampling } from '../sampling/tilt/choice.js'

type Chosen = E.Either<string, CoupledFunctional>

const ruinUnder = (model: Model): ((sampling: E.Either<string, Sampling>) => Chosen) =>
  E.map((sampling) => sampledRuin(model, sampling))

export const tilted = (model: Model): Chosen => ruinUnder(model)(bestSampling(model))

export const counted = (model: Model): Chosen => ruinUnder(model)(crudeSampling(model))

export const byLargest = (model: Model): Chosen =>
  unless([!isBounded(model) && HORIZON_ONLY], () =>
    E.map((crude: Sampling) => boosted(largestOfAny(model, crude), true))(crudeSampling(model)),
  )

/** Algorithm A where few claims decide or there is no tilt, and otherwise the tilt. */
export const bestCoupled = (model: Model): Chosen =>
  pipe(
    isBounded(model) && isByFewClaims(model) ? byLargest(model) : tilted(model),
    E.orElse((reason) => (isBounded(model) ? byLargest(model) : E.left(reason))),
  )

/** Adding or removing a claim needs one Poisson measure throughout, and a path that stays the same otherwise. */
export function perturbable(model: Model): Chosen {
  if (!has(model, 'poissonArrivals'))
    return E.left('it needs Poisson arrivals, with no limit on their number')
  if (isHeavy(model.claims) && isBounded(model)) return byLargest(model)
  if (hasNoise(model)) return E.left('an added claim would change the Brownian path')
  return ruinUnder(model)(steadySampling(model))
}

/** Whether a derivative comes from the likelihood ratio, and so has no bias. */
function hasScore(functional: CoupledFunctional, model: Model, derivative: Derivative): boolean {
  const law = derivative.tangent.claims
  if (!has(model, 'poissonArrivals') || model.claimRate === 0) return false
  return (
    isByClaimRate(derivative) ||
    (law !== undefined && functional.takesScores && law.isSmooth && derivative.tangent.premium === 0)
  )
}

function gradientEstimator(
  functional: CoupledFunctional,
  model: Model,
  derivatives: readonly Derivative[],
): Estimator {
  const scored = derivatives.filter((derivative) => hasScore(functional, model, derivative))
  const ratio = likelihoodRatio(functional, scored)
  const slopes = derivatives.map((derivative) =>
    scored.includes(derivative) ? undefined : differenced(functional, derivative.parameter),
  )
  const places = derivatives.map((derivative) => scored.indexOf(derivative))
  const own = new Float64Array(ratio.outputs + ratio.controls)
  const estimator = pathEstimator(
    serving(functional, () => slopes.flatMap((slope) => slope?.() ?? [])),
    {
      outputs: derivatives.length,
      controls: ratio.controls,
      replays: ratio.replays + 2 * (derivatives.length - scored.length),
      write: (trial, row) => {
        ratio.write(trial, own)
        for (let d = 0; d < slopes.length; d++) row[d] = slopes[d]?.().of(trial) ?? own[places[d]]
        for (let k = 0; k < ratio.controls; k++) row[slopes.length + k] = own[ratio.outputs + k]
      },
    },
  )
  return { ...estimator, allowances: [0, ...slopes.map((slope) => (slope ? BIAS_ALLOWANCE : 0))] }
}

/** Waits of a fixed length make ψ jump whenever one more claim fits within the horizon. */
function isJumpy(
  { dynamics: { interarrivalTimes }, horizon }: Model,
  { parameter: { path } }: Derivative,
): boolean {
  const hasAtoms = interarrivalTimes?.breaks.some((x) => x > 0 && interarrivalTimes.mass(x) > 0) ?? false
  return hasAtoms && horizon < Infinity && (path === 'horizon' || path.startsWith('arrivals.'))
}

/** ψ from a functional, and any first derivative; any order by the rate of Poisson claims. */
export const withAnyGradient =
  (model: Model, question: Question) =>
  (functional: CoupledFunctional): E.Either<string, Plan> => {
    const can = (d: Derivative): boolean =>
      isByClaimRate(d)
        ? model.claimRate > 0 && (d.order === 1 || has(model, 'poissonArrivals'))
        : d.order === 1 && !isJumpy(model, d)
    return unless([unsupported(question, can)], () =>
      simulated(gradientEstimator(functional, model, question.derivatives)),
    )
  }

export function tiltPlan(model: Model, question: Question): E.Either<string, Plan> {
  const { settlement, rule } = model.dynamics
  const mayBranch =
    settlement &&
    !rule &&
    !hasNoise(model) &&
    !isBounded(model) &&
    has(model, 'poissonArrivals') &&
    question.derivatives.length === 0
  if (!mayBranch) return pipe(tilted(model), E.flatMap(withAnyGradient(model, question)))
  return pipe(
    E.Do,
    E.bind('measure', () => ruinMeasure(model, model.premium)),
    E.bind('sampling', () => steadySampling(model)),
    E.flatMap(({ measure, sampling }) => simulated(branching(model, measure, sampling.ceiling))),
  )
}
