/** Several sheets as one table, their columns matched by header. */
import { quote } from '../../models/wording.js'
import { holdsDates, listed } from './columns.js'
import { type Column, findLayout, type Layout } from './layout.js'
import { type ClaimsRead, refusal, ROWS_IN_A_SHEET } from './reading.js'
import { isYear } from './sample.js'
import type { Row, Sheet, Table } from './types.js'
import { fold } from './vocabulary.js'

/** The header of a column that holds each row's sheet. */
const SHEET = 'Sheet'

export interface Stack extends Table {
  /** Refuses a column that some sheet lacks. */
  readonly requireEverywhere: (column: Column) => void
}

/** A header that a sheet repeats is told apart by its turn. */
const keysOf = ({ columns }: Layout): string[] =>
  columns.map(
    ({ name }, i) =>
      `${fold(name)}:${columns.slice(0, i).filter((other) => fold(other.name) === fold(name)).length}`,
  )

export function stackSheets(sheets: readonly Sheet[], reading: ClaimsRead): Stack {
  const layouts = sheets.map(findLayout)
  const ownKeys = layouts.map(keysOf)
  const headers = new Map(
    ownKeys.flatMap((keys, s) => keys.map((key, i) => [key, layouts[s].columns[i].header] as const)),
  )
  const places = ownKeys.map((keys) => [...headers.keys()].map((key) => keys.indexOf(key)))
  const isDatedByName =
    sheets.every(({ sheet }) => isYear(sheet)) && !layouts.some(({ columns }) => columns.some(holdsDates))
  const isNamed = isDatedByName || fold(reading.options.by ?? '') === fold(SHEET)
  reading.sheets = sheets.map(({ sheet }) => sheet)

  function* rows(): Generator<Row> {
    if (layouts.some(({ header }) => header))
      yield { line: 0, cells: [...headers.values(), ...(isNamed ? [SHEET] : [])] }
    for (const [s, sheet] of sheets.entries())
      for (const { line, cells, currencies, merged } of sheet.rows()) {
        if (line < layouts[s].firstLine) continue
        yield {
          line: s * ROWS_IN_A_SHEET + line,
          cells: [...places[s].map((place) => cells[place] ?? ''), ...(isNamed ? [sheet.sheet] : [])],
          ...(currencies && { currencies: places[s].map((place) => currencies[place]) }),
          ...(merged && { merged: merged.map((column) => places[s].indexOf(column)) }),
        }
      }
  }
  return {
    rows,
    sheet: reading.sheets.join(', '),
    dayOffset: sheets[0].dayOffset ?? 0,
    requireEverywhere: (column) => {
      const lacking = sheets.find((_, s) => places[s][column.index] === -1)
      if (lacking)
        throw refusal(
          `sheet ${quote(lacking.sheet)} lacks ${listed([column])}. Give the sheets the same headers.`,
        )
    },
  }
}
