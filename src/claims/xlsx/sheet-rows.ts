import type { Cell, Row } from '../types.js'
import { remembering } from '../remembering.js'
import type { Style } from './styles.js'
import { columnIndex, contentOf, PREFIX, stringItem, unescape } from './xml.js'

const CHUNK_BYTES = 1 << 16
const DAY_MS = 86_400_000

/** What the cells of every sheet refer to. */
export interface Shared {
  readonly strings: readonly string[]
  /** By style number. */
  readonly styles: readonly Style[]
  /** Whether a formula's saved 0 only stands in for its value. */
  readonly awaitsCalculation: boolean
  /** The day number of 1 January 1970. */
  readonly epoch: number
}

/** Captures an attribute wherever it stands in the tag, if it is there. */
const optional = (name: string, value: string): string => `(?=[^>]*?\\s${name}=["'](${value})|)`

const ROW = `(row)(?=[\\s>])${optional('r', '\\d+')}`
const CELL =
  `c(?=[\\s>/])${optional('r', '[A-Z]{1,3}')}${optional('s', '\\d+')}${optional('t', '\\w+')}` +
  `[^>]*?(?:/>|>(?:<v>([^<]+)</v></c>|(.*?)</${PREFIX}c>))`

const FORMULA = new RegExp(`<${PREFIX}f[\\s>/]`)
const VALUE = new RegExp(`<${PREFIX}v[\\s>/]`)

/** Whole rows at a time, so that a large sheet never exists as one string. */
function* chunks(xml: Buffer): Generator<string> {
  const rowEnd = /<\/(?:\w+:)?row>/.exec(xml.toString('latin1', 0, CHUNK_BYTES))?.[0] ?? '</row>'
  for (let start = 0; start < xml.length;) {
    const found = xml.indexOf(rowEnd, start + CHUNK_BYTES)
    const end = found < 0 ? xml.length : found
    yield xml.toString('utf8', start, end)
    start = end
  }
}

/** An error such as #DIV/0!, or a formula that was never calculated, stays text so that it can be refused. */
function cellReader({ strings, styles, awaitsCalculation, epoch }: Shared): (match: RegExpExecArray) => Cell {
  const isoDay = remembering(
    (day: number) => new Date((day - epoch) * DAY_MS).toJSON()?.slice(0, 10) ?? '#DATE',
  )
  return ({ 4: style, 5: type = 'n', 6: plain, 7: content = '' }) => {
    if (type === 'inlineStr') return stringItem(content)
    const value = plain ?? contentOf(content, 'v').trim()
    if (plain === undefined && FORMULA.test(content)) {
      const isEmptyText = type === 'str' && !awaitsCalculation && VALUE.test(content)
      if (value === '' ? !isEmptyText : awaitsCalculation && +value === 0)
        // A cell that shares another's formula has no text of its own.
        return `=${unescape(contentOf(content, 'f')) || '…'}`
    }
    if (value === '') return ''
    if (type === 's') return strings[+value] ?? '#REF!'
    if (type === 'b') return value === '0' ? 'FALSE' : 'TRUE'
    if (type !== 'n' || Number.isNaN(+value)) return unescape(value)
    return styles[+(style ?? 0)]?.isDate ? isoDay(Math.floor(+value + 1e-8)) : +value
  }
}

/**
 * The rows of a worksheet that are not blank, with dates as yyyy-mm-dd. This is a hot loop:
 * docs/notes/files.md compares it with a general workbook reader.
 */
export function* sheetRows(xml: Buffer, shared: Shared): Generator<Row> {
  const pattern = new RegExp(`<${PREFIX}(?:${ROW}|${CELL})`, 'gs')
  const readCell = cellReader(shared)
  let row: { line: number; cells: Cell[]; currencies?: string[] } = { line: 0, cells: [] }
  let column = -1
  for (const text of chunks(xml)) {
    for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
      if (match[1] !== undefined) {
        if (row.cells.length > 0) yield row
        row = { line: match[2] === undefined ? row.line + 1 : +match[2], cells: [] }
        column = -1
        continue
      }
      column = match[3] === undefined ? column + 1 : columnIndex(match[3])
      const cell = readCell(match)
      if (cell === '') continue
      while (row.cells.length < column) row.cells.push('')
      row.cells[column] = cell
      const currency = typeof cell === 'number' && shared.styles[+(match[4] ?? 0)]?.currency
      if (currency) (row.currencies ??= [])[column] = currency
    }
  }
  if (row.cells.length > 0) yield row
}
