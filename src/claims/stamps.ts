/** Years, quarters and months that a listing writes as one of their days. */
import { dayAt, knownTimes, monthStart } from './parse-date.js'
import type { ClaimsRead } from './reading.js'
import type { ClaimDates, Resolution } from './types.js'

/** Fewer claims than this may all fall on the same day of the month by chance. */
const FEWEST_CLAIMS = 5
/** The last working day of a month is at most this many days before its end. */
const WEEKEND = 3
/** From the longest, since the ends of years are ends of quarters too. */
const PERIODS: readonly (readonly [months: number, Resolution, name: string])[] = [
  [12, 'year', 'year'],
  [6, 'half', 'half-year'],
  [3, 'quarter', 'quarter'],
  [1, 'month', 'month'],
]

const monthOf = (day: Date): number => 12 * day.getUTCFullYear() + day.getUTCMonth()
const daysLeft = (day: Date): number =>
  new Date(Date.UTC(day.getUTCFullYear(), day.getUTCMonth() + 1, 0)).getUTCDate() - day.getUTCDate()

/** Dates that all open or close a period become the start of that period. */
export function unstamped(dates: ClaimDates, reading: ClaimsRead): ClaimDates {
  const { times, resolution } = dates
  const dated = knownTimes(times)
  if (dated.length < FEWEST_CLAIMS || (resolution !== 'day' && resolution !== 'month')) return dates
  const stamps = [...new Set(dated)]
  const days = stamps.map(dayAt)
  const months = days.map(monthOf)
  const isMonthEnd = days.every((day) => daysLeft(day) <= WEEKEND)
  const isSameDay = days.every((day) => day.getUTCDate() === days[0].getUTCDate())
  if (new Set(months).size < months.length || !(isMonthEnd || isSameDay)) return dates
  if (stamps.length === 1) {
    if (resolution === 'month') return dates
    reading.warn(
      `Every claim is dated ${days[0].toISOString().slice(0, 10)}, so the dates do not show the period.`,
    )
    if (months[0] % 12 !== (isMonthEnd ? 11 : 0) || !(isMonthEnd || days[0].getUTCDate() === 1)) return dates
  }
  const [length, period, name] =
    PERIODS.find(([step]) => months.every((month) => (month - months[0]) % step === 0)) ??
    PERIODS[PERIODS.length - 1]
  if (period === resolution) return dates
  const closes = resolution === 'month' ? months[0] % 3 === 2 : isMonthEnd
  const starts = new Map(
    stamps.map((stamp, i) => [stamp, monthStart(closes ? months[i] + 1 - length : months[i])]),
  )
  reading.note(`Each date stands for the whole ${name} that ${closes ? 'ends' : 'starts'} in its month.`)
  return { ...dates, resolution: period, times: times.map((time) => starts.get(time) ?? NaN) }
}
