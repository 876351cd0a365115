/** Whether the yearly numbers of claims look like those of a Poisson process with a constant rate. */
import { logUpperGamma } from '../../models/numerics/special.js'
import { significant } from '../../models/wording.js'
import { meanOf } from './condense.js'
import type { Period } from './period.js'

const LEVEL = 0.01
const FEWEST_YEARS = 3

export interface CountCheck {
  /** The factor on the Poisson variance of the claim rate. It is 1 unless the counts are overdispersed. */
  readonly dispersion: number
  readonly warnings: readonly string[]
}

const isUnlikely = (chiSquare: number, freedom: number): boolean =>
  logUpperGamma(freedom / 2, chiSquare / 2) < Math.log(LEVEL)

/** Pearson's χ² over the whole years of the period, and the part of it that a straight line explains. */
export function checkCounts(times: Float64Array, { start, years }: Period): CountCheck {
  const counts = new Float64Array(Math.floor(years + 1e-9))
  const size = counts.length
  if (size < FEWEST_YEARS) return { dispersion: 1, warnings: [] }
  for (const time of times) if (time - start < size) counts[Math.max(0, Math.floor(time - start))]++
  const mean = meanOf(counts)
  const squares = (size * (size ** 2 - 1)) / 12
  const slope = counts.reduce((sum, count, year) => sum + count * (year - (size - 1) / 2), 0) / squares
  const total = counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / mean
  const trend = (slope ** 2 * squares) / mean
  const dispersion = isUnlikely(total, size - 1) ? total / (size - 1) : 1
  const hasTrend = isUnlikely(trend / Math.max(1, (total - trend) / (size - 2)), 1)
  return {
    dispersion,
    warnings: [
      hasTrend &&
        `the yearly counts have a trend: they ${slope > 0 ? 'rise' : 'fall'} by ${significant(Math.abs(slope), 2)} a year around a mean of ${significant(mean, 3)}. The model uses the mean`,
      dispersion > 1 &&
        `the yearly counts are overdispersed: their variance is ${significant(dispersion, 2)} times a Poisson count's. The error of the claim rate allows for it; the model does not, and may understate ruin`,
    ].filter((warning) => warning !== false),
  }
}
