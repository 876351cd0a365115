import { plainText } from './parse-amount.js'
import type { Cell, DateOrder, Resolution } from './types.js'
import { fold } from './vocabulary.js'
import { remembering } from './remembering.js'

export interface ClaimDate {
  /** The start of the day, month or year, in decimal calendar years. */
  readonly time: number
  readonly resolution: Resolution
}

export const DATE_ORDERS: readonly DateOrder[] = ['dmy', 'mdy', 'ymd']
/** Two-digit years below this are in the 2000s. It is fixed, so that a file always reads the same. */
export const CENTURY_PIVOT = 50

const DAY_MS = 86_400_000
const LONGEST_DATE = 60
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]
/** Excel's day numbers from 1927 to 2099; five digits, so never a year. */
const SERIALS = { first: 10_000, last: 73_050, of1970: 25_569 }

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:$|[T ]\d\d:)/
const TIME_OF_DAY =
  /(?:T|,? +(?:at )?|(?<=\d{4}):)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:Z|[A-Z]{3,4})? ?(?:[-+]\d\d(?::?\d\d)?)?$/i
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|^\p{L}+\.?, +(?=\d\d?\D|\p{L})/iu
const THREE_NUMBERS = /^(\d{1,4})(?:([-/.]) ?| )(\d\d?)(?:\2 ?| )(\d{1,4})\.?$/
const FILLERS = /(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b/gi

function fullYear(text: string): number {
  if (text.length === 2) return +text + (+text < CENTURY_PIVOT ? 2000 : 1900)
  return text.length === 4 ? +text : NaN
}

function calendar(year: number, month: number, day: number, resolution: Resolution): ClaimDate | undefined {
  if (!(year >= 1800 && year < 2200 && month >= 1 && month <= 12 && day >= 1)) return undefined
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0
  const dayOfYear = DAYS_BEFORE[month - 1] + (month > 2 ? leap : 0) + day
  if (dayOfYear > DAYS_BEFORE[month] + (month > 1 ? leap : 0)) return undefined
  return { time: year + (dayOfYear - 1) / (365 + leap), resolution }
}

const onDay = (year: string, month: number, day: string): ClaimDate | undefined =>
  day.length > 2 ? undefined : calendar(fullYear(year), month, +day, 'day')

const inMonth = (year: string, month: number): ClaimDate | undefined =>
  calendar(fullYear(year), month, 1, 'month')

/** A year, yyyymm, yyyymmdd or an Excel day number: their lengths tell them apart. */
function fromNumber(text: string): ClaimDate | undefined {
  const [whole, fraction = ''] = text.split(/[.,]/)
  if (+whole >= SERIALS.first && +whole <= SERIALS.last && whole.length === 5)
    return parseDate(new Date((+whole - SERIALS.of1970) * DAY_MS).toISOString(), 'ymd')
  if (+fraction !== 0) return undefined
  if (whole.length === 8) return onDay(whole.slice(0, 4), +whole.slice(4, 6), whole.slice(6))
  if (whole.length === 6) return inMonth(whole.slice(0, 4), +whole.slice(4))
  return calendar(fullYear(whole.padStart(2, '0')), 1, 1, 'year')
}

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'da', 'sv', 'nb', 'pl']
const SHORTEST_NAME = 3

/** Abbreviations that are not the start of the full name, and the months already looked up. */
const known = new Map([
  ['mrz', 3],
  ['mrt', 3],
  ['maerz', 3],
  ['janner', 1],
])

/** Made on demand, because a locale takes milliseconds to load and most files need none. */
const namesIn = remembering((language: string): readonly string[] => {
  const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' })
  return Array.from({ length: 12 }, (_, month) => fold(format.format(Date.UTC(2000, month))))
})

/** The month, from 1, that a word names or abbreviates; NaN if there is none or more than one. */
export function monthNumber(word: string): number {
  const remembered = known.get(word)
  if (remembered !== undefined) return remembered
  const start = fold(word)
  if (known.has(start) || start.length < SHORTEST_NAME) return known.get(start) ?? NaN
  for (const language of LANGUAGES) {
    const months = namesIn(language).flatMap((name, i) => (name.startsWith(start) ? [i + 1] : []))
    if (months.length === 0) continue
    known.set(word, months.length === 1 ? months[0] : NaN)
    return monthNumber(word)
  }
  return NaN
}

function fromMonthName(text: string, order: DateOrder): ClaimDate | undefined {
  const parts = text.replace(FILLERS, ' ').match(/\d+|\p{L}+/gu) ?? []
  const numbers = parts.filter((part) => /^\d/.test(part))
  const words = parts.filter((part) => !/^\d/.test(part))
  if (words.length !== 1 || numbers.length < 1 || numbers.length > 2) return undefined
  const [first, second] = numbers
  if (numbers.length === 1) {
    // "Jan-21" is how Excel shows a month; "21 Jan" and "Jan 21" are days without a year.
    const hasYear = first.length === 4 || /^\p{L}+\.?[-/]\d\d$/u.test(text)
    return hasYear ? inMonth(first, monthNumber(words[0])) : undefined
  }
  const yearFirst = first.length === 4 || (order === 'ymd' && second.length === 2)
  return onDay(yearFirst ? first : second, monthNumber(words[0]), yearFirst ? second : first)
}

