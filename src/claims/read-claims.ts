import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import { type Failure, toFailure } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import { chooseAmount, chooseDate } from './choose.js'
import { blamingFile } from './load-bytes.js'
import { loadTable } from './load-table.js'
import { ClaimsRead, refusal } from './reading.js'
import type { ClaimsData, ReadOptions, Table } from './types.js'
import { readAmounts } from './amount-column.js'
import { collectRows } from './collect-rows.js'
import { readDates } from './date-column.js'
import { type Column, findLayout } from './layout.js'
import { findTotals } from './totals.js'

export type { ClaimsData, ReadOptions } from './types.js'

const described = ({ index, header }: Column): string =>
  `column ${index + 1}${header === '' ? '' : `, ${quote(header)}`}`

/** The claims in a table, whatever kind of file it came from. */
function readTable(table: Table, reading: ClaimsRead): ClaimsData {
  const layout = findLayout(table)
  if (layout.width === 0 && reading.options.amount === undefined)
    throw refusal('it holds no claims: no row has a number or a date in it.')
  const amount = chooseAmount(layout.columns, reading)
  const date = chooseDate(layout.columns, amount, reading)
  reading.note(`Amounts: ${described(amount)}.`)

  const rows = collectRows(table, layout, amount, date, reading)
  if (rows.lines.length === 0) throw refusal(`it holds no claims: ${described(amount)} has no amounts.`)
  const values = readAmounts({ cells: rows.amounts, lines: rows.lines }, table.separator, reading)
  const isLoneColumn = layout.columns.every((column) => column === amount || !column.isDense)
  const totals = findTotals(values, rows, isLoneColumn, reading)
  const isClaim = (_: unknown, i: number): boolean => !totals.has(i)
  const kept = <T>(all: T[]): T[] => (totals.size === 0 ? all : all.filter(isClaim))

  const dates = date && readDates({ cells: kept(rows.dates), lines: kept(rows.lines) }, date.name, reading)
  if (dates) reading.note(`Dates: ${described(date)}.`)
  return {
    amounts: totals.size === 0 ? values : values.filter(isClaim),
    amountColumn: amount.name,
    ...(dates && { dates }),
    ...(table.sheet !== undefined && { sheet: table.sheet }),
    ...reading.record(),
  }
}

/** Reads the claims in a CSV, TSV or .xlsx file, or on standard input if `path` is `-`. */
export const readClaims = (path: string, options: ReadOptions = {}): TaskEither<Failure, ClaimsData> =>
  tryCatch(() => {
    const reading = new ClaimsRead(options)
    return loadTable(path, reading)
      .then((table) => readTable(table, reading))
      .catch(blamingFile(path))
  }, toFailure)
