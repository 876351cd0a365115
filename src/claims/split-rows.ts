import { refusal } from './reading.js'
import type { Row } from './types.js'

const TAB = 9
const LF = 10
const CR = 13
const SPACE = 32
const QUOTE = 34

/** The separator of a file with one column. */
export const NO_SEPARATOR = ''

/** The quote that closes the one at `open`, passing over doubled quotes; -1 if there is none. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1)
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2)
  return at
}

const strayQuote = (line: number): Error => refusal(`line ${line} opens a quotation mark that is not closed.`)

/**
 * The rows of delimited text that are not blank, each with the line it starts on. A space as the
 * separator stands for any run of spaces. This is the reader's hot loop: docs/notes/files.md compares
 * it with a general CSV parser.
 */
export function* splitRows(text: string, separator: string): Generator<Row> {
  const mark = separator === NO_SEPARATOR ? -1 : separator.charCodeAt(0)
  let at = 0
  let line = 1
  while (at < text.length) {
    const row = { line, cells: [] as string[] }
    let isBlank = true
    let code: number
    do {
      code = text.charCodeAt(at)
      while (code === SPACE || (code === TAB && mark !== TAB)) code = text.charCodeAt(++at)
      let quoted = ''
      let breaks = 0
      if (code === QUOTE) {
        const close = closingQuote(text, at)
        if (close < 0) throw strayQuote(line)
        quoted = text.slice(at + 1, close).replaceAll('""', '"')
        breaks = quoted.match(/\r\n?|\n/g)?.length ?? 0
        code = text.charCodeAt((at = close + 1))
      }
      const start = at
      while (at < text.length && code !== mark && code !== LF && code !== CR) code = text.charCodeAt(++at)
      const rest = text.slice(start, at++)
      // Two stray quotes would otherwise swallow the claims between them.
      if (breaks > 0 && rest.trim() !== '') throw strayQuote(line)
      line += breaks
      const cell = (quoted + rest).trim()
      if (cell !== '') isBlank = false
      row.cells.push(cell)
    } while (code === mark)
    if (code === CR && text.charCodeAt(at) === LF) at++
    line++
    if (!isBlank) yield row
  }
}
