import { isUncalculated } from './formulas.js'
import { isAmount } from './parse-amount.js'
import { isDate } from './parse-date.js'
import type { Cell, Row } from './types.js'

export type Kind = 'empty' | 'number' | 'date' | 'text'

export function kindOf(cell: Cell | undefined): Kind {
  if (cell === undefined || cell === '') return 'empty'
  if (isAmount(cell) || isUncalculated(cell)) return 'number'
  return isDate(cell) ? 'date' : 'text'
}

/** Whether a cell holds a number or a date, as headers and titles seldom do. */
export const isValue = (cell: Cell | undefined): boolean => ['number', 'date'].includes(kindOf(cell))

export function firstRows(rows: Iterable<Row>, count: number): Row[] {
  const sample: Row[] = []
  for (const row of rows) if (sample.push(row) === count) break
  return sample
}

/** The most frequent item; of equals, the first to get there. */
export function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>()
  let best = { item: items[0], count: 0 }
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1
    counts.set(item, count)
    if (count > best.count) best = { item, count }
  }
  return best.item
}

/** Whether the cells count up by one, as row numbers do. */
export const countsUp = (cells: readonly Cell[]): boolean =>
  cells.length > 1 && cells.every((cell, i) => /^\d+$/.test(String(cell)) && +cell === Number(cells[0]) + i)

export const isYear = (cell: Cell): boolean => /^(19|20)\d\d(\.0+)?$/.test(String(cell))
