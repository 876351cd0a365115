/** A functional of whole paths with its derivatives: by the likelihood ratio where there is one, and otherwise by differences. */
import type { Either } from 'fp-ts/lib/Either.js'
import { has } from '../../models/capabilities.js'
import type { Model } from '../../models/model.js'
import type { Estimator } from '../core/estimator.js'
import { type Plan, simulated, unless } from '../core/method.js'
import { type Derivative, isByClaimRate, type Question, unsupported } from '../core/question.js'
import type { Functional } from '../sampling/functional.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import type { CoupledFunctional } from '../sampling/sampler.js'
import { BIAS_ALLOWANCE, differenced, serving } from './differences.js'
import { likelihoodRatio } from './likelihood-ratio.js'

/** For a question that the classical model's likelihood ratio answers in full. */
export const withGradient =
  ({ derivatives }: Question) =>
  (functional: Functional): Either<string, Plan> =>
    simulated(pathEstimator(functional, likelihoodRatio(functional, derivatives)))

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
  { parameter: { part } }: Derivative,
): boolean {
  const hasAtoms = interarrivalTimes?.breaks.some((x) => x > 0 && interarrivalTimes.mass(x) > 0) ?? false
  return hasAtoms && horizon < Infinity && (part === 'horizon' || part === 'arrivals')
}

/** ψ from a functional, and any first derivative; any order by the rate of Poisson claims. */
export const withAnyGradient =
  (model: Model, question: Question) =>
  (functional: CoupledFunctional): Either<string, Plan> => {
    const can = (d: Derivative): boolean =>
      isByClaimRate(d)
        ? model.claimRate > 0 && (d.order === 1 || has(model, 'poissonArrivals'))
        : d.order === 1 && !isJumpy(model, d)
    return unless([unsupported(question, can)], () =>
      simulated(gradientEstimator(functional, model, question.derivatives)),
    )
  }
