import { Matrix, solve } from 'ml-matrix'
import type { Observation, Optimiser, Vector } from './optimiser.js'

/** A new slope within this many standard errors of the running one is averaged with it; otherwise it replaces it. */
const AGREEMENT = 3

interface Slope {
  readonly value: number
  readonly error: number
  readonly weight: number
}

type Slopes = readonly (readonly Slope[])[]

function update(before: Slope | undefined, now: Slope): Slope {
  if (!before || Math.abs(now.value - before.value) > AGREEMENT * Math.hypot(now.error, before.error))
    return now
  const weight = before.weight + now.weight
  const share = now.weight / weight
  return {
    value: before.value + share * (now.value - before.value),
    error: Math.hypot((1 - share) * before.error, share * now.error),
    weight,
  }
}

const updateAll = (before: Slopes, { jacobian, jacobianError, weight }: Observation): Slopes =>
  jacobian.map((row, i) =>
    row.map((value, j) => update(before[i]?.[j], { value, error: jacobianError[i][j], weight })),
  )

/** jacobian⁻¹ × vector, by least squares where the jacobian is singular. */
const divide = (vector: Vector, jacobian: readonly Vector[]): Vector =>
  solve(new Matrix(jacobian as number[][]), Matrix.columnVector([...vector]), true).getColumn(0)

/** Divides the step by the estimated slope, so that no gain has to be tuned to the problem's units. */
export const newtonScaling: Optimiser<Slopes> = {
  init: [],
  step: (before, move) => {
    const slopes = updateAll(before, move.observation)
    const jacobian = slopes.map((row) => row.map(({ value }) => value))
    return [slopes, { ...move, delta: divide(move.delta, jacobian) }]
  },
}
