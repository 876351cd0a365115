/** The period that a file covers, judged from its dates. */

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
