/** A run-off triangle adds up the claims of each origin period, so it shows neither their sizes nor their number. */
import { holdsDates, listed } from './columns.js'
import { DATE_RANK, dateRank, namesCumulative, namesDevelopment, namesValuation } from './headers.js'
import type { Column, Layout } from './layout.js'
import { isAmount, parseAmount } from './parse-amount.js'
import { isDate } from './parse-date.js'
import { type ClaimsRead, refusal } from './reading.js'
import { firstRows } from './sample.js'
import type { Cell, Row, Table } from './types.js'

/** The fewest origin and development periods that make a triangle. */
const SMALLEST = 3
/** Enough for a monthly triangle of twenty years. */
const SAMPLE_ROWS = 300

const triangle = (sign: string): Error =>
  refusal(
    `it is a run-off triangle: ${sign}. A triangle does not show single claims. Give a listing with one row for each claim.`,
  )

const isFigure = (cell: Cell): boolean => isAmount(cell) && parseAmount(cell).point !== 0

/** Whether most rows are origin periods that each have one figure fewer, or each one more, than the last. */
function isStaircase(rows: readonly Row[]): boolean {
  const origins = rows.filter(({ cells }) => isDate(cells.find((cell) => cell !== '') ?? ''))
  const lengths = origins.map(
    ({ cells }) =>
      cells
        .filter((cell) => cell !== '')
        .slice(1)
        .filter(isFigure).length,
  )
  const steps = (size: number): number =>
    lengths.filter((length, i) => length - lengths[i - 1] === size).length
  const [few, many] = [steps(1), steps(-1)].sort((a, b) => a - b)
  return many >= SMALLEST - 1 && 2 * many >= lengths.length && few === 0 && Math.max(...lengths) >= SMALLEST
}

/** With one column for each development period. */
export function refuseWideTriangle(table: Table, { columns }: Layout, reading: ClaimsRead): void {
  if (isStaircase(firstRows(table.rows(), SAMPLE_ROWS)))
    throw triangle('each origin period has one figure fewer than the one before')
  const periods = columns.filter(
    ({ header, kind }) => kind === 'number' && /\d/.test(header) && namesDevelopment(header),
  )
  if (periods.length >= SMALLEST && reading.options.amount === undefined)
    throw triangle(`${listed(periods)} are development periods`)
}

/** With one row for each origin and development period, and no claim ids. */
export function refuseLongTriangle(
  table: Table,
  { columns, firstLine }: Layout,
  amount: Column,
  reading: ClaimsRead,
): void {
  const rows = firstRows(table.rows(), SAMPLE_ROWS).filter(
    ({ line, cells }) => line >= firstLine && isAmount(cells[amount.index] ?? ''),
  )
  const others = columns.filter((column) => column !== amount)
  const origins = others.filter(
    (column) =>
      dateRank(column.header) === DATE_RANK.loss ||
      (holdsDates(column) && dateRank(column.header) > DATE_RANK.unrelated),
  )
  const lags = others.filter(
    (column) => new Set(column.sample).size > 1 && (namesValuation(column.header) || column.role === 'year'),
  )
  for (const lag of lags)
    for (const origin of origins.filter((column) => column !== lag)) {
      const distinct = (...some: Column[]): number =>
        new Set(rows.map(({ cells }) => some.map(({ index }) => cells[index]).join('\n'))).size
      const [starts, ends] = [distinct(origin), distinct(lag)]
      const isFull = Math.min(starts, ends) >= SMALLEST && 2 * distinct(origin, lag) > starts * ends
      const isOnePerCell = distinct(origin, lag) === rows.length
      if (isFull && (isOnePerCell || (namesValuation(lag.header) && namesCumulative(amount.header))))
        throw triangle(`its rows run through ${listed([origin])} and ${listed([lag])}`)
    }
  const valuation = lags.find(({ header }) => namesValuation(header))
  if (valuation && reading.options.claimId === undefined)
    reading.warn(
      `${listed([valuation])} varies, but each row counts as a claim. If claims are valued more than once, name their column with ${reading.option('claimId')}.`,
    )
}
