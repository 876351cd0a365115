/**
 * Polyak-Ruppert averaging, weighted by batch size.
 *
 * It averages the observations along with the points. Near the zero the function is linear, so the mean
 * observation is an observation at the mean point, and one Newton step from there leaves an error that is
 * that of the mean observation alone, whatever the gains were. Observations that are clearly not zero come from
 * where the function may bend, so each of them starts the average afresh.
 */
import type { Move, Observation, Optimiser, Vector } from './optimiser.js'

/** An observation this many standard errors from zero shows that the iterates are still on their way. */
const TRAVELLING = 5

export interface Average {
  readonly point: Vector
  readonly observation: Observation
  /** How many iterations it holds, and whether they all lie in the noise around the zero. */
  readonly iterations: number
  readonly hasArrived: boolean
  /** The largest of their standard errors: the noise that the iterates themselves carry. */
  readonly noise: Vector
}

function include(average: Average, { point, observation: now }: Move): Average {
  const before = average.observation
  const weight = before.weight + now.weight
  const share = now.weight / weight
  const mean = (a: Vector, b: Vector): Vector => a.map((x, i) => x + share * (b[i] - x))
  const error = (a: Vector, b: Vector): Vector => a.map((x, i) => Math.hypot((1 - share) * x, share * b[i]))
  return {
    point: mean(average.point, point),
    observation: {
      value: mean(before.value, now.value),
      standardError: error(before.standardError, now.standardError),
      jacobian: before.jacobian.map((row, i) => mean(row, now.jacobian[i])),
      jacobianError: before.jacobianError.map((row, i) => error(row, now.jacobianError[i])),
      weight,
    },
    iterations: average.iterations + 1,
    hasArrived: true,
    noise: average.noise.map((x, i) => Math.max(x, now.standardError[i])),
  }
}

/** Leaves the move as it is, and keeps the average as its state. */
export const polyakRuppert: Optimiser<Average | undefined> = {
  init: undefined,
  step: (average, move) => {
    const { point, observation } = move
    const noise = observation.standardError
    const hasArrived = observation.value.every(
      (x, i) =>
        Math.abs(x) <= TRAVELLING * Math.hypot(noise[i], average?.hasArrived ? average.noise[i] : noise[i]),
    )
    return [
      hasArrived && average?.hasArrived
        ? include(average, move)
        : { point, observation, iterations: 1, hasArrived, noise },
      move,
    ]
  },
}
