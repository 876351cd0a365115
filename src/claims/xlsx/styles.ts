/** What a cell's number format says about its value. */
import { isUnit } from '../parse-amount.js'
import { attribute, contentOf, elements } from './xml.js'

/** The built-in number formats that show a day, East Asian ones included. */
const DATE_FORMATS = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58])
/** The built-in formats that show a dollar sign, unless the workbook spells them out otherwise. */
const DOLLAR_FORMATS = new Set([5, 6, 7, 8, 42, 44])

export interface Style {
  readonly isDate: boolean
  /** The sign or code that the format shows, or `''`. */
  readonly currency: string
}

/** A date is a number whose format shows a day or a year. */
function showsDate(code: string): boolean {
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '')
  return /[dy]|mmm/i.test(bare) && !/#|general/i.test(bare)
}

/** As in `[$€-407]`, `"USD"`, `\k\r` or a bare `£`. `[$-409]` names only a language, and `_€` is a space. */
function currencyShown(code: string): string {
  const tagged = /\[\$([^\]-]+)/.exec(code)?.[1]
  const literals = code.replace(/\[[^\]]*\]|[_*].|\\/g, '').match(/\p{L}*\p{Sc}|\p{L}+/gu)
  return tagged?.trim() ?? literals?.find(isUnit) ?? ''
}

/** By style number. */
export function stylesOf(xml: string): Style[] {
  const codes = new Map<number, string>()
  for (const format of elements(contentOf(xml, 'numFmts'), 'numFmt'))
    codes.set(+attribute(format, 'numFmtId'), attribute(format, 'formatCode'))
  return Array.from(elements(contentOf(xml, 'cellXfs'), 'xf'), (style) => {
    const id = +attribute(style, 'numFmtId')
    const code = codes.get(id)
    return code === undefined
      ? { isDate: DATE_FORMATS.has(id), currency: DOLLAR_FORMATS.has(id) ? '$' : '' }
      : { isDate: showsDate(code), currency: currencyShown(code) }
  })
}
