/** ψ, its first derivatives and the law of the deficit, for a model whose reserve is a Lévy process. */
import { EXPONENT, has } from '../../../models/capabilities.js'
import { exponentOf, exponentTangent } from '../../../models/exponent.js'
import { type Law, tail } from '../../../models/laws/law.js'
import { retained } from '../../../models/laws/layer.js'
import { typicalClaim } from '../../../models/laws/quantiles.js'
import { jumpsBeyond, type Levy, momentBeyond } from '../../../models/levy/measure.js'
import { levyTerm } from '../../../models/levy/term.js'
import type { Model } from '../../../models/model.js'
import { claimsTerm } from '../../../models/transforms/claims.js'
import { sumOfTerms, type Term, type Weighted } from '../../../models/transforms/term.js'
import { type Bounded, combination, halfWidth } from '../../core/method.js'
import type { Derivative } from '../../core/question.js'
import type { Output } from './evaluation.js'
import { type Effort, invert } from './inversion.js'

/** At the top of a parameter's range, the law's derivative is a one-sided difference, with this relative error. */
const ONE_SIDED = 1e-4

export const solve = (
  model: Model,
  outputs: readonly Output[],
  relError: number,
  effort?: Effort,
): Bounded[] =>
  invert(
    {
      exponent: exponentOf(model),
      capital: model.capital,
      horizon: model.horizon,
      unit: typicalClaim(model.claims),
    },
    outputs,
    relError,
    effort,
  )

/** The solver of ψ and these first derivatives, or undefined where the law of the claims has none. */
export function gradientSolver(
  model: Model,
  derivatives: readonly Derivative[],
): ((relError: number, effort?: Effort) => Bounded[]) | undefined {
  const { capital, claimRate, claims, premium } = model
  // With no capital, the backward equation gives c ∂ψ/∂u = ∂ψ/∂t − λP(Z > 0)(1 − ψ).
  const backward = derivatives.map(({ tangent }) => (capital === 0 ? tangent.capital / premium : 0))
  const outputs: Output[] = []
  for (const [i, { tangent, scale }] of derivatives.entries()) {
    const term = exponentTangent(model, tangent)
    if (!term) return undefined
    const horizon = tangent.horizon + backward[i]
    outputs.push({ kind: 'derivative', term, capital: capital === 0 ? 0 : tangent.capital, horizon, scale })
  }
  return (relError, effort) => {
    const [psi, ...slopes] = solve(model, outputs, relError, effort)
    const rates = backward.map((factor) => factor * claimRate * tail(claims, 0))
    return [
      psi,
      ...derivatives.map(({ parameter, scale }, i) => {
        const { value } = slopes[i]
        const slack =
          parameter.value === parameter.high ? ONE_SIDED * (Math.abs(value) + psi.value / scale) : 0
        return combination([1, rates[i], slack], [slopes[i], psi, { value: 0, low: -1, high: 1 }], -rates[i])
      }),
    ]
  }
}

const excessTerm = (law: Law, level: number): Term =>
  claimsTerm(level === 0 ? law : retained(law, { retention: 0, limit: level }))

/** The jumps beyond a level come at a finite rate, like claims. */
const levyExcess = (levy: Levy, level: number): Weighted =>
  level === 0
    ? [1, levyTerm(levy)]
    : [momentBeyond(levy, 0, level), excessTerm(jumpsBeyond(levy, level), level)]

/** ψ, then the chance of ruin with a deficit within each level, if each is known to `relError` of ψ. Ruin by noise leaves no deficit. */
export function solvedDeficits(
  model: Model,
  levels: readonly number[],
  relError: number,
): Bounded[] | undefined {
  const { levy, barrier } = model.dynamics
  if (!has(model, ...EXPONENT) || barrier < Infinity || (levy ? model.capital : model.claimRate) === 0)
    return undefined
  const outputs = levels.map((level): Output => {
    const ofClaims: Weighted = [model.claimRate, excessTerm(model.claims, level)]
    return {
      kind: 'part',
      term: sumOfTerms([ofClaims, ...(levy ? [levyExcess(levy, level)] : [])]),
      scale: 1,
    }
  })
  const [psi, ...beyond] = solve(model, outputs, relError / 4)
  const isAccurate = [psi, ...beyond].every((bounded) => halfWidth(bounded) <= (relError * psi.value) / 4)
  return isAccurate ? [psi, ...beyond.map((part) => combination([1, -1], [psi, part]))] : undefined
}
