/** Lévy losses are simulated as claims, with the small jumps in aggregate. The transform gives the bias that this leaves. */
import * as E from 'fp-ts/lib/Either.js'
import { keeping } from '../../models/lazy.js'
import { asClaims, whyNoClaims } from '../../models/levy/jumps.js'
import { type Levy, momentBeyond } from '../../models/levy/measure.js'
import type { Model } from '../../models/model.js'
import { positiveRoot } from '../../models/numerics/roots.js'
import { tangent } from '../../models/tangent.js'
import { brief } from '../../models/wording.js'
import { halfWidth, type Plan, unless } from '../core/method.js'
import { tolerances } from '../core/precision.js'
import { type Derivative, isOfRuin, type Question } from '../core/question.js'
import { ruin } from '../quantities/ruin.js'
import { asLevy, premiumRange } from '../solvers/nearest.js'
import { BRIEF } from '../solvers/transform/inversion.js'
import { gradientSolver } from '../solvers/transform/ruin.js'
import { allowedBias, FIRST_THRESHOLD, ODD } from './stand-in.js'

/** No threshold is tried that leaves more jumps than this in a path's time. */
const MOST_JUMPS = 1e5
/** Any other quantity also heeds where the reserve is between ruins, so its jumps are this much finer. */
const FINER = 4
/** With no tempering and a lower index, a jump may overflow a double. */
const LEAST_INDEX = 0.06

/** The derivatives of the model's own parameters, for the model that stands in. None of them is its claim rate alone. */
const restated = (standIn: Model, derivatives: readonly Derivative[]): Derivative[] =>
  derivatives.map((derivative) => ({
    ...derivative,
    parameter:
      derivative.parameter.part === 'claimRate'
        ? { ...derivative.parameter, part: 'levy' }
        : derivative.parameter,
    tangent: tangent(standIn, derivative.parameter),
  }))

/** The time over which ruin is judged, where the model does not say. */
const timeOf = ({ horizon, discount }: Model): number =>
  horizon < Infinity || discount === 0 ? horizon : 1 / discount

/** The largest threshold at which ψ of the nearest Lévy model, and each derivative, moves by no more than this share. */
function thresholdFor(model: Model, levy: Levy, question: Question, relError: number): number | undefined {
  const [horizon, derivatives] = [timeOf(model), isOfRuin(question) ? question.derivatives : []]
  const span = horizon < Infinity ? horizon : 1 / levy.intensity
  // With little capital, the scale is that of the jump which comes once.
  const usual = positiveRoot((size) => 1 - span * momentBeyond(levy, 0, size), 1)
  const capital = Math.min(model.capital, model.dynamics.barrier) || usual
  const near = asLevy(model, { premium: premiumRange(model)[0], capital, horizon })
  const truths = gradientSolver(near, derivatives)?.(relError / 4, BRIEF)
  if (!truths) return undefined
  const allowed = tolerances({ values: truths.map(({ value }) => value) }, derivatives, relError)
  if (truths.some((truth, i) => !(2 * halfWidth(truth) < allowed[i]))) return undefined
  const first = ODD * 2 ** Math.floor(Math.log2(FIRST_THRESHOLD * Math.min(capital, 8 / levy.tempering)))
  for (
    let threshold = first;
    span * momentBeyond(levy, 0, threshold) < MOST_JUMPS && threshold > first * 1e-6;
    threshold /= Math.SQRT2
  ) {
    const of = asClaims(levy, threshold)
    const found = gradientSolver(of(near), restated(of(model), derivatives))?.(relError / 4, BRIEF)
    const isClose = found?.every(
      (one, i) => Math.abs(one.value - truths[i].value) + halfWidth(one) + halfWidth(truths[i]) <= allowed[i],
    )
    if (isClose) return threshold
  }
  return undefined
}

/** Every simulator asks for the same threshold. */
const thresholds = keeping<{ readonly found: number | undefined }>(64)

/** A simulator's plan for a model with Lévy losses. */
export function withJumpsAsClaims(
  model: Model,
  levy: Levy,
  question: Question,
  plan: (standIn: Model, question: Question) => E.Either<string, Plan>,
): E.Either<string, Plan> {
  const isFirstOrder = question.derivatives.every(({ order }) => order === 1)
  return unless(
    [
      whyNoClaims(model),
      !isFirstOrder && 'with Lévy losses it gives only first derivatives',
      levy.tempering === 0 &&
        levy.index < LEAST_INDEX &&
        `stable jumps of an index below ${LEAST_INDEX} overflow`,
      model.capital === 0 &&
        !model.calendar.isYearEnd &&
        (question.quantity ?? ruin).stopsAtRuin &&
        'with no capital, the noise that stands for the small Lévy jumps would ruin at once',
    ],
    () => {
      const bias = allowedBias(question.relError)
      const paths = isOfRuin(question) ? question.derivatives.map(({ parameter }) => parameter.path) : []
      const { found } = thresholds(model, [bias, ...paths], () => ({
        found: thresholdFor(model, levy, question, bias),
      }))
      if (found === undefined)
        return E.left('no aggregate of the small jumps leaves a bias that is known to be small enough')
      const threshold = isOfRuin(question) && model.dynamics.barrier === Infinity ? found : found / FINER
      const standIn = asClaims(levy, threshold)(model)
      return E.flatMap(
        plan(standIn, { ...question, derivatives: restated(standIn, question.derivatives) }),
        (own) => {
          if (own.kind === 'solved') return E.left('it has no formula for Lévy losses')
          const { estimator } = own
          const allowances = Array.from(
            { length: estimator.outputs },
            (_, i) => bias + (estimator.allowances?.[i] ?? 0),
          )
          const words = [
            `with the Lévy jumps up to ${brief(threshold)} in aggregate`,
            own.standIn?.words ?? [],
          ]
            .flat()
            .join(', and ')
          return E.right({
            ...own,
            estimator: { ...estimator, allowances },
            standIn: { model: own.standIn?.model ?? standIn, words },
          })
        },
      )
    },
  )
}
