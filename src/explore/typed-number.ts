/** Numbers as they stand in a field. */
import { badInput } from '../../models/failure.js'

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%?)$/i
const GAP_IN_THOUSANDS = /(?<=\d)\s(?=\d{3}(?!\d))/g

/** A comma is refused, since 1,500 is one and a half in much of the world. */
export function readNumber(text: string): number {
  const [, digits, percent] = NUMBER.exec(text.trim().replace('−', '-').replace(GAP_IN_THOUSANDS, '')) ?? []
  if (!Number.isFinite(Number(digits)))
    throw badInput(
      text.includes(',')
        ? 'write it with no comma, and with a point for decimals'
        : 'expected a number, such as 2500, 2.5e6 or 0.5%',
    )
  return percent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits)
}

/** Seven digits, or all those of a larger whole part. */
export const writeNumber = (value: number): string =>
  String(Math.abs(value) >= 1e7 ? Math.round(value) : Number(value.toPrecision(7))).replace(
    /^-?\d{5,}/,
    (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ' '),
  )
