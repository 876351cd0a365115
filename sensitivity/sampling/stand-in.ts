/** A model that is simulated in place of the one asked for, and the bias that this leaves. */
import { has } from '../../models/capabilities.js'
import { keeping } from '../../models/lazy.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { aggregating } from '../../models/process/small-claims.js'
import { neighbours, type Tangent, tangentBetween } from '../../models/tangent.js'
import { claimsTangentTerm, claimsTerm } from '../../models/transforms/claims.js'
import { brownianTerm, sumOfTerms } from '../../models/transforms/term.js'
import { brief } from '../../models/wording.js'
import { type Bounded, halfWidth, type Plan } from '../core/method.js'
import { tolerances } from '../core/precision.js'
import type { Derivative, Question } from '../core/question.js'
import { bendOf, nearestLevies, nearestLevy, premiumRange, solveLevy } from '../solvers/nearest.js'
import type { Output } from '../solvers/transform/evaluation.js'
import { BRIEF } from '../solvers/transform/inversion.js'

export interface StandIn {
  /** What is simulated for the model, or for a neighbour of it. */
  readonly of: (model: Model) => Model
  /** For ψ and each derivative, a bound on its bias, as a share of itself. */
  readonly biases?: readonly number[]
  readonly words?: string
  readonly threshold?: number
}

export const ITSELF: StandIn = { of: (model) => model }

export const AGGREGATION_NEEDS = ['poissonArrivals', 'immediatePayment'] as const

/** A plan that says what it simulates. */
export const naming =
  (model: Model, { of, words }: StandIn) =>
  (plan: Plan): Plan =>
    words && plan.kind === 'simulated' ? { ...plan, standIn: { model: of(model), words } } : plan

/** A book with no more claims than this in its horizon is always simulated claim by claim. */
export const SMALL_BOOK = 2000
/** The bias stays within this share of the error that is asked for. */
const OF_THE_ERROR = 0.1
/** The first threshold to be tried is near this share of the capital. Its odd factor keeps it off round amounts, where claims have atoms. */
export const [FIRST_THRESHOLD, ODD] = [1 / 4, 1.0373]
/** Aggregating must leave at most this share of the claims, to repay the cost of the noise. */
export const WORTHWHILE = 1 / 3
/** The transform cannot vouch for a tenth of a finer error. A rougher one is that of a pilot, or of an estimator to be run later. */
const [FINEST, ROUGHEST] = [1e-4, 0.005]

export const allowedBias = (relError: number): number =>
  OF_THE_ERROR * Math.min(ROUGHEST, Math.max(FINEST, relError))

/** How the stand-in moves with a parameter of the model. */
export function tangentOf({ of }: StandIn, model: Model, { parameter, tangent }: Derivative): Tangent {
  if (of === ITSELF.of) return tangent
  const { below, above, span } = neighbours(model, parameter)
  const { claimRate, premium, volatility, claims } = tangentBetween(of(model), {
    below: of(below),
    above: of(above),
    span,
  })
  return { ...tangent, claimRate, premium, volatility, ...(claims && { claims }) }
}

/** ψ and the derivatives of a Lévy model near `model`, under a stand-in. A parameter that the transform cannot follow gives 0. */
function solved(
  standIn: StandIn,
  [model, near]: readonly [Model, Model],
  derivatives: readonly Derivative[],
  relError: number,
): Bounded[] {
  const levy = standIn.of(near)
  const outputs = derivatives.map((derivative): Output => {
    const { claims, claimRate, premium, volatility, capital, horizon } = tangentOf(standIn, model, derivative)
    const term = sumOfTerms([
      [1, brownianTerm(premium, levy.dynamics.volatility * volatility)],
      [claimRate, claimsTerm(levy.claims)],
      [levy.claimRate, (claims && claimsTangentTerm(levy.claims, claims)) ?? sumOfTerms([])],
    ])
    return { kind: 'derivative', term, capital, horizon, scale: derivative.scale }
  })
  return solveLevy(levy, relError, BRIEF, outputs)
}

/** The model with as many of its small claims in aggregate as the accuracy allows. The bias is that of the nearest Lévy models. Unless `isBent`, the noise makes up for no fourth cumulant. */
export function aggregated(model: Model, { derivatives, relError: asked }: Question, isBent = true): StandIn {
  const applies = has(model, ...AGGREGATION_NEEDS) && hasHorizon(model) && model.capital > 0
  if (!applies || model.claimRate * model.horizon <= SMALL_BOOK || derivatives.some(({ order }) => order > 1))
    return ITSELF
  const relError = allowedBias(asked)
  if (derivatives.length > 0) return coarsest(model, derivatives, relError, isBent)
  const { claimRate, capital, horizon, dynamics } = model
  return kept(
    model.claims,
    [claimRate, capital, horizon, dynamics.volatility, relError, Number(isBent), ...premiumRange(model)],
    () => coarsest(model, [], relError, isBent),
  )
}

const kept = keeping<StandIn>(4)

/** The bias of a stand-in in a Lévy model near this one: for ψ and each derivative, over what is allowed. */
function biasesIn(
  models: readonly [Model, Model],
  derivatives: readonly Derivative[],
  relError: number,
): ((standIn: StandIn) => number[]) | undefined {
  const truths = solved(ITSELF, models, derivatives, relError / 4)
  const allowed = tolerances({ values: truths.map(({ value }) => value) }, derivatives, relError)
  if (truths.some((truth, i) => !(halfWidth(truth) < allowed[i]))) return undefined
  return (standIn) => {
    const biasesWith = (asked: readonly Derivative[]): number[] =>
      solved(standIn, models, asked, relError / 4).map(
        (found, i) =>
          (Math.abs(found.value - truths[i].value) + halfWidth(found) + halfWidth(truths[i])) / allowed[i],
      )
    const ofPsi = biasesWith([])
    return ofPsi[0] <= 1 && derivatives.length > 0 ? biasesWith(derivatives) : ofPsi
  }
}

function coarsest(
  model: Model,
  derivatives: readonly Derivative[],
  relError: number,
  isBent: boolean,
): StandIn {
  const { claimRate, capital } = model
  const bend = isBent ? bendOf(nearestLevy(model)) : 0
  const checks = nearestLevies(model).map((levy, k) =>
    biasesIn([model, levy], k === 0 ? derivatives : [], relError),
  )
  if (!checks.every((check) => check !== undefined)) return ITSELF
  for (
    let threshold = ODD * 2 ** Math.floor(Math.log2(FIRST_THRESHOLD * capital));
    ;
    threshold /= Math.SQRT2
  ) {
    const standIn = {
      of: aggregating(model, threshold, bend),
      threshold,
      words: `with the claims up to ${brief(threshold)} in aggregate`,
    }
    if (!(standIn.of(model).claimRate <= WORTHWHILE * claimRate)) return ITSELF
    const [[ofPsi, ...ofSlopes], ...others] = checks.map((check) => check(standIn))
    const biases = [Math.max(ofPsi, ...others.flat()), ...ofSlopes]
    if (biases.every((bias) => bias <= 1))
      return { ...standIn, biases: biases.map((bias) => bias * relError) }
  }
}
