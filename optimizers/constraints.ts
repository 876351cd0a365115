import { type Optimiser, reshaping, type Vector } from './optimiser.js'

/** Shortens the step, keeping its direction, until no coordinate moves by more than `longest`. */
export const clipping = (longest: number): Optimiser<undefined> =>
  reshaping(({ delta }) => {
    const factor = Math.min(1, longest / Math.max(...delta.map(Math.abs)))
    return delta.map((x) => x * factor)
  })

/** Keeps the next point within a box. */
export const projection = (low: Vector, high: Vector): Optimiser<undefined> =>
  reshaping(({ point, delta }) =>
    delta.map((x, i) => Math.min(high[i], Math.max(low[i], point[i] + x)) - point[i]),
  )
