import type { Cell, DecimalMark } from './types.js'

/** What a cell says under each decimal mark; NaN where it is no number under that mark. */
export interface Amount extends Readonly<Record<DecimalMark, number>> {
  /** The sign or code as written, or `''`. */
  readonly currency: string
}

const NOT_AN_AMOUNT: Amount = { point: NaN, comma: NaN, currency: '' }
const LONGEST_AMOUNT = 60

/** Digits in threes (or Indian twos) under one thousands mark, or ungrouped with an optional exponent. */
const grammar = (decimal: string, thousands: string): RegExp =>
  new RegExp(
    `^(?:[1-9]\\d{0,2}([${thousands} '])(?:(?:\\d{3}\\1)*|(?:\\d\\d\\1)+)\\d{3}(?:[${decimal}]\\d*)?` +
      `|(?:\\d+(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eE][-+]?\\d+)?)$`,
  )
const WITH_POINT = grammar('.', ',')
const WITH_COMMA = grammar(',', '.')
/** Nearly every cell of a machine-written file, and never one that a decimal comma would read otherwise. */
const PLAIN = /^\d+(?:\.(?:\d\d?|\d{4,}))?$/
/** Nearly every cell that a spreadsheet has formatted as money. */
const WITH_ONE_SIGN = /^([$£€]?)([\d.,]*\d)\s?([$£€]?)$/
const AROUND_THE_DIGITS = /^(\D*?)((?:(?<!\p{L})[.,])?\d(?:.*\d)?(?:[.,](?=$| ))?)(\D*)$/u
const CURRENCY_SIGN =
  /^(?:[A-Z]{0,3}\p{Sc}|kr|dkr|nkr|skr|s?fr|zł|kč|ft|lei|rs|r|euros?|dollars?|円|元|руб)$/iu

let isoCodes: ReadonlySet<string> | undefined

function isCurrency(text: string): boolean {
  if (CURRENCY_SIGN.test(text)) return true
  if (text.length !== 3) return false
  isoCodes ??= new Set(Intl.supportedValuesOf('currency'))
  return isoCodes.has(text.toUpperCase())
}

/** Whether text names a unit of money and nothing else, such as `(in EUR)` or `k€`. */
export const isUnit = (text: string): boolean =>
  isCurrency(text.replace(/\b(?:in|en|mio|millions?|thousands?)\b|'?000s?|[()[\]\s.]/gi, ''))

/** Printable ASCII but for `'` and `=`, and the commonest currency signs. */
const NOTHING_TO_UNDO = /^[ -&(-<>-~€£]*$/

/** Undoes typography, and the wrappers that make a spreadsheet keep a cell as text. */
export const plainText = (text: string): string =>
  NOTHING_TO_UNDO.test(text)
    ? text
    : text
        .replace(/[’‘`´]/g, "'")
        .normalize('NFKC')
        .replace(/\p{Cf}/gu, '')
        .replace(/[−–—‐]/g, '-')
        .replace(/^="(.*)"$|^'(.*?)'?$/, '$1$2')
        .trim()

const fromDigits = (digits: string, sign: number, currency: string): Amount => ({
  point: WITH_POINT.test(digits) ? sign * Number(digits.replace(/[, ']/g, '')) : NaN,
  comma: WITH_COMMA.test(digits) ? sign * Number(digits.replace(/[. ']/g, '').replace(',', '.')) : NaN,
  currency,
})

export function parseAmount(cell: Cell): Amount {
  if (typeof cell === 'number') return { point: cell, comma: cell, currency: '' }
  if (PLAIN.test(cell)) return { point: +cell, comma: cell.includes('.') ? NaN : +cell, currency: '' }
  if (cell.length > LONGEST_AMOUNT) return NOT_AN_AMOUNT
  const simple = WITH_ONE_SIGN.exec(cell)
  if (simple && !(simple[1] && simple[3])) return fromDigits(simple[2], 1, simple[1] || simple[3])
  // "120,-" is 120 and no cents.
  const match = AROUND_THE_DIGITS.exec(plainText(cell).replace(/(\d[.,])--?(?!\d)/, '$100'))
  if (match === null) return NOT_AN_AMOUNT
  const [, before = '', digits = '', after = ''] = match
  const affixes = before + after
  const currency = affixes.replace(/[-+()\s]/g, '').replace(/(?<=\p{L})\.$/u, '')
  if (currency !== '' && !isCurrency(currency)) return NOT_AN_AMOUNT
  // "R-1001" and "CAD-17" are references, and "12)" is a slip.
  const isReference = /^\p{L}+-$/u.test(before) && /^\d+$/.test(digits)
  if (isReference || before.includes('(') !== after.includes(')')) return NOT_AN_AMOUNT
  return fromDigits(digits, /[-(]/.test(affixes) ? -1 : 1, currency)
}

export function isAmount(cell: Cell): boolean {
  const { point, comma } = parseAmount(cell)
  return !Number.isNaN(point) || !Number.isNaN(comma)
}

/** An empty cell, or what statistics packages, databases and people write for one. */
export const isMissing = (cell: Cell): boolean =>
  cell === '' ||
  (typeof cell === 'string' && /^(?:n\/?a|nan|nat|null|none|\\N|\.|\p{Sc}? *[-–—]+ *\p{Sc}?)$/iu.test(cell))

const CODES: Readonly<Record<string, string>> = { '€': 'EUR', '£': 'GBP', $: 'USD', US$: 'USD' }

export const sameCurrency = (a: string, b: string): boolean =>
  a === b || (CODES[a] ?? a.toUpperCase()) === (CODES[b] ?? b.toUpperCase())
