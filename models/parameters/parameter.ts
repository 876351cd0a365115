export interface Parameter {
  readonly path: string
  readonly value: number
  /** The ends of its range, with the rest of the model as it is. */
  readonly low: number
  readonly high: number
}

export const between = (low: number, high: number, path: string, value: number): Parameter => ({
  path,
  value,
  low,
  high,
})
export const positive = (path: string, value: number): Parameter => between(0, Infinity, path, value)
