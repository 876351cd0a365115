import { quote } from '../../models/wording.js'
import { isUncalculated, UNCALCULATED } from './formulas.js'
import { type Amount, isAmount, parseAmount, sameCurrency } from './parse-amount.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { Cell, ColumnCells, DecimalMark } from './types.js'

interface Convention {
  readonly mark: DecimalMark
  /** The line that shows it, unless it was stated or assumed. */
  readonly line?: number
}

/** Money with a sign on it has no third decimal: "$1,234" and "1.234 €" are both over a thousand. */
function markFromCurrency(text: string, { currency }: Amount): DecimalMark | undefined {
  if (/^[$£¥]/.test(text) && text.includes(',')) return 'point'
  return currency === '€' && text.endsWith('€') && text.includes('.') ? 'comma' : undefined
}

/** The first amount that only one decimal mark can explain settles the whole column. */
function findConvention(
  { cells, lines }: ColumnCells,
  separator: string | undefined,
  reading: ClaimsRead,
): Convention {
  let doubtful = -1
  for (let i = 0; i < cells.length; i++) {
    const { point, comma } = parseAmount(cells[i])
    if (Number.isNaN(point) !== Number.isNaN(comma))
      return { mark: Number.isNaN(point) ? 'comma' : 'point', line: lines[i] }
    if (doubtful < 0 && point !== comma && !Number.isNaN(point)) doubtful = i
  }
  if (doubtful < 0) return { mark: 'point' }
  const text = String(cells[doubtful])
  const amount = parseAmount(text)
  const mark = markFromCurrency(text, amount)
  if (mark) return { mark, line: lines[doubtful] }
  const where = `${reading.at(lines[doubtful])}: ${quote(text)}`
  // A program that separates cells with commas writes decimal points.
  if (separator === ',' && text.includes('.')) {
    reading.warn(
      `On ${where} is read as ${amount.point}. For ${amount.comma}, set ${reading.option('decimal')} to comma.`,
    )
    return { mark: 'point' }
  }
  throw refusal(
    `${where} is ambiguous: ${amount.point} with a decimal point, ${amount.comma} with a decimal comma. ` +
      `Set ${reading.option('decimal')} to point or comma.`,
  )
}

function fault(cell: Cell, value: number, { mark, line }: Convention, reading: ClaimsRead): string {
  if (value < 0 && value > -Infinity)
    return `is negative. Set ${reading.option('negative')} to net, to set recoveries against their claims, or to drop, to leave them out.`
  if (Math.abs(value) === Infinity) return 'is too large.'
  if (isUncalculated(cell)) return UNCALCULATED
  if (!isAmount(cell))
    return `is not a number. Correct it, or choose another column with ${reading.option('amount')}.`
  const source = line === undefined ? `${reading.option('decimal')} states` : `${reading.at(line)} has`
  return `does not fit the decimal ${mark} that ${source}. Write all amounts the same way.`
}

/** A column of amounts, under one decimal mark and in one currency. */
export function readAmounts(
  column: ColumnCells,
  separator: string | undefined,
  reading: ClaimsRead,
): Float64Array {
  const { decimal, negative } = reading.options
  const convention = decimal ? { mark: decimal } : findConvention(column, separator, reading)
  if (convention.mark === 'comma') reading.note('Amounts have a decimal comma.')
  const amounts = new Float64Array(column.cells.length)
  let first: { currency: string; line: number } | undefined
  column.cells.forEach((cell, i) => {
    const amount = parseAmount(cell)
    const value = amount[convention.mark]
    const line = column.lines[i]
    if (!Number.isFinite(value) || (value < 0 && negative === undefined))
      throw refusal(
        `${reading.at(line)}: the amount ${quote(cell)} ${fault(cell, value, convention, reading)}`,
      )
    amounts[i] = value + 0 // "-0.00" is 0
    if (amount.currency === '') return
    first ??= { currency: amount.currency, line }
    if (!sameCurrency(amount.currency, first.currency))
      throw refusal(
        `${reading.at(line)} is in ${amount.currency} but ${reading.at(first.line)} is in ${first.currency}. ` +
          'Convert the amounts to one currency.',
      )
  })
  return amounts
}