const QUARTER = '(?:q|qtr|quarter|quartal|t|trim|trimestre|k|kw?artaa?l)'
const HALF = '(?:[hs]|hy|hj|sem|semester|semestre|halbjahr)'
const DIVISION = `(?:(?<unit>${QUARTER}|${HALF})\\.? ?(?<n>[1-4])|(?<nFirst>[1-4])(?:\\.|er|e|st|nd|rd|th)? ?(?<unitLast>${QUARTER}|${HALF}))`
const DIVIDED_YEARS = [
  `^(?<year>\\d{4}|\\d\\d)[-/ ._:]{0,3}${DIVISION}$`,
  `^${DIVISION}[-/ ._']{0,3}(?<year>\\d{4}|\\d\\d)$`,
].map((pattern) => new RegExp(pattern, 'i'))
const IS_QUARTER = new RegExp(`^${QUARTER}$`, 'i')

/** `2021Q1`, `Q1 2021`, `1Q21` or `2021-S1`. */
function fromDivision(text: string): ClaimDate | undefined {
  const found = (DIVIDED_YEARS[0].exec(text) ?? DIVIDED_YEARS[1].exec(text))?.groups
  if (!found) return undefined
  const unit = found.unit ?? found.unitLast
  // "T1-23" and "S245" are more often references.
  if (found.year.length === 2 && !/^q/i.test(unit)) return undefined
  const [months, resolution] = IS_QUARTER.test(unit) ? ([3, 'quarter'] as const) : ([6, 'half'] as const)
  return calendar(fullYear(found.year), (+(found.n ?? found.nFirst) - 1) * months + 1, 1, resolution)
}

/** The calendar day at a time, as a `Date` at midnight UTC. */
export function dayAt(time: number): Date {
  const year = Math.floor(time)
  const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)]
  return new Date(start + Math.round(((time - year) * (end - start)) / DAY_MS) * DAY_MS)
}

/** The start of a month that is counted from January of year 0. */
export const monthStart = (month: number): number =>
  calendar(Math.floor(month / 12), (month % 12) + 1, 1, 'month')?.time ?? NaN

/** `2019/20` or `2019-2020`, as the year in which it starts. Up to `2011/12`, the cell alone could be a month. */
export function financialYear(cell: Cell): ClaimDate | undefined {
  const [, first, second] = /^(?:FY ?)?(\d{4}) ?[-–/] ?(\d\d|\d{4})$/.exec(String(cell)) ?? []
  return first && String(+first + 1).endsWith(second) ? calendar(+first, 1, 1, 'year') : undefined
}

/** The date that a cell names. `order` matters only where the cell does not show it; times are dropped. */
export function parseDate(cell: Cell, order: DateOrder): ClaimDate | undefined {
  const raw = String(cell)
  const iso = ISO.exec(raw)
  if (iso) return onDay(iso[1], +iso[2], iso[3])
  if (raw.length > LONGEST_DATE) return undefined
  const text = plainText(raw)
    .replace(TIME_OF_DAY, '')
    .replace(WEEKDAY, '')
    .replace(/[年月](?=\d)/g, '-')
    .replace(/[月日]$/, '')
  const three = THREE_NUMBERS.exec(text)
  if (three) {
    const [, a, , b, c] = three
    if (a.length === 4 || order === 'ymd') return onDay(a, +b, c)
    return order === 'dmy' ? onDay(c, +b, a) : onDay(c, +a, b)
  }
  const month = /^(?:(\d{4})(?:[-/]|M)(\d\d?)|(\d\d?)[-/.](\d{4}))$/.exec(text)
  const inOneMonth = month ? inMonth(month[1] ?? month[4], +(month[2] ?? month[3])) : undefined
  if (month || financialYear(text)) return inOneMonth ?? financialYear(text)
  return /^\d+(?:[.,]\d+)?$/.test(text)
    ? fromNumber(text)
    : (fromDivision(text) ?? fromMonthName(text, order))
}

export const isDate = (cell: Cell): boolean =>
  /\d/.test(String(cell)) && DATE_ORDERS.some((order) => parseDate(cell, order) !== undefined)

/** Whether day, month and year could stand in more than one order. */
export const needsOrder = (cell: Cell): boolean =>
  typeof cell === 'string' &&
  !ISO.test(cell) &&
  /(?:^|[^\d:])\d\d?[-/. ]+\d\d?[-/. ]+\d+(?![\d:]*:)/.test(plainText(cell))

/** A day number of a workbook's own date system as one counted from 1900. Other cells stay as they are. */
export const fromDayOffset = (cell: Cell, offset = 0): Cell =>
  offset !== 0 && +cell >= SERIALS.first && +cell <= SERIALS.last ? +cell + offset : cell

/** `20211` for the first quarter of 2021. One such cell could as well be a day number of the 1950s. */
export const isNumberedQuarter = (cell: Cell): boolean => /^(?:19|20)\d\d[1-4]$/.test(String(cell))

/** The times that are not NaN. Mostly that is all of them, and a long list is then not copied. */
export const knownTimes = (times: Float64Array): Float64Array =>
  times.some(Number.isNaN) ? times.filter(Number.isFinite) : times
