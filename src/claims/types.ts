import { oneOf } from '../../models/codecs/combinators.js'

export const DecimalMark = oneOf('decimal mark', ['point', 'comma'])
export type DecimalMark = 'point' | 'comma'
export type DateOrder = 'dmy' | 'mdy' | 'ymd'
export type Resolution = 'day' | 'month' | 'quarter' | 'half' | 'year'

export interface ReadOptions {
  /** A header, in any case, or a column number from 1. */
  readonly amount?: string | undefined
  readonly date?: string | undefined
  /** The column that names the claim of each row, and the one that says how many claims a row stands for. */
  readonly claimId?: string | undefined
  readonly count?: string | undefined
  /** The policy limit: an amount, or a column. Claims at it are censored. */
  readonly limit?: string | number | undefined
  /** The column whose values name the lines. */
  readonly by?: string | undefined
  /** Negative amounts are set against their claim, or left out. */
  readonly negative?: 'net' | 'drop' | undefined
  /** A sheet's name or its number from 1, or several with commas between. */
  readonly sheet?: string | undefined
  readonly encoding?: string | undefined
  readonly decimal?: DecimalMark | undefined
  readonly dateOrder?: DateOrder | undefined
  /** One character, or `tab`, `space`, `comma`, `semicolon` or `none`. */
  readonly separator?: string | undefined
  /** The caller's own period. The reader applies neither, but leaves it to judge an isolated date. */
  readonly from?: string | number | undefined
  readonly to?: string | number | undefined
  /** With `false`, dates are not read, so they cannot be at fault. */
  readonly dates?: boolean | undefined
  /** How a message spells an option. The default is the command-line flag, such as `--date-order`. */
  readonly optionName?: ((option: keyof ReadOptions) => string) | undefined
}

export interface ClaimDates {
  /** The start of each claim's day, month, quarter, half-year or year, in decimal calendar years. It is NaN for a claim with no date. */
  readonly times: Float64Array
  readonly resolution: Resolution
  readonly column: string
}

export interface LeftOutRow {
  readonly line: number
  /** Where several sheets are read. */
  readonly sheet?: string
  readonly reason: string
}

export interface ClaimsData {
  /** One for each claim. */
  readonly amounts: Float64Array
  /** Where claims have limits: 1 for each claim that is censored, and the limit if all have the same. */
  readonly censoring?: { readonly isCensored: Uint8Array; readonly limit: number | undefined }
  /** The most that each claim could be, where that is stated; Infinity for a claim with no limit. */
  readonly limits?: Float64Array
  /** With `by`: the column's values in their order of appearance, and the place among them of each claim's. */
  readonly lines?: { readonly names: readonly string[]; readonly of: Uint32Array }
  readonly dates?: ClaimDates
  readonly amountColumn: string
  readonly sheet?: string
  /** Which columns, sheet, encoding and conventions were taken. */
  readonly notes: string[]
  /** Those of the notes that say how rows were merged or counted. */
  readonly rowNotes: string[]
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
  /** In a worksheet: by column, the currency that a number's format shows. */
  readonly currencies?: readonly (string | undefined)[]
  /** In a worksheet: the columns whose cells are merged with those above, and repeat their values. */
  readonly merged?: readonly number[]
}

export interface Table {
  /** The rows that are not blank, from the top at each call, so that no caller has to keep them all. */
  readonly rows: () => Iterable<Row>
  /** Absent for a worksheet. */
  readonly separator?: string
  readonly sheet?: string
  /** What to add to a day number to count it from 1900, in a workbook that counts from 1904. */
  readonly dayOffset?: number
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
