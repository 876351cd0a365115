import type { Column, Layout } from './layout.js'
import { isDate } from './parse-date.js'
import type { ClaimsRead } from './reading.js'
import { remembering } from './remembering.js'
import { isYear } from './sample.js'
import type { Cell } from './types.js'
import { isSummaryLabel, isTotalLoss, LIKE_A_SUM } from './vocabulary.js'
import type { ClaimRows } from './collect-rows.js'

export const TOTALS_ROW = 'a totals row'
const UNLABELLED_TOTAL = 'the sum of other amounts, taken for a total'
/** Fewer claims than this add up to the next one by chance too often. */
const FEWEST_SUMMANDS = 3

/** With this many, a last row that adds them up is a total, however much it looks like a claim. */
const SURELY_SUMMANDS = 10

/** Why a row may be a total: it has a label such as "Total", with or without a date, or it leaves cells empty that claims fill. */
export type Suspicion = 'label' | 'dated label' | 'gap'

/** Tells totals from claims by their cells. A "Total loss" is a claim, unless it adds up the others. */
export function totalsJudge(
  layout: Layout,
  amount: Column,
): (cells: readonly Cell[]) => 'claim' | 'total' | Suspicion {
  const others = layout.columns.filter((column) => column !== amount && column.isDense)
  const dated = others.find(({ kind }) => kind === 'date')
  // A claim has digits in its reference or year, where a total has its label or nothing.
  const keys = others.filter(
    ({ sample }) => 2 * sample.filter((cell) => /\d/.test(String(cell))).length > sample.length,
  )
  const isKnownLabel = remembering(isSummaryLabel)
  const isLabel = (cell: Cell | undefined): boolean =>
    typeof cell === 'string' && /[a-z]{3}/i.test(cell) && isKnownLabel(cell)
  const isKnownLoss = remembering((cell: Cell) => isTotalLoss(String(cell)))
  // Beside "Partial", "Total" is a type of claim too.
  const types = others.filter(({ sample }) =>
    sample.some((cell) => /^(?:partial|partiel|parcial|teil)/i.test(String(cell))),
  )
  const isType = (cell: Cell, index: number): boolean =>
    LIKE_A_SUM.test(String(cell)) &&
    (isKnownLoss(cell) || (/^totale?$/i.test(String(cell)) && types.some((column) => column.index === index)))
  const isKnownDate = remembering(isDate)
  const hasDate = (cell: Cell = ''): boolean =>
    /^\d[\d\s:./-]{5,}$/.test(String(cell)) || (!isYear(cell) && isKnownDate(cell))
  return (cells) => {
    if (dated && hasDate(cells[dated.index]))
      return cells.some((cell) => LIKE_A_SUM.test(String(cell)) && isLabel(cell)) ? 'dated label' : 'claim'
    const isEmpty = ({ index }: Column): boolean => (cells[index] ?? '') === ''
    if (cells.some(isType)) return 'gap'
    if (!cells.some(isLabel)) return dated || others.some(isEmpty) ? 'gap' : 'claim'
    const lacksKey = keys.some((column) => isEmpty(column) || isLabel(cells[column.index]))
    return lacksKey || others.every(isEmpty) ? 'total' : 'label'
  }
}

/** The claims since some point, added up. */
class Tally {
  private sum = 0

  private count = 0

  add(amount: number): void {
    this.sum += amount
    this.count++
  }

  /** Each amount may have been rounded to cents after the total was taken. */
  comesTo(total: number, fewest: number): boolean {
    const slack = Math.min(0.005 * this.count, 1e-4 * this.sum) + 1e-9 * this.sum
    return this.count >= fewest && this.sum > 0 && Math.abs(this.sum - total) <= slack
  }
}

function startsWithTotal(amounts: Float64Array, fewest: number): boolean {
  const rest = new Tally()
  for (const amount of amounts.subarray(1)) rest.add(amount)
  return rest.comesTo(amounts[0], fewest)
}

/**
 * The positions of the suspect rows that turn out to be totals: those that add up all other claims or
 * those since the last total, and labelled rows that follow a total or alone end the table. The last row
 * is suspect too, in a lone column of amounts or a long table.
 */
export function findTotals(
  amounts: Float64Array,
  { lines, suspects }: ClaimRows,
  isLoneColumn: boolean,
  reading: ClaimsRead,
): Set<number> {
  const totals = new Set<number>()
  const labelledClaims: number[] = []
  const all = new Tally()
  let section = new Tally()
  const isTotal = (i: number, suspicion: Suspicion): boolean => {
    const fewest = suspicion === 'label' ? 1 : suspicion === 'gap' ? FEWEST_SUMMANDS : 2
    if (i === 0) return startsWithTotal(amounts, fewest)
    if (all.comesTo(amounts[i], fewest) || section.comesTo(amounts[i], fewest)) return true
    return (
      suspicion === 'label' && labelledClaims.length === 0 && (totals.has(i - 1) || i === amounts.length - 1)
    )
  }
  amounts.forEach((amount, i) => {
    const suspicion =
      suspects.get(lines[i]) ??
      (i === amounts.length - 1 && (isLoneColumn || i >= SURELY_SUMMANDS) ? 'gap' : undefined)
    if (suspicion !== undefined && isTotal(i, suspicion)) {
      totals.add(i)
      reading.leaveOut(lines[i], suspicion === 'gap' ? UNLABELLED_TOTAL : TOTALS_ROW, true)
      section = new Tally()
      return
    }
    if (suspicion === 'label') labelledClaims.push(lines[i])
    all.add(amount)
    section.add(amount)
  })
  if (labelledClaims.length > 0)
    reading.warn(
      `Kept ${reading.list(labelledClaims)}: labelled like a total, but not the sum of other claims.`,
    )
  return totals
}
