/** A quantity of a risk model, as a problem. */
import * as E from 'fp-ts/lib/Either.js'
import { has } from '../../models/capabilities.js'
import { logRuinBound, ruinTilt } from '../../models/lundberg.js'
import { buildModel, isRuinCertain, type Model } from '../../models/model.js'
import { findParameter, type Parameter, parameters, withParameter } from '../../models/parameters.js'
import { isStepped } from '../../models/process/controlled.js'
import { reachOf } from '../../models/tangent.js'
import { unitOf } from '../../sensitivity/core/precision.js'
import { type Derivative, derivativeBy, isOfRuin, type Question } from '../../sensitivity/core/question.js'
import { kinkWarnings, yearlyKinks } from '../../sensitivity/gradients/kinks.js'
import { estimatorSpecFor } from '../../sensitivity/job.js'
import { type Choice, choose, METHOD_NAMES } from '../../sensitivity/methods.js'
import { isControlled } from '../../sensitivity/sampling/controlled.js'
import { withPlainLayers } from '../../sensitivity/solvers/book/plain-treaty.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { nearestLevy, roughRuin, solvedBounds } from '../../sensitivity/solvers/nearest.js'
import {
  heldPrices,
  modelWarnings,
  sampleWarnings,
  STEPPED,
  UNDERFLOW,
  whyRuinIsCertain,
} from '../../sensitivity/warnings.js'
import type { Quantity } from '../../sensitivity/quantities/quantity.js'
import { ruin } from '../../sensitivity/quantities/ruin.js'
import type { Estimand, Evaluator, Problem, Variable } from '../problem.js'

export const estimandOf = (quantity: Quantity): Estimand => ({
  symbol: quantity.symbol,
  ...(quantity !== ruin && { title: quantity.title }),
  range: quantity.range,
  errorOf: (slope, { values, standardErrors, paths }, sampled) =>
    sampled || unitOf(slope, values[0] || standardErrors[0]) / paths,
  warnings: (reading, names) =>
    quantity !== ruin && reading.values[0] === 0 && reading.standardErrors[0] > 0
      ? [`all ${reading.paths} paths gave 0, so the error bar is only a rough guide`]
      : sampleWarnings(reading, names),
})

function variableOf(model: Model, quantity: Quantity, parameter: Parameter): Variable {
  const { path, part, role, value, low, high } = parameter
  const inward = reachOf(model, parameter) / 2
  return {
    ...parameter,
    start: value <= low ? low + inward : value >= high ? high - inward : value,
    hasTurns: role === 'cover',
    ...(quantity === ruin &&
      has(model, 'independentClaims') &&
      part === 'horizon' && { limit: riskProblem(buildModel({ ...model.spec, horizon: undefined })) }),
    warnings: heldPrices(model, [path], quantity.symbol),
    at: (to) => E.map((there: Model) => riskProblem(there, quantity))(withParameter(path, to)(model)),
  }
}

function evaluatorOf(model: Model, asked: string, query: Question, { method, plan }: Choice): Evaluator {
  const isRuin = isOfRuin(query)
  const standIn = plan.kind === 'simulated' ? plan.standIn : undefined
  return {
    query,
    method,
    plan,
    estimatorSpec: estimatorSpecFor(model, method.name, query),
    reason:
      isRuin && isTrivial(model)
        ? `has nothing to estimate, since ruin is ${isRuinCertain(model) ? 'certain' : 'impossible'}`
        : `${method.summary}${standIn ? `, ${standIn.words}` : ''}; ${asked === method.name ? 'asked for by name' : 'the most efficient method that applies'}`,
    warnings: ({ value, high }) => [
      ...(isRuin ? modelWarnings(model, standIn?.model) : model.warnings),
      ...(plan.kind === 'simulated' &&
      isControlled(model, query.quantity) &&
      isStepped(standIn?.model ?? model)
        ? [STEPPED]
        : []),
      ...(method.caveat !== undefined && query.derivatives.length > 0 ? [method.caveat] : []),
      ...(isRuin && high < 1e-308 && !isTrivial(model) ? [UNDERFLOW] : []),
      ...(isRuin && value > 0 && value < 1 ? kinkWarnings(model, query.derivatives, plan) : []),
      ...yearlyKinks(model, query.derivatives, query.quantity?.symbol ?? ruin.symbol),
    ],
  }
}

/** What is known of ψ alone. */
const ofRuin = (
  model: Model,
): Pick<Problem, 'ruinOf' | 'whyCertain' | 'logBound' | 'bounds' | 'nearest'> => ({
  bounds: () => {
    const plain = withPlainLayers(model)
    return plain ? [solvedBounds(plain)[0], 1] : solvedBounds(model)
  },
  nearest: () =>
    model.claimRate > 0 && has(model, 'independentClaims') ? roughRuin(nearestLevy(model)) : NaN,
  ruinOf: model,
  whyCertain: isRuinCertain(model) ? whyRuinIsCertain(model) : undefined,
  logBound: () => {
    const tilt = ruinTilt(model)
    return E.isRight(tilt) ? logRuinBound(model, tilt.right) : undefined
  },
})

export const riskProblem = (model: Model, quantity = ruin): Problem<Derivative> => ({
  ...(quantity === ruin && ofRuin(model)),
  quantity: estimandOf(quantity),
  methodNames: METHOD_NAMES,
  paths: () => parameters(model).map(({ path }) => path),
  warnings: model.warnings,
  variable: (path) =>
    E.map((found: Parameter) => variableOf(model, quantity, found))(findParameter(model, path)),
  derivative: (path, order) => derivativeBy(model, order)(path),
  evaluator: (name, query, allows) => {
    const question = { ...query, quantity }
    return E.map((choice: Choice) => evaluatorOf(model, name, question, choice))(
      choose(name, model, question, allows),
    )
  },
})
