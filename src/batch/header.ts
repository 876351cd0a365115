/** Which row heads a table of scenarios, and what its columns hold. */
import { toFailure } from '../../models/failure.js'
import { plainText } from '../claims/parse-amount.js'
import { refusal } from '../claims/reading.js'
import { isValue } from '../claims/sample.js'
import type { Cell, Row } from '../claims/types.js'
import { pathNamed } from './scenario.js'

const ID_NAMES = ['id', 'name', 'scenario']
export const ID = 'id'
/** A column that is passed over. */
const NOTE = '#'
const NOTE_HEADER = /^#|^(notes?|comments?|remarks?|description)$/i

/** The header is sought among this many rows. */
export const TOP_ROWS = 100

export const isPath = (column: string): boolean => ![ID, NOTE, ''].includes(column)

export const isComment = ({ cells }: Row): boolean => String(cells[0]).startsWith('#')

const isWide = ({ cells }: Row): boolean => cells.filter(Boolean).length > 1

/** pandas and R head their row numbers with an empty cell. */
function columnOf(cell: Cell, index: number, extra: readonly string[]): string | Error {
  const name = plainText(String(cell))
  if (name === '' || NOTE_HEADER.test(name)) return name === '' && index > 0 ? '' : NOTE
  try {
    const path = pathNamed(name, [...ID_NAMES, ...extra])
    return ID_NAMES.includes(path) ? ID : path
  } catch (error) {
    return refusal(
      `column ${index + 1} of the header: ${toFailure(error).message}. Start a header with # to pass over its column`,
    )
  }
}

export function columnsOf({ cells }: Row, extra: readonly string[]): string[] {
  const columns = cells.map((cell, i) => {
    const column = columnOf(cell, i, extra)
    if (column instanceof Error) throw column
    return column
  })
  const twice = columns.find((name, i) => name !== '' && name !== NOTE && columns.indexOf(name) < i)
  if (twice !== undefined) throw refusal(`two columns give ${twice}.`)
  return columns
}

/**
 * The row that names the most columns, of those down to the first scenario. Where none names a parameter,
 * the likeliest row is still given, so that its misspelling is reported and not the title.
 */
export function findHeader(rows: readonly Row[], extra: readonly string[]): Row | undefined {
  let best: { readonly row: Row; readonly score: number } | undefined
  for (const row of rows) {
    if (row.cells.some(isValue)) {
      // A title such as "Capital" may stand above a date, and so one name does not end the search.
      if (best && best.score >= 2) break
      continue
    }
    const columns = row.cells.map((cell, i) => columnOf(cell, i, extra))
    const names = columns.filter((column) => typeof column === 'string')
    const score = names.filter((name) => name === ID || isPath(name)).length + (isWide(row) ? 0.5 : 0)
    if (names.some(isPath) && score > (best?.score ?? 0)) best = { row, score }
  }
  return best?.row ?? rows.find(isWide) ?? rows[0]
}

/** A path holds no separator, so the header shows which one the text uses. */
export function separatorOf(text: string, extra: readonly string[]): string | undefined {
  if (/^"?sep=/i.test(text)) return undefined
  const lines = text.split(/[\r\n]+/, TOP_ROWS).filter((line) => /^(?!"?#).*\w/.test(line))
  const rows = lines.map((text, line) => ({ line, cells: text.replaceAll('"', '').split(/[\t;,|]/) }))
  const header = lines[findHeader(rows, extra)?.line ?? 0] ?? ''
  return ['\t', ';', ',', '|'].find((mark) => header.includes(mark)) ?? 'none'
}
