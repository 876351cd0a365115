/** The limit of many small claims, for Poisson arrivals and no noise. The formulas are in models/process/large-deviations.ts. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { has } from '../../models/capabilities.js'
import { asRisk } from '../../models/any-model.js'
import {
  checked,
  decode,
  decoded,
  listOf,
  mapping,
  nonNegative,
  positive,
  real,
} from '../../models/codecs/combinators.js'
import { exception, type Failure, orThrow, toFailure } from '../../models/failure.js'
import { hasNoise, lossRatio, type Model } from '../../models/model.js'
import { ruleOf } from '../../models/process/dynamics.js'
import { inSmallClaims } from '../../models/process/epsilon.js'
import * as limit from '../../models/process/large-deviations.js'
import { localMeasure, type Measure } from '../../models/process/measure.js'
import { optionsFirst } from './guards.js'

export interface LargeDeviations {
  /** ∫₀ᵘ γ(b(x)) dx, which is the limit of −ε log ψ. */
  readonly decayRate: number
  /** ψ ≤ this. It is e^−decayRate where the premium never falls with the reserve. */
  readonly bound: number
  /** From the capital down to 0, each point with the local adjustment coefficient γ(b(reserve)). */
  readonly mostLikelyPath: readonly (limit.PathPoint & { readonly adjustmentCoefficient: number })[]
}

export type PathPoint = limit.PathPoint

/** Runs a formula that needs Poisson claims, no noise and a net profit. A user's premium may throw. */
const inTheLimit = <A>(model: Model, formula: () => E.Either<string, A>): E.Either<Failure, A> =>
  E.tryCatch(() => {
    orThrow(asRisk('the limit of many small claims', model))
    const applies =
      has(model, 'independentClaims') &&
      !model.dynamics.interarrivalTimes &&
      !hasNoise(model) &&
      model.claimRate > 0 &&
      lossRatio(model) < 1
    const result = applies
      ? formula()
      : E.left('it needs Poisson claims with no yearly term, no noise, and a net profit')
    if (E.isRight(result)) return result.right
    throw exception('method', `the limit of many small claims does not apply: ${result.left}`)
  }, toFailure)

const withCoefficient = (model: Model) => (point: PathPoint) =>
  E.map(({ theta }: Measure) => ({ ...point, adjustmentCoefficient: theta }))(
    localMeasure(model, ruleOf(model).at(point.reserve)),
  )

/**
 * The decay rate of ψ with no horizon, its bound, and the most likely path to ruin.
 *
 * @param model A risk model with Poisson claims, no noise and a net profit.
 * @returns `decayRate`, `bound` and `mostLikelyPath`, or a failure.
 * @example
 * const { decayRate, mostLikelyPath } = await toPromise(largeDeviations(model))
 */
export const largeDeviations = (model: Model): E.Either<Failure, LargeDeviations> =>
  inTheLimit(model, () =>
    pipe(
      E.Do,
      E.bind('decayRate', () => limit.decayRate(model)),
      E.bind('bound', () => E.map((rate: number) => Math.exp(-rate))(limit.boundingRate(model))),
      E.bind('mostLikelyPath', () =>
        E.flatMap(limit.mostLikelyPath(model), E.traverseArray(withCoefficient(model))),
      ),
    ),
  )

const Path = checked(
  listOf(mapping({ time: nonNegative, reserve: real }, { adjustmentCoefficient: real }), 10_000),
  (points) => {
    const i = points.findIndex(({ time }, k) => k > 0 && time <= points[k - 1].time)
    return i < 0 ? undefined : [`${i}.time`, 'times must ascend']
  },
)

/**
 * The rate function J of the path through these points: its chance falls like e^{−J/ε}.
 *
 * @param path Points of `time` and `reserve`, in order of time.
 * @returns A function from a model to J, or to a failure.
 * @example
 * const rate = await toPromise(pathRate([{ time: 0, reserve: 5 }, { time: 4, reserve: 0 }])(model))
 */
export const pathRate = optionsFirst(
  'pathRate',
  (path: readonly limit.PathPoint[]) =>
    (model: Model): E.Either<Failure, number> =>
      E.flatMap(decode(Path, 'path')(path), (points) =>
        inTheLimit(model, () => E.right(limit.pathRate(model, points))),
      ),
)

/**
 * The model with claims and delays ε times as large, at 1/ε times the rate. It is stated in units of ε, of money and of time.
 *
 * @param epsilon ε, above 0.
 * @returns A function from a risk model to the scaled model, or to a failure.
 * @example
 * const scaled = await toPromise(withEpsilon(0.1)(model))
 */
export const withEpsilon = optionsFirst(
  'withEpsilon',
  (epsilon: number) =>
    (model: Model): E.Either<Failure, Model> =>
      E.tryCatch(() => {
        const size = decoded(positive, epsilon, 'epsilon')
        const risk = orThrow(asRisk('withEpsilon', model))
        if (!has(risk, 'independentClaims') || risk.lines.length > 0)
          throw exception('method', 'withEpsilon needs one line with no yearly term')
        return inSmallClaims(risk, size)
      }, toFailure),
)
