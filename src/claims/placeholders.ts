/** What people and programs write where they have no date. */
import { isMissing } from './parse-amount.js'
import { parseDate } from './parse-date.js'
import type { Cell, Resolution } from './types.js'

const NO_DATE =
  /^(?:unknown|unk|not known|tb[acd]|pending|missing|unbekannt|inconnue?|desconocid[oa]|\?+|#N\/A|-1|0{3,}|9{4,}|[0\s./:-]{5,}|00010101|99991231|29991231|2958465)$/i
/** The first and last years of databases, and the days before day 1 of a spreadsheet. */
const IMPOSSIBLE =
  /(?:^|[-/. ])(?:000[01]|1753|1899|[2-9]999|3000|4712|8888)(?:$|[-/. T])|^1900-01-00|^0?0[./]0?1[./]1900|^0?1\/0?0\/1900/

/** Whether a cell stands for no date, whatever the others hold. */
export const isPlaceholder = (cell: Cell): boolean =>
  isMissing(cell) || NO_DATE.test(String(cell)) || IMPOSSIBLE.test(String(cell))

const timesOf = (days: string): number[] => days.split(' ').map((day) => parseDate(day, 'ymd')?.time ?? NaN)
/** Where programs start or stop counting days. */
const FAR_DEFAULTS = timesOf(
  '1800-01-01 1900-01-01 1901-01-01 1903-12-31 1904-01-01 2099-01-01 2099-12-31 2100-01-01',
)
/** The same, but a bare year among them may well be meant. */
const NEAR_DEFAULTS = timesOf('1950-01-01 1960-01-01 1969-12-31 1970-01-01 1980-01-01 2000-01-01 2049-12-31')
/** A default with another date within this many years is taken at its word. */
const COMPANY = 2

/** The times that are a program's default, far from all the real dates. */
export function defaultTimes(times: Float64Array, resolution: Resolution): number[] {
  const defaults = resolution === 'day' ? [...FAR_DEFAULTS, ...NEAR_DEFAULTS] : FAR_DEFAULTS
  const present = defaults.filter((time) => times.includes(time))
  if (present.length === 0) return []
  const real = times.filter((time) => !Number.isNaN(time) && !present.includes(time))
  return present.filter(
    (time) =>
      (real.length > 0 || FAR_DEFAULTS.includes(time)) &&
      !real.some((other) => Math.abs(other - time) <= COMPANY),
  )
}
