import type { Optimiser } from './optimiser.js'

/** A number for each iteration, counted from 0. */
export type Schedule = (iteration: number) => number

export interface Decay {
  /** The first gain. Default 1, which is right after `newtonScaling`. */
  readonly scale?: number
  /** Default 0.6. Between ½ and 1, averaging attains the least possible variance; 1 is Robbins and Monro's a/n. */
  readonly power?: number
  /** How many iterations the gain stays near its first value. Default 4. */
  readonly delay?: number
}

/** scale × (1 + n/delay)^−power. */
export const decaying =
  ({ scale = 1, power = 0.6, delay = 4 }: Decay = {}): Schedule =>
  (iteration) =>
    scale * (1 + iteration / delay) ** -power

/** Batch sizes that start at `first` and grow by `ratio`. */
export const growing =
  (first: number, ratio = 1.5): Schedule =>
  (iteration) =>
    Math.ceil(first * ratio ** iteration)

/** Multiplies the step by a schedule. */
export const gain = (schedule: Schedule): Optimiser<number> => ({
  init: 0,
  step: (iteration, move) => [
    iteration + 1,
    { ...move, delta: move.delta.map((x) => x * schedule(iteration)) },
  ],
})
