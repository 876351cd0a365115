/** Closed forms. Each solver states its own. */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical, whyLacking } from '../../models/capabilities.js'
import { hasHorizon, isRuinCertain, type Model } from '../../models/model.js'
import { neighbours } from '../../models/tangent.js'
import { exactly, type Method, type Plan, solved } from '../core/method.js'
import { isByClaimRate, type Question, unsupported } from '../core/question.js'
import type { Quantity } from '../quantities/quantity.js'
import { ruin } from '../quantities/ruin.js'
import { beyondClassical } from '../solvers/beyond-classical.js'
import { differenceOf } from '../solvers/differenced.js'
import { degenerateFormula, type Formula, isTrivial } from '../solvers/degenerate.js'
import {
  exponentialDerivative,
  exponentialRuin,
  hasExponentialDerivative,
} from '../solvers/exponential-horizon.js'
import { latticeRuin } from '../solvers/lattice.js'
import { hasPhaseTypeDerivative, phaseTypeDerivative, phaseTypeRuin } from '../solvers/phase-type.js'

/** Each derivative costs some hundred products of matrices; beyond this count of operations, simulating is quicker. */
const MOST_OPERATIONS = 2e7
/** Squaring multiplies the rounding error by the fastest rate times the capital. */
const MOST_STIFFNESS = 1e9

function matrixFormula(model: Model): Formula | undefined {
  const { phases } = model.claims
  if (!phases || isRuinCertain(model)) return undefined
  if (hasHorizon(model)) {
    if (phases.prob.length > 1 || model.claimRate === 0) return undefined
    return {
      value: () => exponentialRuin(model),
      has: hasExponentialDerivative,
      derivative: (derivative) => exponentialDerivative(model, derivative),
    }
  }
  const stiffness = model.capital * Math.max(...phases.rates.map((row, i) => -row[i]))
  if (stiffness > MOST_STIFFNESS && phases.prob.length > 1) return undefined
  return {
    value: () => phaseTypeRuin(model, phases),
    has: (derivative) => hasPhaseTypeDerivative(phases, derivative),
    derivative: (derivative) => phaseTypeDerivative(model, phases, derivative),
  }
}

/** ψ has kinks in every other parameter, which a difference would smooth over. */
function latticeFormula(model: Model): Formula | undefined {
  const value = hasHorizon(model) && model.claimRate > 0 ? latticeRuin(model) : undefined
  return (
    value && {
      value,
      has: (derivative) => isByClaimRate(derivative) && derivative.order === 1,
      derivative: (derivative) =>
        differenceOf((at) => Math.log(latticeRuin(at)?.() ?? NaN), model, derivative),
    }
  )
}

function dynamicFormula(model: Model): Formula | undefined {
  if (!beyondClassical(model) || isRuinCertain(model)) return undefined
  const logRuin = (at: Model): number => beyondClassical(at)?.().logRuin ?? NaN
  return {
    value: () => Math.exp(logRuin(model)),
    has: ({ order, parameter }) => {
      const { below, above } = neighbours(model, parameter)
      return (
        order === 1 &&
        [below, above].every(
          (at) => beyondClassical(at) && !isRuinCertain(at) && at.capital >= 0 && at.claimRate >= 0,
        )
      )
    },
    derivative: (derivative) => differenceOf(logRuin, model, derivative),
  }
}

function ownFormula(model: Model, { formula }: Quantity): Formula | undefined {
  const value = formula?.(model)
  if (value === undefined) return undefined
  const derivative: Formula['derivative'] = ({ parameter }) => {
    const { below, above, span } = neighbours(model, parameter)
    return ((formula?.(above) ?? NaN) - (formula?.(below) ?? NaN)) / span
  }
  return { value: () => value, has: (one) => one.order === 1 && Number.isFinite(derivative(one)), derivative }
}

function byFirst(
  candidates: readonly (Formula | undefined)[],
  question: Question,
  otherwise: string,
): E.Either<string, Plan> {
  const formulas = candidates.filter((formula) => formula !== undefined)
  const formula = formulas.find(({ has }) => question.derivatives.every(has))
  if (formula)
    return solved(() => [formula.value(), ...question.derivatives.map(formula.derivative)].map(exactly))
  return E.left((formulas[0] && unsupported(question, formulas[0].has)) ?? otherwise)
}

export const exact: Method = {
  name: 'exact',
  summary: 'evaluates a formula, with no simulation error',
  requires: [],
  isSolver: true,
  serves: () => true,
  suits: ({ claims }, { derivatives }) =>
    (claims.phases?.prob.length ?? 1) ** 3 * derivatives.reduce((sum, { order }) => sum + order ** 2, 1) <
    MOST_OPERATIONS,
  plan: (model, question) => {
    const { quantity = ruin } = question
    if (quantity !== ruin)
      return byFirst(
        [ownFormula(model, quantity)],
        question,
        `there is no formula for ${quantity.symbol} here`,
      )
    const lacking = whyLacking(model, ['independentClaims'])
    if (lacking && !isTrivial(model)) return E.left(lacking)
    if (!isClassical(model))
      return byFirst(
        [degenerateFormula(model), dynamicFormula(model)],
        question,
        'beyond the classical model there are formulas only for phase-type claims with no horizon, and either phase-type arrivals with few phases, or noise that is not tiny beside the capital',
      )
    return byFirst(
      [degenerateFormula(model), matrixFormula(model), latticeFormula(model)],
      question,
      hasHorizon(model)
        ? 'with a horizon there is a formula only for exponential claims, and for claims on a lattice with few points'
        : 'there is a formula only for phase-type claims (exponential, gamma of whole shape, their mixtures) and for no capital',
    )
  },
}
