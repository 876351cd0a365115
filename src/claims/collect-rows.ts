import { quote } from '../../models/wording.js'
import { isColumnSum } from './formulas.js'
import type { Column, Layout } from './layout.js'
import { isAmount, isMissing, isUnit, sameCurrency } from './parse-amount.js'
import { isDate } from './parse-date.js'
import { type ClaimsRead, refusal } from './reading.js'
import { remembering } from './remembering.js'
import { type Suspicion, TOTALS_ROW, totalsJudge } from './totals.js'
import type { Cell, Row, Table } from './types.js'
import { isSummaryLabel } from './vocabulary.js'

export const MAX_CLAIMS = 5_000_000

const REMARK =
  /^(?:#+\s|#+$|\/\/|\*|\(?\d+ (?:rows?|records?)\b|(?:sources?|notes?|quelle|end of|generated|exported|printed)\b)/i

/** Spares most cells a second parse: they are either amounts or refused later. */
const PLAINLY_AN_AMOUNT = /^[$£€]?[\d.,\s]*\d\s?[$£€]?$/

/** The rows that hold a claim, reduced to the cells that matter. */
export interface ClaimRows {
  readonly lines: number[]
  readonly amounts: Cell[]
  /** The cells of each other column that was asked for. */
  readonly others: Cell[][]
  /** The lines that are totals if their amount is the sum of those above. */
  readonly suspects: Map<number, Suspicion>
}

/** Why a row without a number for its amount may be left out; undefined if it is a bad claim. */
function excuse(
  { cells }: Row,
  amount: Column,
  { header }: Layout,
): { reason: string; warn: boolean } | undefined {
  const cell = cells[amount.index] ?? ''
  const filled = cells.filter((other) => other !== '').map(String)
  const isProse = filled.length === 1 && /\p{L}{2}.* .*\p{L}{2}/u.test(filled[0]) && !isDate(filled[0])
  if (header && cell !== '' && cells.every((other, i) => other === header.cells[i]))
    return { reason: 'a repeated header', warn: false }
  if (filled.every((text) => /^[-=_+:| ]{3,}$/.test(text))) return { reason: 'a ruled line', warn: false }
  if (isColumnSum(cell)) return { reason: TOTALS_ROW, warn: true }
  if (/^\W*\d\S*$/.test(String(cell)) && !isDate(cell)) return undefined
  if (REMARK.test(filled[0]) || (isProse && cell === '') || (isUnit(String(cell)) && !filled.some(isDate)))
    return { reason: 'a remark', warn: false }
  if (isSummaryLabel(filled[0]) && !filled.some(isDate)) return { reason: TOTALS_ROW, warn: true }
  return isMissing(cell) ? { reason: 'no amount', warn: true } : undefined
}

// Separators and quotation marks that have moved a text file's cells, so that amounts would be misread or lost.
const LINE_BREAK = /\r\n?|\n/
const BEFORE_THOUSANDS = /^\D{0,4}\d{1,3}$/
const THOUSANDS = /^\d{3}(?:\.\d+)?$/
const CENTS = /^\d\d$/

const hasBreak = (cell: Cell): boolean => typeof cell === 'string' && LINE_BREAK.test(cell)

/** Looks at each row of claims in turn. */
class Slips {
  /** The last column, where it follows the amounts and could be taking their last digits. */
  private spill: Column | undefined
  private example: Row | undefined
  private isRagged = false

  constructor(
    private readonly separator: string | undefined,
    private readonly layout: Layout,
    private readonly amount: Column,
    private readonly reading: ClaimsRead,
  ) {
    const last = layout.columns.at(-1)
    const isOpen = separator === ',' && last?.index === amount.index + 1 && last.role === 'unknown'
    this.spill = isOpen && last.header !== '' ? last : undefined
  }

  check(row: Row): void {
    if (this.separator === undefined) return
    this.checkWidth(row)
    if (row.cells.some(hasBreak)) this.checkQuotes(row, this.separator)
    if (this.spill) this.followSpill(row)
  }

  /** Once all rows have been checked. */
  finish(): void {
    const { spill, example, reading } = this
    if (!spill || !example) return
    const whole = quote(example.cells.slice(spill.index - 1).join(','))
    const doubt = `${reading.at(example.line)}: ${whole} may be one amount whose last digits fall under ${quote(spill.name)}`
    if (this.isRagged) throw refusal(`${doubt}. Put quotation marks around amounts that contain a comma.`)
    reading.warn(`On ${doubt}. It is read as two cells.`)
  }

  /** A separator inside a cell moves the cells after it, so that the amount could be any of them. */
  private checkWidth({ cells, line }: Row): void {
    const { columns, width } = this.layout
    if (cells.length <= columns.length) return
    const spills = cells.slice(columns.length).some((cell) => cell !== '')
    const amountIsSplit = cells.length > width && /^\d+(?:\.\d+)?$/.test(String(cells[this.amount.index + 1]))
    if (spills || amountIsSplit)
      throw refusal(
        `${this.reading.at(line)} has ${cells.length} cells where ${columns.length} are expected. ` +
          `Put quotation marks around a cell that contains the separator, or set ${this.reading.option('separator')}.`,
      )
  }

  /** Two stray quotation marks make one cell of all the claims between them. */
  private checkQuotes({ cells, line }: Row, separator: string): void {
    const lines = cells.join(separator).split(LINE_BREAK)
    const claims = lines
      .map((text) => (separator === '' ? [text] : text.split(separator)))
      .filter((parts) => parts.length === cells.length && isAmount(parts[this.amount.index]?.trim() ?? ''))
    if (claims.length > 1)
      throw refusal(
        `${this.reading.at(line)} opens a quotation mark that takes in ${claims.length} lines of claims, ` +
          `up to ${this.reading.at(line + lines.length - 1)}. Remove it, or close it on its own line.`,
      )
  }

  private followSpill(row: Row): void {
    const [before, after] = [String(row.cells[this.amount.index]), row.cells.at(this.amount.index + 1)]
    if (after === undefined) this.isRagged = true
    else if (after === '') return
    else if (
      THOUSANDS.test(String(after))
        ? BEFORE_THOUSANDS.test(before)
        : CENTS.test(String(after)) && /^\d+$/.test(before)
    )
      this.example ??= row
    else this.spill = undefined
  }
}

/** Walks the whole table once, and sorts claims from titles, totals, remarks and gaps. */
export function collectRows(
  table: Table,
  layout: Layout,
  amount: Column,
  others: readonly Column[],
  reading: ClaimsRead,
): ClaimRows {
  const rows: ClaimRows = { lines: [], amounts: [], others: others.map(() => []), suspects: new Map() }
  const judge = totalsJudge(layout, amount)
  const slips = new Slips(table.separator, layout, amount, reading)
  const currency = layout.columns.find(({ role, kind }) => role === 'currency' && kind === 'text')
  const isConverted = amount.header.split(/[\s_()[\]]+/).some(isUnit)
  // Equal cells share one string, which keeps a long file's dates and names out of memory.
  const shared = others.map(() => remembering((cell: Cell) => cell))
  let formatted: { currency: string; line: number } | undefined
  for (const row of table.rows()) {
    const { cells, line } = row
    if (line < layout.firstLine) {
      const isLikeClaim = cells.length >= layout.width && isAmount(cells[amount.index] ?? '')
      if (line !== layout.header?.line)
        reading.leaveOut(line, isLikeClaim ? 'a number above the header' : 'a title', isLikeClaim)
      continue
    }
    const cell = cells[amount.index] ?? ''
    if (row.merged?.includes(amount.index)) {
      reading.leaveOut(line, 'its amount is merged with the one above, and counts once', true)
      continue
    }
    const isPlain = typeof cell === 'number' || PLAINLY_AN_AMOUNT.test(cell)
    const skip = isPlain || isAmount(cell) ? undefined : excuse(row, amount, layout)
    if (skip) {
      if (skip.reason === 'no amount') slips.check(row)
      reading.leaveOut(line, skip.reason, skip.warn)
      continue
    }
    const verdict = judge(cells)
    if (verdict === 'total') {
      reading.leaveOut(line, TOTALS_ROW, true)
      continue
    }
    if (verdict !== 'claim') rows.suspects.set(line, verdict)
    slips.check(row)
    if (currency && !isConverted) checkCurrency(row, currency, reading)
    const shown = row.currencies?.[amount.index]
    if (shown !== undefined && !sameCurrency(shown, (formatted ??= { currency: shown, line }).currency))
      throw refusal(
        `${reading.at(line)} is formatted in ${shown} but ${reading.at(formatted.line)} in ${formatted.currency}. Convert the amounts to one currency.`,
      )
    if (rows.lines.push(line) > MAX_CLAIMS)
      throw refusal(`it has more than ${MAX_CLAIMS / 1e6} million claims, which is the limit.`)
    rows.amounts.push(cell)
    for (let k = 0; k < others.length; k++) {
      const other = cells[others[k].index] ?? ''
      rows.others[k].push(shared[k](other))
    }
  }
  slips.finish()
  return rows
}

function checkCurrency({ cells, line }: Row, { index, sample }: Column, reading: ClaimsRead): void {
  const cell = cells[index] ?? ''
  if (cell !== '' && cell !== sample[0] && !sameCurrency(String(cell), String(sample[0])))
    throw refusal(
      `${reading.at(line)} is in ${quote(cell)} but the first claim is in ${quote(sample[0])}. Convert the amounts to one currency.`,
    )
}
