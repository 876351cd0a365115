/** The rows of a table that hold an amount, with the cells of the columns that say what they mean. */
import { quote } from '../../models/wording.js'
import { readAmounts } from './amount-column.js'
import { collectRows } from './collect-rows.js'
import { columnsNamed, described, holdsDates } from './columns.js'
import { isUncalculated, UNCALCULATED } from './formulas.js'
import type { Column, Layout } from './layout.js'
import { isMissing, parseAmount } from './parse-amount.js'
import { fromDayOffset } from './parse-date.js'
import { type ClaimsRead, refusal } from './reading.js'
import { remembering } from './remembering.js'
import { findTotals } from './totals.js'
import type { Cell, DecimalMark, Table } from './types.js'

export interface Listing {
  readonly lines: readonly number[]
  readonly amounts: Float64Array
  readonly cellsOf: (column: Column) => readonly Cell[]
  /** NaN where a cell is empty or matches `absent`; other text is refused. */
  readonly numbersOf: (column: Column, absent?: RegExp) => Float64Array
}

/** The claims of a listing. */
export interface Claims {
  readonly amounts: Float64Array
  /** The row that stands for each: its first, or its latest valuation. */
  readonly rows: Uint32Array
  /** Where a claim has several rows: the claim of each row, or -1. */
  readonly claimOf?: Int32Array
}

export const rowByRow = ({ amounts }: Listing): Claims => ({
  amounts,
  rows: new Uint32Array(amounts.length).map((_, i) => i),
})

/** The decimal mark under which the amounts were read, if it made a difference to any. */
function markShown(cells: readonly Cell[], amounts: Float64Array): DecimalMark | undefined {
  for (let i = 0; i < cells.length; i++) {
    const { point, comma } = parseAmount(cells[i])
    if (point !== comma) return amounts[i] === point ? 'point' : 'comma'
  }
  return undefined
}

export function readListing(
  table: Table,
  layout: Layout,
  amount: Column,
  others: readonly Column[],
  reading: ClaimsRead,
): Listing {
  const rows = collectRows(table, layout, amount, others, reading)
  if (rows.lines.length === 0) throw refusal(`it holds no claims: ${described(amount)} has no amounts.`)
  const amounts = readAmounts({ cells: rows.amounts, lines: rows.lines }, table.separator, reading)
  const isLoneColumn = layout.columns.every((column) => column === amount || !column.isDense)
  const dropped = findTotals(amounts, rows, isLoneColumn, reading)
  if (reading.options.negative === 'drop')
    amounts.forEach((value, i) => {
      if (value >= 0 || dropped.has(i)) return
      dropped.add(i)
      reading.leaveOut(rows.lines[i], 'a negative amount', true)
    })
  const isKept = (_: unknown, i: number): boolean => !dropped.has(i)
  const kept = <T>(all: T[]): T[] => (dropped.size === 0 ? all : all.filter(isKept))
  const lines = kept(rows.lines)
  const stated = columnsNamed(layout.columns, reading.options.date ?? '')
  const isDated = (column: Column): boolean => holdsDates(column) || stated.includes(column)
  const cells = rows.others.map((column, k) =>
    table.dayOffset && isDated(others[k])
      ? kept(column).map((cell) => fromDayOffset(cell, table.dayOffset))
      : kept(column),
  )
  const cellsOf = (column: Column): readonly Cell[] => cells[others.indexOf(column)]
  const mark = others.some((column) => column.kind === 'number' && !holdsDates(column))
    ? (reading.options.decimal ?? markShown(rows.amounts, amounts))
    : undefined
  // Beside whole amounts, "50.000" and "50,000" are both fifty thousand.
  const valueOf = remembering((cell: Cell) => {
    const readings = parseAmount(cell)
    const possible = [readings.point, readings.comma].filter(Number.isFinite)
    return mark && possible.length === 2 ? readings[mark] : Math.max(...possible)
  })
  return {
    lines,
    amounts: dropped.size === 0 ? amounts : amounts.filter(isKept),
    cellsOf,
    numbersOf: (column, absent) =>
      Float64Array.from(cellsOf(column), (cell, i) => {
        if (Number.isFinite(valueOf(cell))) return valueOf(cell)
        if (isMissing(cell) || absent?.test(String(cell))) return NaN
        const fault = isUncalculated(cell) ? UNCALCULATED : 'is not a number.'
        throw refusal(`${reading.at(lines[i])}: ${quote(cell)} in ${quote(column.name)} ${fault}`)
      }),
  }
}
