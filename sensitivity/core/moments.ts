import type { Monoid } from 'fp-ts/lib/Monoid.js'

/**
 * The count, means and co-moments of a vector of samples. Each coordinate is held in units of its own
 * power of two, so that a sample of 1e-300 keeps its variance and rescaling loses nothing.
 */
export interface Moments {
  readonly count: number
  readonly unit: Float64Array
  readonly mean: Float64Array
  /** Sums of products of deviations from the means, row by row. */
  readonly comoment: Float64Array
  readonly least: Float64Array
  readonly greatest: Float64Array
}

const SMALLEST_UNIT = 2 ** -1000

const blank = (count: number, width: number): Moments => ({
  count,
  unit: new Float64Array(width),
  mean: new Float64Array(width),
  comoment: new Float64Array(width * width),
  least: new Float64Array(width),
  greatest: new Float64Array(width),
})

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

/** Fills in one coordinate's summary, and returns its deviations in its unit. */
function centre(column: Float64Array, into: Moments, index: number): Float64Array {
  let least = Infinity
  let greatest = -Infinity
  let sum = 0
  for (let i = 0; i < column.length; i++) {
    const x = column[i]
    if (x < least) least = x
    if (x > greatest) greatest = x
    sum += x
  }
  const unit = Math.max(SMALLEST_UNIT, 2 ** Math.ceil(Math.log2(Math.max(-least, greatest))))
  const inverse = 1 / unit
  const mean = (least === greatest ? least : sum / column.length) * inverse
  const deviations = new Float64Array(column.length)
  for (let i = 0; i < column.length; i++) deviations[i] = column[i] * inverse - mean
  into.unit[index] = unit
  into.mean[index] = mean
  into.least[index] = least * inverse
  into.greatest[index] = greatest * inverse
  return deviations
}

/** The moments of samples given as one column for each coordinate. */
export function momentsOf(columns: readonly Float64Array[]): Moments {
  const width = columns.length
  if (width === 0 || columns[0].length === 0) return MomentsMonoid.empty
  const moments = blank(columns[0].length, width)
  const deviations = columns.map((column, i) => centre(column, moments, i))
  for (let i = 0; i < width; i++) {
    for (let j = 0; j <= i; j++) {
      moments.comoment[i * width + j] = moments.comoment[j * width + i] = dot(deviations[i], deviations[j])
    }
  }
  return moments
}

/** Chan, Golub and LeVeque's pairwise update. */
function merge(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a
  const width = a.mean.length
  const merged = blank(a.count + b.count, width)
  const share = b.count / merged.count
  merged.unit.set(a.unit.map((unit, i) => Math.max(unit, b.unit[i])))
  const fromA = a.unit.map((unit, i) => unit / merged.unit[i])
  const fromB = b.unit.map((unit, i) => unit / merged.unit[i])
  const gap = b.mean.map((mean, i) => mean * fromB[i] - a.mean[i] * fromA[i])
  for (let i = 0; i < width; i++) {
    merged.mean[i] = a.mean[i] * fromA[i] + gap[i] * share
    merged.least[i] = Math.min(a.least[i] * fromA[i], b.least[i] * fromB[i])
    merged.greatest[i] = Math.max(a.greatest[i] * fromA[i], b.greatest[i] * fromB[i])
    for (let j = 0, k = i * width; j < width; j++, k++) {
      merged.comoment[k] =
        a.comoment[k] * fromA[i] * fromA[j] +
        b.comoment[k] * fromB[i] * fromB[j] +
        gap[i] * gap[j] * a.count * share
    }
  }
  return merged
}

export const MomentsMonoid: Monoid<Moments> = { empty: blank(0, 0), concat: merge }
