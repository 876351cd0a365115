import type { Column, Layout } from './layout.js'
import { isDate } from './parse-date.js'
import type { Reading } from './reading.js'
import type { Cell } from './types.js'
import { isSummaryLabel } from './vocabulary.js'

export const TOTALS_ROW = 'a totals row'
const UNLABELLED_TOTAL = 'the sum of the amounts above it, taken for a total'
/** Fewer claims than this add up to the next one by chance too often. */
const FEWEST_SUMMANDS = 3
const REMEMBERED_LABELS = 10_000

/** Why a row may be a total: it has a label such as "Total", or it leaves cells empty that claims fill. */
export type Suspicion = 'label' | 'gap'

/** Tells totals from claims by their cells. A complete row with "Total loss" as its cause is only suspect. */
export function totalsJudge(
  layout: Layout,
  amount: Column,
): (cells: readonly Cell[]) => 'claim' | 'total' | Suspicion {
  const others = layout.columns.filter((column) => column !== amount && column.isDense)
  const dated = others.find(({ kind }) => kind === 'date')
  const keys = others.filter(({ kind, role }) => kind !== 'text' || role === 'other' || role === 'claim')
  const labels = new Map<string, boolean>()
  const isLabel = (cell: Cell | undefined): boolean => {
    if (typeof cell !== 'string' || !/[a-z]{3}/i.test(cell)) return false
    const answer = labels.get(cell) ?? isSummaryLabel(cell)
    if (labels.size < REMEMBERED_LABELS) labels.set(cell, answer)
    return answer
  }
  const hasDate = (cell: Cell = ''): boolean => /^\d[\d\s:./-]{5,}$/.test(String(cell)) || isDate(cell)
  return (cells) => {
    if (dated && hasDate(cells[dated.index])) return 'claim'
    const isEmpty = ({ index }: Column): boolean => (cells[index] ?? '') === ''
    if (!cells.some(isLabel)) return others.some(isEmpty) ? 'gap' : 'claim'
    const lacksKey = keys.some((column) => isEmpty(column) || isLabel(cells[column.index]))
    return lacksKey || others.every(isEmpty) ? 'total' : 'label'
  }
}

/**
 * The positions of the suspect rows that turn out to be totals: those that add up the claims above them,
 * from the top or from the last total, and a last row that alone has a label. In a lone column of
 * amounts, the last row is suspect.
 */
export function findTotals(
  amounts: Float64Array,
  {
    lines,
    suspects,
  }: { readonly lines: readonly number[]; readonly suspects: ReadonlyMap<number, Suspicion> },
  isLoneColumn: boolean,
  reading: Reading,
): Set<number> {
  const totals = new Set<number>()
  const all = { sum: 0, count: 0 }
  let section = { sum: 0, count: 0 }
  let hasLabelledClaim = false
  amounts.forEach((amount, i) => {
    const isLast = i === amounts.length - 1
    const suspicion = suspects.get(lines[i]) ?? (isLast && isLoneColumn ? 'gap' : undefined)
    if (suspicion !== undefined) {
      const fewest = suspicion === 'label' ? 1 : FEWEST_SUMMANDS
      // Each amount may have been rounded to cents after the total was taken.
      const addsUp = ({ sum, count }: typeof all): boolean =>
        count >= fewest &&
        sum > 0 &&
        Math.abs(sum - amount) <= Math.min(0.005 * count, 1e-4 * sum) + 1e-9 * sum
      if (addsUp(all) || addsUp(section) || (isLast && suspicion === 'label' && !hasLabelledClaim)) {
        totals.add(i)
        reading.leaveOut(lines[i], suspicion === 'label' ? TOTALS_ROW : UNLABELLED_TOTAL, true)
        section = { sum: 0, count: 0 }
        return
      }
      hasLabelledClaim ||= suspicion === 'label'
    }
    all.sum += amount
    all.count++
    section.sum += amount
    section.count++
  })
  return totals
}
