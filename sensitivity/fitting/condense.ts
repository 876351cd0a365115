/** Small stand-ins for a large sample, which is in ascending order. */

export interface Weighted {
  readonly values: readonly number[]
  /** They add up to 1. */
  readonly weights: readonly number[]
}

export const meanOf = (values: Float64Array | readonly number[]): number => {
  let sum = 0
  for (const value of values) sum += value
  return sum / values.length
}

export function spreadOf(values: Float64Array): number {
  const mean = meanOf(values)
  return Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)))
}

/**
 * Cuts the logarithms into runs that hold at most 1/`bins` of the claims and of their range. Two points with a
 * run's mean and variance stand for it, so the mean of a smooth function errs only by the cube of a run's width.
 */
export function condense(logs: Float64Array, bins: number): Weighted {
  const [most, widest] = [logs.length / bins, (logs[logs.length - 1] - logs[0]) / bins]
  const [values, weights]: number[][] = [[], []]
  for (let from = 0, to = 1; from < logs.length; from = to++) {
    while (to < logs.length && to - from < most && logs[to] - logs[from] <= widest) to++
    const run = logs.subarray(from, to)
    const [mean, spread] = [meanOf(run), spreadOf(run)]
    const points = spread > 0 ? [mean - spread, mean + spread] : [mean]
    values.push(...points.map(Math.exp))
    weights.push(...points.map(() => run.length / logs.length / points.length))
  }
  return { values, weights }
}

/** The means of `count` slices of equal probability. Together they have the sample's mean. */
export function sliceMeans(sorted: readonly number[], count: number): number[] {
  const width = sorted.length / count
  return Array.from({ length: count }, (_, k) => {
    const [from, to] = [k * width, Math.min(sorted.length, (k + 1) * width)]
    let sum = 0
    for (let i = Math.floor(from); i < to; i++) sum += sorted[i] * (Math.min(to, i + 1) - Math.max(from, i))
    return sum / width
  })
}
