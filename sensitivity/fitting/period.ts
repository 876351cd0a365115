/** The period that a file covers, judged from its dates, and the counts of claims within it. */

import { logUpperGamma } from '../../models/numerics/special.js'
import { significant } from '../../models/wording.js'
import { meanOf } from './condense.js'

export interface Period {
  /** In decimal calendar years. */
  readonly start: number
  readonly years: number
  /** How it was judged, for a reader. */
  readonly description: string
}

const DAY = 1 / 365.25
export const YEARS_IN = { day: DAY, month: 1 / 12, quarter: 1 / 4, half: 1 / 2, year: 1 } as const
/** Holidays may leave the first and last days of a period empty. */
const CLOSED = 6 * DAY
/** The two empty ends of a Poisson process would have held more claims than this in under 1 % of files. */
const MOST_MISSING = 7
/** Months differ in length, so their starts are up to this far from twelfths of a year. */
const MONTH_SLACK = 2.5 * DAY

/** Whole calendar years or whole months where the empty ends are short enough to be chance, and otherwise the span. NaN is no date. */
export function periodOf(all: Float64Array, resolution: keyof typeof YEARS_IN): Period {
  const times = all.filter(Number.isFinite)
  const first = times.reduce((a, b) => Math.min(a, b))
  const last = times.reduce((a, b) => Math.max(a, b))
  const span = last + YEARS_IN[resolution] - first
  const isPlausible = (years: number): boolean =>
    ((years - span - CLOSED) * times.length) / years <= MOST_MISSING

  const [from, to] = [Math.floor(first), Math.floor(last)]
  // A leap year moves the start of a financial year, and no claim may fall before its own.
  if (resolution === 'year' && first > from)
    return { start: first - DAY, years: Math.round(span), description: `${Math.round(span)} financial years` }
  if (isPlausible(to + 1 - from)) {
    const description = from === to ? `the calendar year ${from}` : `the calendar years ${from} to ${to}`
    return { start: from, years: to + 1 - from, description }
  }
  const firstMonth = Math.floor(12 * (first + MONTH_SLACK))
  const months = Math.ceil(12 * (first + span - MONTH_SLACK)) - firstMonth
  if (months > 0 && isPlausible(months / 12))
    return { start: firstMonth / 12, years: months / 12, description: `${months} whole months` }
  // On average the first and last claims leave one gap between claims free at each end.
  const years = span + (2 * (last - first)) / Math.max(1, times.length - 1)
  return { start: first, years, description: 'the span from the first claim to the last' }
}

// Whether the yearly numbers of claims look like those of a Poisson process with a constant rate.
const LEVEL = 0.01
const FEWEST_YEARS = 3

interface CountCheck {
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
