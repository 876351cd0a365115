/** A far more expensive inversion, to hold the usual one against. */
import { exponentOf, exponentTangent } from '../models/exponent.js'
import { typicalClaim } from '../models/laws/quantiles.js'
import type { Model } from '../models/model.js'
import type { Bounded } from '../sensitivity/core/method.js'
import type { Derivative } from '../sensitivity/core/question.js'
import {
  contoursFor,
  evaluate,
  type Output,
  passesOver,
} from '../sensitivity/solvers/transform/evaluation.js'
import { saddlepoint } from '../sensitivity/solvers/transform/saddlepoint.js'

/** The inversion on other contours, with far more terms and far less aliasing. `psi` is ψ, roughly. */
export function finerSolution(
  model: Model,
  derivatives: readonly Derivative[],
  psi: number,
  terms: number,
): Bounded[] {
  const { capital, horizon } = model
  const exponent = exponentOf(model)
  const saddle = saddlepoint(exponent, capital, horizon)
  const outputs = derivatives.flatMap(({ tangent, scale }): Output[] => {
    const term = exponentTangent(model, tangent)
    return term
      ? [{ kind: 'derivative', term, scale, capital: tangent.capital, horizon: tangent.horizon }]
      : []
  })
  const damping = 28 + saddle.logBound - Math.log(psi)
  const passage = { exponent, capital, horizon, unit: typicalClaim(model.claims) }
  const contours = contoursFor(passage, outputs, saddle, psi < 1e-6 ? 11 : 5, [damping, damping + 1])
  const bound = Math.exp(saddle.logBound)
  return evaluate(
    passesOver(contours, horizon < Infinity ? [2 * terms, terms] : [16 * terms, 1]),
    outputs,
  ).map(({ value, truncation, rounding }) => {
    const error = truncation[0] + truncation[1] + rounding
    return { value: bound * value, low: bound * (value - error), high: bound * (value + error) }
  })
}
