import { oneOf } from '../../models/codecs/combinators.js'

export const DecimalMark = oneOf('decimal mark', ['point', 'comma'])
export type DecimalMark = 'point' | 'comma'
export type DateOrder = 'dmy' | 'mdy' | 'ymd'
export type Resolution = 'day' | 'month' | 'year'

export interface ReadOptions {
  /** A header, in any case, or a column number from 1. */
  readonly amount?: string | undefined
  readonly date?: string | undefined
  /** A sheet's name, or its number from 1. */
  readonly sheet?: string | undefined
  readonly encoding?: string | undefined
  readonly decimal?: DecimalMark | undefined
  readonly dateOrder?: DateOrder | undefined
  /** One character, or `tab`, `space`, `comma`, `semicolon` or `none`. */
  readonly separator?: string | undefined
  /** With `false`, dates are not read, so they cannot be at fault. */
  readonly dates?: boolean | undefined
  /** How a message spells an option. The default is the command-line flag, such as `--date-order`. */
  readonly optionName?: ((option: keyof ReadOptions) => string) | undefined
}

export interface ClaimDates {
  /** The start of each claim's day, month or year, in decimal calendar years. */
  readonly times: Float64Array
  readonly resolution: Resolution
  readonly column: string
}

export interface LeftOutRow {
  readonly line: number
  readonly reason: string
}

export interface ClaimsData {
  readonly amounts: Float64Array
  readonly dates?: ClaimDates
  readonly amountColumn: string
  readonly sheet?: string
  /** Which columns, sheet, encoding and conventions were taken. */
  readonly notes: string[]
  /** The first of the `leftOutCount` rows that hold something other than a claim or the header. */
  readonly leftOut: LeftOutRow[]
  readonly leftOutCount: number
  /** What a user must see. */
  readonly warnings: string[]
}

/** Trimmed text, or a number that a workbook stores as one. An empty cell is `''`. */
export type Cell = string | number

export interface Row {
  readonly line: number
  readonly cells: readonly Cell[]
}

export interface Table {
  /** The rows that are not blank, from the top at each call, so that no caller has to keep them all. */
  readonly rows: () => Iterable<Row>
  /** Absent for a worksheet. */
  readonly separator?: string
  readonly sheet?: string
}

/** The cells of one column, with the line that each comes from. */
export interface ColumnCells {
  readonly cells: readonly Cell[]
  readonly lines: readonly number[]
}

export interface Sheet extends Table {
  readonly sheet: string
  readonly isHidden: boolean
}
