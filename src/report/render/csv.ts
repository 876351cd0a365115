/** A report's figures, one a row, each named by its path in the JSON. */
import { isMapping } from '../../../models/codecs/combinators.js'
import type { ProfilePoint } from '../../api/profiles.js'

const HEADER = ['figure', 'value', 'standardError', 'low', 'high']
/** A longer list, such as the claims of an empirical law, is data and not a figure. */
const LONGEST_LIST = 200

export function cell(entry: unknown): string {
  if (typeof entry !== 'string')
    return entry === undefined || entry === null || entry === Infinity ? '' : String(entry)
  // A spreadsheet runs a cell that starts like a formula, even in quotes.
  return `"${entry.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`
}

function rows(entry: unknown, path: string): unknown[][] {
  if (Array.isArray(entry) && entry.length > LONGEST_LIST) return [[`${path}.length`, entry.length]]
  if (typeof entry !== 'object' || entry === null) return entry === undefined ? [] : [[path, entry]]
  const within = (rest: object): unknown[][] =>
    Object.entries(rest).flatMap(([key, child]) => rows(child, path ? `${path}.${key}` : key))
  if (!isMapping(entry) || !Array.isArray(entry.interval)) return within(entry)
  const { value, standardError, interval, ...rest } = entry
  return [[path, value, standardError, ...interval], ...within(rest)]
}

const line = (row: readonly unknown[]): string => `${HEADER.map((_, i) => cell(row[i])).join(',')}\r\n`

/** With a byte-order mark, which Excel needs to read UTF-8. */
export const csv = (figures: object): string => `\ufeff${[HEADER, ...rows(figures, '')].map(line).join('')}`

/** A curve's points, one a row. `name` heads their places. */
export const pointsCsv = (name: string, points: readonly ProfilePoint[]): string =>
  `\ufeff${[[name, ...HEADER.slice(1)], ...points.map(({ at, value, standardError, interval }) => [at, value, standardError, ...interval])].map(line).join('')}`
