/** A file of calendar years and their exposures, and the period cut into those years. */
import { quote } from '../../models/wording.js'
import type { Period } from '../../sensitivity/fitting/period.js'
import { readAmounts } from '../claims/amount-column.js'
import { blamingFile } from '../claims/load-bytes.js'
import { loadTable } from '../claims/load-table.js'
import { isAmount } from '../claims/parse-amount.js'
import { financialYear } from '../claims/parse-date.js'
import { ClaimsRead, refusal } from '../claims/reading.js'
import type { Cell, Row, Table } from '../claims/types.js'
import { type Calendar, SLIVER } from './frequency.js'
import type { Spelling } from './options.js'

interface ExposedCalendar extends Calendar {
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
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

function exposuresIn(table: Table, reading: ClaimsRead): { byYear: Map<number, number>; header: Cell } {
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
  return { byYear, header }
}

async function calendarFrom(path: string, period: Period, spell: Spelling): Promise<ExposedCalendar> {
  const reading = new ClaimsRead({ optionName: spell })
  const { byYear, header } = exposuresIn(await loadTable(path, reading), reading)
  const [start, end] = [period.start, period.start + period.years]
  const [first, last] = [Math.floor(start + SLIVER), Math.ceil(end - SLIVER) - 1]
  const exposureOf = (year: number): number => {
    const exposure = byYear.get(year) ?? 0
    if (exposure > 0) return exposure
    throw refusal(
      `it has no exposure above 0 for ${year}, which is in the period. ${spell('from')} and ${spell('to')} set another period.`,
    )
  }
  const years = Array.from({ length: last + 1 - first }, (_, k) => ({
    from: Math.max(start, first + k) - end,
    to: Math.min(end, first + k + 1) - end,
    exposure: exposureOf(first + k) / exposureOf(last),
  }))
  const unused = [...byYear.keys()].filter((year) => year < first || year > last)
  return {
    period,
    years,
    notes: [
      `The claim rate is that at the exposure of ${last}, which is ${exposureOf(last)}${header === '' ? '' : ` in ${quote(header)}`}.`,
    ],
    warnings: [
      ...reading.record().warnings.map((warning) => `${path}: ${warning}`),
      unused.length > 0 &&
        `the exposure of ${unused.join(', ')} is outside the period, and is not used. Years without claims count only within ${spell('from')} and ${spell('to')}`,
      period.years < years.length - SLIVER &&
        "the period holds part of a calendar year, whose exposure is taken to be a whole year's, and is scaled to that part",
    ].filter((warning) => warning !== false),
  }
}

export const exposedCalendar = (path: string, period: Period, spell: Spelling): Promise<ExposedCalendar> =>
  calendarFrom(path, period, spell).catch(blamingFile(path))
