/** A file of years and their exposures. */
import { quote } from '../../models/wording.js'
import { readAmounts } from '../claims/amount-column.js'
import { isAmount } from '../claims/parse-amount.js'
import { financialYear } from '../claims/parse-date.js'
import { type ClaimsRead, refusal } from '../claims/reading.js'
import type { Cell, Row, Table } from '../claims/types.js'

interface Exposures {
  /** A financial year goes by the year in which it starts. */
  readonly byYear: ReadonlyMap<number, number>
  readonly isFinancial: boolean
  readonly header: Cell
}

const YEAR = /^(?:18|19|20|21)\d\d$/
const EXPOSURE = /expos/i

const yearOf = (cell: Cell = ''): number | undefined =>
  YEAR.test(String(cell)) ? Number(cell) : financialYear(cell)?.time

const isYearAndNumber = ({ cells }: Row): boolean =>
  cells.some((year, i) => yearOf(year) !== undefined && cells.some((cell, j) => j !== i && isAmount(cell)))

/** The first column that holds years, and the only other of numbers or else the one that is headed as exposure. */
function columnsOf(rows: readonly Row[]): { first: number; years: number; exposures: number; header: Cell } {
  const first = rows.findIndex(isYearAndNumber)
  if (first < 0) throw refusal('it needs a column of years and a column of exposures.')
  const [{ cells }, headers] = [rows[first], first > 0 ? rows[first - 1].cells : []]
  const headed = (column: number): boolean => EXPOSURE.test(String(headers.at(column) ?? ''))
  const years = cells.findIndex((cell, column) => yearOf(cell) !== undefined && !headed(column))
  const numbers = cells.flatMap((cell, column) => (column !== years && isAmount(cell) ? [column] : []))
  const found = numbers.length === 1 ? numbers : numbers.filter(headed)
  if (years < 0 || found.length !== 1)
    throw refusal('it should have one column of years, and one other of numbers or one headed "exposure".')
  return { first, years, exposures: found[0], header: headers.at(found[0]) ?? '' }
}

export function exposuresIn(table: Table, reading: ClaimsRead): Exposures {
  const all = [...table.rows()]
  const { first, years, exposures, header } = columnsOf(all)
  const rows = all.slice(first).filter(({ cells }) => !/^total/i.test(String(cells.at(years))))
  const column = {
    cells: rows.map(({ cells }) => cells.at(exposures) ?? ''),
    lines: rows.map(({ line }) => line),
  }
  const values = readAmounts(column, table.separator, reading)
  const byYear = new Map<number, number>()
  for (const [i, { line, cells }] of rows.entries()) {
    const year = yearOf(cells[years])
    if (year === undefined)
      throw refusal(`${reading.at(line)}: ${quote(cells.at(years) ?? '')} is not a year.`)
    if (byYear.has(year))
      throw refusal(`${reading.at(line)}: ${year} is there twice. Give one row for each year.`)
    byYear.set(year, values[i])
  }
  return { byYear, header, isFinancial: financialYear(all[first].cells[years]) !== undefined }
}
