/** What each method does beyond the classical model: a way of drawing, a functional, and a way of differentiating. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isHeavy } from '../../models/laws/law.js'
import { hasNoise, isBounded } from '../../models/model.js'
import { type DynamicModel, isMemoryless } from '../../models/process/dynamics.js'
import { ruinMeasure } from '../../models/process/measure.js'
import type { Estimator } from '../estimator.js'
import { HORIZON_ONLY, type Plan, simulated, unless } from '../method.js'
import { boosted } from '../paths/boosted.js'
import { likelihoodRatio } from '../paths/likelihood-ratio.js'
import { pathEstimator } from '../paths/path-estimator.js'
import { isByFewClaims } from '../paths/ways.js'
import { type Derivative, isByClaimRate, type Question, unsupported } from '../question.js'
import { branching } from './branching.js'
import { BIAS_ALLOWANCE, differenced, serving } from './differences.js'
import { type Movable, sampledRuin, type Sampling } from './functional.js'
import { largestOfAny } from './largest-claim.js'
import { bestSampling, crudeSampling, steadySampling } from './sampling.js'

type Chosen = E.Either<string, Movable>

const ruinUnder = (model: DynamicModel): ((sampling: E.Either<string, Sampling>) => Chosen) =>
  E.map((sampling) => sampledRuin(model, sampling))

export const tilted = (model: DynamicModel): Chosen => ruinUnder(model)(bestSampling(model))

export const counted = (model: DynamicModel): Chosen => ruinUnder(model)(crudeSampling(model))

export const byLargest = (model: DynamicModel): Chosen =>
  unless([!isBounded(model) && HORIZON_ONLY], () =>
    E.map((crude: Sampling) => boosted(largestOfAny(model, crude), true))(crudeSampling(model)),
  )

/** Algorithm A where few claims decide or there is no tilt, and otherwise the tilt. */
export const bestMovable = (model: DynamicModel): Chosen =>
  pipe(
    isBounded(model) && isByFewClaims(model) ? byLargest(model) : tilted(model),
    E.orElse((reason) => (isBounded(model) ? byLargest(model) : E.left(reason))),
  )

/** Adding or removing a claim needs one Poisson measure throughout, and a path that stays the same otherwise. */
export function perturbable(model: DynamicModel): Chosen {
  if (!isMemoryless(model)) return E.left('it needs Poisson arrivals, with no limit on their number')
  if (isHeavy(model.claims) && isBounded(model)) return byLargest(model)
  if (hasNoise(model)) return E.left('an added claim would change the Brownian path')
  return ruinUnder(model)(steadySampling(model))
}

/** Whether a derivative comes from the likelihood ratio, and so has no bias. */
function hasScore(functional: Movable, model: DynamicModel, derivative: Derivative): boolean {
  const law = derivative.tangent.claims
  if (!isMemoryless(model) || model.claimRate === 0) return false
  return (
    isByClaimRate(derivative) ||
    (law !== undefined && functional.takesScores && law.isSmooth && derivative.tangent.premium === 0)
  )
}

function gradientEstimator(
  functional: Movable,
  model: DynamicModel,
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
  { dynamics: { waits }, horizon }: DynamicModel,
  { parameter: { path } }: Derivative,
): boolean {
  const hasAtoms = waits?.breaks.some((x) => x > 0 && waits.mass(x) > 0) ?? false
  return hasAtoms && horizon < Infinity && (path === 'horizon' || path.startsWith('arrivals.'))
}

/** ψ from a functional, and any first derivative; any order by the rate of Poisson claims. */
export const withAnyGradient =
  (model: DynamicModel, question: Question) =>
  (functional: Movable): E.Either<string, Plan> => {
    const can = (d: Derivative): boolean =>
      isByClaimRate(d)
        ? model.claimRate > 0 && (d.order === 1 || isMemoryless(model))
        : d.order === 1 && !isJumpy(model, d)
    return unless([unsupported(question, can)], () =>
      simulated(gradientEstimator(functional, model, question.derivatives)),
    )
  }

export function tiltPlan(model: DynamicModel, question: Question): E.Either<string, Plan> {
  const { settlement, rule } = model.dynamics
  const mayBranch =
    settlement &&
    !rule &&
    !hasNoise(model) &&
    !isBounded(model) &&
    isMemoryless(model) &&
    question.derivatives.length === 0
  if (!mayBranch) return pipe(tilted(model), E.flatMap(withAnyGradient(model, question)))
  return pipe(
    E.Do,
    E.bind('measure', () => ruinMeasure(model, model.premium)),
    E.bind('sampling', () => steadySampling(model)),
    E.flatMap(({ measure, sampling }) => simulated(branching(model, measure, sampling.ceiling))),
  )
}
