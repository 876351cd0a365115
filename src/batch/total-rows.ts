/** The rows of a scenario table that add up other rows. */
import type { Cell, Row } from '../claims/types.js'
import { fold, isSummaryLabel, LIKE_A_SUM } from '../claims/vocabulary.js'
import { numberIn } from './cells.js'
import { ID, isPath } from './header.js'

/** "Max", "Average year" and "Total loss" are names that a scenario may have. */
const isSumLabel = (cell: Cell): boolean =>
  LIKE_A_SUM.test(String(cell)) && isSummaryLabel(String(cell)) && !/loss/i.test(String(cell))

const isBare = (label: Cell): boolean => /^((grand|sub|sous|i) )?\p{L}+$/u.test(fold(String(label)))

/** Each column's sum under either decimal mark. */
class Sums {
  private readonly sums: number[] = []
  private count = 0

  add(numbers: readonly number[]): void {
    this.count++
    numbers.forEach((number, i) => (this.sums[i] = (this.sums[i] ?? 0) + (number || 0)))
  }

  comeTo(numbers: readonly number[]): boolean {
    return (
      this.count > 1 && numbers.some((number, i) => Math.abs(number - this.sums[i]) < 1e-9 * Math.abs(number))
    )
  }
}

/**
 * A test for each row in turn. "Total" alone is a total. A longer label such as "Total 2025", or a blank one
 * below a named scenario, is one only if a cell is the sum of those above.
 */
export function totalsTest(columns: readonly string[]): (row: Row) => boolean {
  const all = new Sums()
  let [group, wasNamed] = [new Sums(), false]
  return ({ cells }) => {
    const id = cells[columns.indexOf(ID)] ?? ''
    const label = (id === '' ? cells : [id]).find(isSumLabel)
    const numbers = columns.flatMap((column, i) =>
      isPath(column) ? Object.values(numberIn(cells[i] ?? '')) : [],
    )
    const isSuspect = label !== undefined || (id === '' && wasNamed)
    const isTotal =
      (label !== undefined && isBare(label)) || (isSuspect && (all.comeTo(numbers) || group.comeTo(numbers)))
    wasNamed = id !== ''
    if (isTotal) group = new Sums()
    else for (const sums of [all, group]) sums.add(numbers)
    return isTotal
  }
}
