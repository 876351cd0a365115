import { quote } from '../../models/wording.js'
import { isAmount, isUnit } from './parse-amount.js'
import { type ClaimsRead, refusal } from './reading.js'
import { commonest, countsUp, firstRows, isValue, isYear } from './sample.js'
import { NO_SEPARATOR, splitRows } from './split-rows.js'
import type { Row, Table } from './types.js'

const SAMPLE_ROWS = 100
const SAMPLE_CHARACTERS = 200_000

const NAMES: ReadonlyMap<string, string> = new Map([
  ['tab', '\t'],
  ['semicolon', ';'],
  ['comma', ','],
  ['space', ' '],
  ['none', NO_SEPARATOR],
  ['\\t', '\t'],
])

/** The first rows under a separator, up to any quotation mark that it cannot make sense of. */
function trySeparator(text: string, separator: string): Row[] {
  const rows: Row[] = []
  try {
    for (const row of splitRows(text, separator)) if (rows.push(row) === SAMPLE_ROWS) break
  } catch {
    // The full read reports the fault, if this separator is chosen.
  }
  return rows
}

/** How many rows split into the same number of cells, with a number or a date among them. */
function support(rows: readonly Row[]): number {
  const split = rows.filter(({ cells }) => cells.length > 1 && cells.some(isValue))
  const width = commonest(split.map(({ cells }) => cells.length))
  return split.length + split.filter(({ cells }) => cells.length === width).length
}

/** Lines such as `1990,75` are one amount each, or two columns. */
function commaSeparates(
  amounts: readonly string[],
  header: string | undefined,
  reading: ClaimsRead,
): boolean {
  if (header !== undefined) return header.includes(',') && !isUnit(header.slice(header.indexOf(',') + 1))
  if (reading.options.decimal === 'comma' || !amounts.every((line) => /^\d+,[\d.]+$/.test(line))) return false
  const before = amounts.map((line) => line.slice(0, line.indexOf(',')))
  if (countsUp(before) || before.every(isYear)) return true
  if (amounts.every((line) => /,\d\d?$|^\d{1,3},\d{3}(\.\d+)?$/.test(line))) return false
  throw refusal(
    `${quote(amounts[0])} may be one amount or two columns. ` +
      `Set ${reading.option('separator')} to none or comma.`,
  )
}

function findSeparator(text: string, reading: ClaimsRead): string {
  const lines = trySeparator(text, NO_SEPARATOR).map(({ cells }) => String(cells[0]))
  const amounts = lines.filter(isAmount)
  // In order of preference: a comma or a space also turns up inside amounts and dates.
  const candidates = ['\t', ';', '|', ',', ' '].map((separator) => ({
    separator,
    score: support(trySeparator(text, separator)),
  }))
  const enough = Math.max(1, ...candidates.map(({ score }) => 0.6 * score))
  const best = candidates.find(({ score }) => score >= enough)
  if (best === undefined)
    return ['\t', ';', ','].find((mark) => lines.every((l) => l.includes(mark))) ?? NO_SEPARATOR
  const rowsWithDigits = lines.filter((line) => /^\W*\d/.test(line)).length
  if (2 * amounts.length < Math.max(rowsWithDigits, best.score / 2) || amounts.length === 0)
    return best.separator
  const header = lines[lines.findIndex(isAmount) - 1]
  if (best.separator === ',') return commaSeparates(amounts, header, reading) ? ',' : NO_SEPARATOR
  return best.separator === ' ' ? NO_SEPARATOR : best.separator
}

function statedSeparator(reading: ClaimsRead): string | undefined {
  const { separator } = reading.options
  if (separator === undefined || (separator.length === 1 && !/["\r\n]/.test(separator))) return separator
  const named = NAMES.get(separator.toLowerCase())
  if (named !== undefined) return named
  throw refusal(
    `${reading.option('separator')} takes one character, or tab, semicolon, comma, space or none; ` +
      `got ${quote(separator)}.`,
  )
}

/** Delimited text as a table. The option outranks Excel's `sep=` line, which outranks the content. */
export function textTable(source: string, reading: ClaimsRead): Table {
  const declaration = /^"?sep=([^\r\n])[^\r\n]*/i.exec(source)
  // The line break stays, so that lines keep their numbers.
  const text = source.slice(declaration?.[0].length ?? 0)
  const separator =
    statedSeparator(reading) ?? declaration?.[1] ?? findSeparator(text.slice(0, SAMPLE_CHARACTERS), reading)
  if (firstRows(splitRows(text, separator), 1).length === 0) throw refusal('it is empty.')
  const name = [...NAMES].find(([, mark]) => mark === separator)?.[0] ?? quote(separator)
  if (separator !== ',' && separator !== NO_SEPARATOR) reading.note(`Separator: ${name}.`)
  return { rows: () => splitRows(text, separator), separator }
}
