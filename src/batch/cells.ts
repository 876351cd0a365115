/** What a cell of a scenario table means. */
import { isUncalculated, UNCALCULATED } from '../claims/formulas.js'
import { quote } from '../../models/wording.js'
import { parseAmount, plainText } from '../claims/parse-amount.js'
import { refusal } from '../claims/reading.js'
import type { Cell, DecimalMark } from '../claims/types.js'
import { parseText } from '../files/parse-text.js'

/** The number under each decimal mark, or NaN. It may be a percentage. */
export function numberIn(cell: Cell): Readonly<Record<DecimalMark, number>> {
  if (typeof cell === 'number' || !cell.endsWith('%')) return parseAmount(cell)
  const { point, comma } = parseAmount(cell.slice(0, -1).trim())
  const share = (percent: number): number => Number((percent / 100).toPrecision(15))
  return { point: share(point), comma: share(comma) }
}

/** The only mark under which a cell is a number, if there is one. */
export function markShownBy(cell: Cell): DecimalMark | undefined {
  const { point, comma } = numberIn(cell)
  return Number.isNaN(point) === Number.isNaN(comma) ? undefined : Number.isNaN(comma) ? 'point' : 'comma'
}

/** `markFor` says how to read a number such as 1,500, or throws. */
export async function valueIn(cell: Cell, markFor: (text: string) => DecimalMark): Promise<unknown> {
  if (isUncalculated(cell)) throw refusal(`${quote(cell)} ${UNCALCULATED}`)
  const number = numberIn(cell)
  const text = plainText(String(cell))
  if (!Number.isNaN(number.point) || !Number.isNaN(number.comma))
    return number[number.point === number.comma ? 'point' : (markShownBy(cell) ?? markFor(text))]
  if (/^[[{]/.test(text)) return parseText(text)
  return text === 'null' ? null : text
}
