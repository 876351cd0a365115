/** A functional of whole paths with its derivatives: by the likelihood ratio where there is one, and otherwise by differences. */
import type { Either } from 'fp-ts/lib/Either.js'
import { has } from '../../models/capabilities.js'
import { orThrow } from '../../models/failure.js'
import { typicalClaim } from '../../models/laws/quantiles.js'
import { lazy } from '../../models/lazy.js'
import { durationOf, expectedClaims, type Model } from '../../models/model.js'
import type { Estimator } from '../core/estimator.js'
import { unless, withinLimit } from '../core/method.js'
import { type Derivative, derivativeBy, isByClaimRate, type Question, unsupported } from '../core/question.js'
import type { Functional } from '../sampling/functional.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import type { CoupledFunctional } from '../sampling/sampler.js'
import { ITSELF, tangentOf } from '../sampling/stand-in.js'
import { BIAS_ALLOWANCE, CHANGE, byVolatility, differenced, serving, type Slope } from './differences.js'
import { likelihoodRatio } from './likelihood-ratio.js'

/** For a question that the classical model's likelihood ratio answers in full. */
export const withGradient =
  ({ derivatives }: Pick<Question, 'derivatives'>) =>
  (functional: Functional): Estimator =>
    pathEstimator(functional, likelihoodRatio(functional, derivatives))

/** Whether all that a parameter does is to move the claims' likelihood, the premium and the noise, as its tangent says. */
function followsTangent({ model, takesScores }: CoupledFunctional, derivative: Derivative): boolean {
  const { claims, claimRate, premium } = derivative.tangent
  if (model.claimRate === 0 || (claimRate !== 0 && !has(model, 'poissonArrivals'))) return false
  return claims ? takesScores && claims.isSmooth : claimRate !== 0 || premium !== 0
}

/** A large book's premium is many times its capital. A step in it must earn little of that by the horizon, or be small beside the margin. */
const premiumStep = (model: Model): number =>
  CHANGE *
    Math.max(
      (model.capital + typicalClaim(model.claims)) / durationOf(model),
      Math.abs(model.premium - expectedClaims(model)),
    ) || Infinity

/** Parameters share the differences by the premium and by the noise, so that most of them cost only a score. */
function gradientEstimator(
  functional: CoupledFunctional,
  model: Model,
  asked: readonly Derivative[],
  ofClaims: typeof likelihoodRatio,
): Estimator {
  const { standIn = ITSELF } = functional
  const derivatives = asked.map((derivative) => ({
    ...derivative,
    tangent: tangentOf(standIn, model, derivative),
  }))
  const premium = lazy(() => orThrow(derivativeBy(model, 1)('premium')))
  const [ofPremium, ofNoise] = [
    lazy(() => differenced(functional, model, premium().parameter, premiumStep(model))()),
    byVolatility(functional),
  ]
  const terms = derivatives.map((derivative, d): (readonly [weight: number, slope: () => Slope])[] => {
    if (
      !followsTangent(functional, {
        ...derivative,
        tangent: asked[d].tangent.claims ? derivative.tangent : asked[d].tangent,
      })
    )
      return [[1, differenced(functional, model, derivative.parameter)]]
    const { tangent } = derivative
    return [
      ...(tangent.premium === 0 ? [] : [[tangent.premium / premium().tangent.premium, ofPremium] as const]),
      ...(tangent.volatility === 0 ? [] : [[tangent.volatility, ofNoise] as const]),
    ]
  })
  const slopes = [...new Set(terms.flat().map(([, slope]) => slope))]
  const scored = derivatives.filter((_, d) =>
    terms[d].every(([, slope]) => slope === ofPremium || slope === ofNoise),
  )
  const ratio = ofClaims(functional, scored)
  const places = derivatives.map((derivative) => scored.indexOf(derivative))
  const weights = terms.map((own) => slopes.map((slope) => own.find((term) => term[1] === slope)?.[0] ?? 0))
  const [own, differences] = [ratio.outputs + ratio.controls, slopes.length].map(
    (length) => new Float64Array(length),
  )
  const estimator = pathEstimator(
    serving(functional, () => slopes.map((slope) => slope())),
    {
      outputs: derivatives.length,
      controls: ratio.controls,
      replays: ratio.replays + 2 * slopes.length,
      write: (trial, row) => {
        ratio.write(trial, own)
        for (let k = 0; k < slopes.length; k++) differences[k] = slopes[k]().of(trial)
        for (let d = 0; d < weights.length; d++) {
          row[d] = places[d] < 0 ? 0 : own[places[d]]
          for (let k = 0; k < slopes.length; k++) row[d] += weights[d][k] * differences[k]
        }
        for (let k = 0; k < ratio.controls; k++) row[weights.length + k] = own[ratio.outputs + k]
      },
    },
  )
  const allowances = [functional.bias ?? 0, ...terms.map(({ length }) => (length > 0 ? BIAS_ALLOWANCE : 0))]
  return { ...estimator, allowances: allowances.map((share, i) => share + (standIn.biases?.[i] ?? 0)) }
}

/** Waits of a fixed length make ψ jump whenever one more claim fits within the horizon. */
function isJumpy(
  { dynamics: { interarrivalTimes }, horizon }: Model,
  { parameter: { part } }: Derivative,
): boolean {
  const hasAtoms = interarrivalTimes?.breaks.some((x) => x > 0 && interarrivalTimes.mass(x) > 0) ?? false
  return hasAtoms && horizon < Infinity && (part === 'horizon' || part === 'arrivals')
}

/** ψ from a functional, and any first derivative; any order by the rate of Poisson claims. `ofClaims` differentiates by their rate and their law. */
export const withAnyGradient =
  (model: Model, question: Question, ofClaims = likelihoodRatio) =>
  (functional: CoupledFunctional): Either<string, Estimator> => {
    const can = (d: Derivative): boolean =>
      isByClaimRate(d)
        ? model.claimRate > 0 && (d.order === 1 || has(model, 'poissonArrivals'))
        : d.order === 1 && !isJumpy(model, d)
    return unless([unsupported(question, can)], () =>
      withinLimit(gradientEstimator(functional, model, question.derivatives, ofClaims)),
    )
  }
