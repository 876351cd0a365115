import { quote } from '../../models/wording.js'
import { isUncalculated, UNCALCULATED } from './formulas.js'
import { CENTURY_PIVOT, DATE_ORDERS, financialYear, isDate, needsOrder, parseDate } from './parse-date.js'
import { defaultTimes, isPlaceholder } from './placeholders.js'
import { type ClaimsRead, refusal } from './reading.js'
import { remembering } from './remembering.js'
import type { Cell, ClaimDates, ColumnCells, DateOrder, Resolution } from './types.js'

const IN_WORDS = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' }

interface Candidate {
  readonly order: DateOrder
  first: number
  last: number
}

/** The orders that every date allows, and the first cell that they read differently. */
function possibleOrders({ cells }: ColumnCells): { candidates: Candidate[]; doubtful: number } {
  let candidates = DATE_ORDERS.map((order) => ({ order, first: Infinity, last: -Infinity }))
  let doubtful = -1
  const isOpen = remembering((cell: Cell) => needsOrder(cell) && !isPlaceholder(cell))
  for (let i = 0; i < cells.length && candidates.length > 1; i++) {
    if (!isOpen(cells[i])) continue
    const times = candidates.map(({ order }) => parseDate(cells[i], order)?.time ?? NaN)
    const valid = times.filter((time) => !Number.isNaN(time))
    if (valid.length === 0) continue // reported when the column is read
    if (doubtful < 0 && valid.some((time) => time !== valid[0])) doubtful = i
    candidates = candidates.filter((_, k) => !Number.isNaN(times[k]))
    candidates.forEach((candidate, k) => {
      candidate.first = Math.min(candidate.first, valid[k])
      candidate.last = Math.max(candidate.last, valid[k])
    })
  }
  return { candidates, doubtful }
}

/** Almost any dd/mm/yy is a valid yy/mm/dd too, but one that scatters the claims over decades. */
function withoutScattered(candidates: readonly Candidate[]): readonly Candidate[] {
  const span = ({ first, last }: Candidate): number => last - first
  const shortest = Math.min(...candidates.map(span))
  const isScattered = (candidate: Candidate): boolean => span(candidate) > shortest + 2
  return candidates.filter((candidate) => candidate.order !== 'ymd' || !isScattered(candidate))
}

function findOrder(column: ColumnCells, reading: ClaimsRead): DateOrder {
  const { candidates, doubtful } = possibleOrders(column)
  const orders = withoutScattered(candidates).map(({ order }) => order)
  if (orders.length === 1 || doubtful < 0) return orders[0]
  const text = String(column.cells[doubtful])
  const where = `${reading.at(column.lines[doubtful])}: ${quote(text)}`
  const option = reading.option('dateOrder')
  // The countries that write dates with dots do not put the month first.
  if (/^\d+\. ?\d+\./.test(text) && orders.includes('dmy') && !orders.includes('ymd')) {
    reading.warn(`On ${where} is read with the day first. For the month first, set ${option} to mdy.`)
    return 'dmy'
  }
  throw refusal(
    `${where} is ambiguous, and no other date shows which part is the day and which the month. ` +
      `Set ${option} to ${orders.map((order) => `${order} (${IN_WORDS[order]})`).join(' or ')}.`,
  )
}

/** A column of dates, all in one order and of one resolution. A blank or a placeholder gives NaN. */
export function readDates(column: ColumnCells, name: string, reading: ClaimsRead): ClaimDates | undefined {
  // Among two-digit years, 0 is the year 2000.
  const isZeroBlank = column.cells.some((cell) => String(cell).length > 2 && !isPlaceholder(cell))
  const isBlank = remembering((cell: Cell) => isPlaceholder(cell) || (isZeroBlank && String(cell) === '0'))
  const first = column.cells.find((cell) => !isBlank(cell))
  if (first === undefined) return undefined
  const order = reading.options.dateOrder ?? findOrder(column, reading)
  // Claims share their days, so a long file has few distinct dates.
  const isFinancial = column.cells.every(
    remembering((cell: Cell) => isBlank(cell) || financialYear(cell) !== undefined),
  )
  const parse = remembering((cell: Cell) => (isFinancial ? financialYear(cell) : parseDate(cell, order)))
  const times = new Float64Array(column.cells.length)
  let resolution: Resolution | undefined
  for (let i = 0; i < times.length; i++) {
    const cell = column.cells[i]
    if (isBlank(cell)) {
      times[i] = NaN
      continue
    }
    const date = parse(cell)
    if (date === undefined) {
      if (isUncalculated(cell))
        throw refusal(`${reading.at(column.lines[i])}: the date ${quote(cell)} ${UNCALCULATED}`)
      const fault = isDate(cell)
        ? `does not fit the order ${IN_WORDS[order]}. Write all dates the same way, or set ${reading.option('dateOrder')}`
        : `is not a date. Correct it, or choose another column with ${reading.option('date')}`
      throw refusal(`${reading.at(column.lines[i])}: ${quote(cell)} in ${quote(name)} ${fault}.`)
    }
    // A bare year among days is more often a slip or a subtotal than a claim.
    if (resolution !== undefined && date.resolution !== resolution)
      throw refusal(
        `${reading.at(column.lines[i])}: ${quote(cell)} in ${quote(name)} is a ${date.resolution}, ` +
          `but each date above it is a ${resolution}. Write all dates the same way.`,
      )
    times[i] = date.time
    resolution = date.resolution
  }
  resolution ??= 'day'
  for (const time of defaultTimes(times, resolution))
    times.forEach((other, i) => {
      if (other === time) times[i] = NaN
    })
  if (isFinancial) {
    const sentence = `Dates such as ${quote(first)} are financial years, each counted as the year in which it starts.`
    // One such cell throughout could as well be a month.
    if (new Set(times.filter(Number.isFinite)).size === 1) reading.warn(sentence)
    else reading.note(sentence)
  }
  if (needsOrder(first)) reading.note(`Dates are in the order ${IN_WORDS[order]}.`)
  if (/^\d{5}(?:[.,]|$)/.test(String(first))) reading.note("Dates are Excel's day numbers.")
  else if (!/\d{4}/.test(String(first)))
    reading.note(`Two-digit years stand for ${1900 + CENTURY_PIVOT} to ${1999 + CENTURY_PIVOT}.`)
  return { times, resolution, column: name }
}
