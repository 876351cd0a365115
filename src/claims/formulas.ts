/** A formula with no saved value is kept as its text, such as `=B2*1.5`. */
import type { Cell } from './types.js'

/** `="0012"` is how a CSV file keeps a cell as text, and `===` is a ruled line. */
export const isUncalculated = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' && /^=[^"=]/.test(cell)

/** Follows the cell in a refusal. */
export const UNCALCULATED =
  'is a formula that was never calculated. Open the file in a spreadsheet program, recalculate it and save it.'

/** Whether a formula adds up cells of one column, as a totals row does. */
export const isColumnSum = (cell: Cell): boolean =>
  /^=(?:SUM\(|SUBTOTAL\((?:\d+[,;] ?)?)(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^@:\]]+\])\)$/i.test(
    String(cell),
  )
