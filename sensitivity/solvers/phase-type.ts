/**
 * For phase-type claims (α, T) with exit rates t and no horizon,
 *
 *   ψ(u) = α₊ exp((T + tα₊)u) 1,  α₊ = (λ/c) α (−T)⁻¹.
 *
 * Exponential claims are the case of one phase. Derivatives are coefficients of the formula's power series.
 */
import { Matrix, solve } from 'ml-matrix'
import type { Phases } from '../../models/laws/law.js'
import { exitRates } from '../../models/laws/phase-type.js'
import type { Model } from '../../models/model.js'
import { factorial } from '../../models/numerics/combinatorics.js'
import { exponentialSeries, type MatrixSeries } from '../../models/numerics/matrix-exponential.js'
import type { Derivative } from '../core/question.js'

interface Ladder {
  /** α₊, a row. */
  readonly start: Matrix
  /** tα₊. */
  readonly restart: Matrix
  /** T + tα₊. */
  readonly generator: Matrix
}

export function ladderOf({ claimRate, premium }: Model, { prob, rates }: Phases): Ladder {
  const T = new Matrix(rates as number[][])
  const start = solve(T.transpose(), Matrix.columnVector([...prob]))
    .transpose()
    .mul(-claimRate / premium)
  const restart = Matrix.columnVector(exitRates(rates)).mmul(start)
  return { start, restart, generator: T.add(restart) }
}

/** The last coefficient of start(ε) exp(generator(ε) u) 1. */
function lastCoefficient(start: MatrixSeries, generator: MatrixSeries, capital: number): number {
  const flow = exponentialSeries(generator.map((term) => Matrix.mul(term, capital)))
  return start.reduce((sum, row, k) => sum + row.mmul(flow[flow.length - 1 - k]).sum(), 0)
}

export function phaseTypeRuin(model: Model, phases: Phases): number {
  const { start, generator } = ladderOf(model, phases)
  return lastCoefficient([start], [generator], model.capital)
}

export const hasPhaseTypeDerivative = (phases: Phases, { tangent: { claims }, order }: Derivative): boolean =>
  !claims ||
  (order === 1 && [claims.below, claims.above].every((law) => law.phases?.prob.length === phases.prob.length))

export function phaseTypeDerivative(
  model: Model,
  phases: Phases,
  { tangent, order, scale }: Derivative,
): number {
  const { start, generator } = ladderOf(model, phases)
  const { claims } = tangent
  if (claims?.below.phases && claims.above.phases) {
    const at = (side: number): Model => ({
      ...model,
      claimRate: model.claimRate + (side * tangent.claimRate * claims.span) / 2,
      premium: model.premium + (side * tangent.premium * claims.span) / 2,
    })
    const [below, above] = [ladderOf(at(-1), claims.below.phases), ladderOf(at(1), claims.above.phases)]
    const slope = (part: keyof Ladder): Matrix => Matrix.sub(above[part], below[part]).div(claims.span)
    return lastCoefficient([start, slope('start')], [generator, slope('generator')], model.capital)
  }
  if (tangent.capital !== 0) {
    const row = Array.from({ length: order }).reduce<Matrix>((product) => product.mmul(generator), start)
    return lastCoefficient([row], [generator], model.capital)
  }
  // The series of λ in ε, at c fixed, that gives the same λ/c as moving the parameter by ε × scale.
  const rates = Array.from({ length: order }, (_, k) =>
    k === 0 && tangent.claimRate !== 0
      ? scale
      : model.claimRate * ((-tangent.premium * scale) / model.premium) ** (k + 1),
  )
  const unit = ladderOf({ ...model, claimRate: 1 }, phases)
  const series = (first: Matrix, perRate: Matrix): MatrixSeries => [
    first,
    ...rates.map((rate) => Matrix.mul(perRate, rate)),
  ]
  const coefficient = lastCoefficient(
    series(start, unit.start),
    series(generator, unit.restart),
    model.capital,
  )
  return (factorial(order) * coefficient) / scale ** order
}
