/**
 * The conditions of optimality, with the binding bounds held. For a cost f and a multiplier μ of G, the signals are
 * ∇f + μ∇ψ̂/(ψ₀ℓ) and (ψ̂/ψ₀ − 1)/ℓ, with ψ₀ the target and ℓ = −log ψ₀. Both are linear in the estimates, and so
 * unbiased. Where ψ is minimised, the first alone remains, with f = 0 and μ = 1. Another quantity has its own
 * gauge's unit and span for ψ₀ and ℓ.
 */
import type { Vector } from '../optimiser.js'
import type { Near } from './approach.js'
import { isAtBound } from './box.js'
import { costSlopes } from './curvature.js'
import { gaugeSlope, type Program, type Sample, type Square } from './program.js'

/** The unknowns z are the free coordinates and then, under a target, μ over its first value. */
export interface Conditions {
  /** The coordinate that each unknown and each signal belongs to; −1 for the target. */
  readonly rows: readonly number[]
  pointOf(z: Vector): Vector
  priceOf(z: Vector): number
  /** A signal, and its derivative by the one relative estimate that it holds. Any coordinate has one, bound or not. */
  row(i: number, z: Vector, sample: Sample): readonly [value: number, factor: number]
  jacobianAt(z: Vector, sample: Sample): Square
}

export function conditions(
  program: Program,
  { sample: anchor, multiplier }: Near,
  curvature: Square,
): Conditions {
  const { goal, box, gauge } = program
  const free = [...box.keys()].filter((i) => !isAtBound(box[i], anchor.point[i]))
  const level = goal?.target ?? anchor.value
  const [unit, ell] = [gauge.unit(level), gauge.span(level)]
  const pointOf = (z: Vector): Vector => anchor.point.map((y, i) => z[free.indexOf(i)] ?? y)
  const priceOf = (z: Vector): number => multiplier * (goal ? z[free.length] : 1)
  const row: Conditions['row'] = (i, z, sample) => {
    const ratio = gauge.unit(sample.value) / unit / ell
    if (i < 0) return [sample.value / unit / ell - level / unit / ell, ratio]
    const own = goal ? costSlopes(goal.cost, box, sample.point)[0][i] : 0
    return [
      (own + priceOf(z) * ratio * sample.slope[i]) / curvature[i][i],
      (priceOf(z) * ratio) / curvature[i][i],
    ]
  }
  const rows = goal ? [...free, -1] : free
  const jacobianAt = (z: Vector, sample: Sample): Square => {
    const g = gaugeSlope(sample).map((x) => (x * gauge.unit(sample.value) * sample.span) / (unit * ell))
    const across = (i: number, j: number): number =>
      j < 0 ? multiplier * g[i] : curvature[i][j] + (goal ? priceOf(z) * gauge.bend(level) * g[i] * g[j] : 0)
    return rows.map((i) => rows.map((j) => (i < 0 ? (j < 0 ? 0 : g[j]) : across(i, j) / curvature[i][i])))
  }
  return { rows, pointOf, priceOf, row, jacobianAt }
}
