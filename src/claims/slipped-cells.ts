/** Separators and quotation marks that have moved a text file's cells, so that amounts would be misread or lost. */
import { quote } from '../../models/wording.js'
import type { Column, Layout } from './layout.js'
import { isAmount } from './parse-amount.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { Cell, Row } from './types.js'

const LINE_BREAK = /\r\n?|\n/
const BEFORE_THOUSANDS = /^\D{0,4}\d{1,3}$/
const THOUSANDS = /^\d{3}(?:\.\d+)?$/
const CENTS = /^\d\d$/

const hasBreak = (cell: Cell): boolean => typeof cell === 'string' && LINE_BREAK.test(cell)

/** Looks at each row of claims in turn. */
export class Slips {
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
