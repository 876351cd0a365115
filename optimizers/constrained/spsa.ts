/**
 * Spall's simultaneous perturbation: a gradient from differences along directions that move every coordinate by ±
 * its step, both sides on common random numbers. The directions are the rows of a Hadamard matrix with random
 * signs, so that the coordinates' effects cancel exactly. Several rounds give the error. The bias is of order step².
 */
import type { Random } from '../../models/random/stream.js'
import type { Vector } from '../optimiser.js'

export const ROUNDS = 6

/** A noisy function, with random numbers named by `label`. Undefined where it cannot be measured. */
export type Noisy = (point: Vector, label: string) => Promise<number | undefined>

export interface Perturbed {
  readonly gradient: Vector
  readonly standardErrors: Vector
}

export const directionsFor = (size: number): number => 2 ** Math.ceil(Math.log2(size))

const hadamard = (row: number, column: number): number =>
  (row & column).toString(2).replaceAll('0', '').length % 2 === 0 ? 1 : -1

export async function perturbedGradient(
  f: Noisy,
  point: Vector,
  steps: Vector,
  rounds: number,
  random: Random,
): Promise<Perturbed | undefined> {
  const directions = directionsFor(point.length)
  const gradients: number[][] = []
  for (let round = 0; round < rounds; round++) {
    const signs = point.map(() => (random.uniform() < 0.5 ? -1 : 1))
    const gradient = point.map(() => 0)
    for (let row = 0; row < directions; row++) {
      const delta = steps.map((step, i) => step * signs[i] * hadamard(row, i))
      const at = (side: number): Promise<number | undefined> =>
        f(
          point.map((y, i) => y + side * delta[i]),
          `${round}/${row}`,
        )
      const [above, below] = [await at(1), await at(-1)]
      if (above === undefined || below === undefined) return undefined
      delta.forEach((step, i) => (gradient[i] += (above - below) / (2 * step * directions)))
    }
    gradients.push(gradient)
  }
  const mean = point.map((_, i) => gradients.reduce((sum, gradient) => sum + gradient[i], 0) / rounds)
  const spread = (i: number): number =>
    gradients.reduce((sum, gradient) => sum + (gradient[i] - mean[i]) ** 2, 0)
  return {
    gradient: mean,
    standardErrors: mean.map((_, i) => Math.sqrt(spread(i) / (rounds * Math.max(1, rounds - 1)))),
  }
}
