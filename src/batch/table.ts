/** A table of scenarios, in delimited text or a workbook: a header of parameter paths, and one scenario a row. */
import { failure, toFailure } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import { chooseSheet } from '../claims/choose-sheet.js'
import { blamingFile } from '../claims/load-bytes.js'
import { loadTable } from '../claims/load-table.js'
import { ClaimsRead, refusal } from '../claims/reading.js'
import { firstRows } from '../claims/sample.js'
import { textTable } from '../claims/text-table.js'
import type { DecimalMark, ReadOptions, Row, Sheet, Table } from '../claims/types.js'
import { markShownBy, valueIn } from './cells.js'
import { columnsOf, findHeader, ID, isComment, isPath, separatorOf, TOP_ROWS } from './header.js'
import type { Scenario, Scenarios } from './scenario.js'
import { totalsTest } from './total-rows.js'

export interface TableOptions extends Pick<ReadOptions, 'sheet' | 'encoding' | 'decimal'> {
  readonly warn: (warning: string) => void
}

function* uncommented(table: Table): Generator<Row> {
  for (const row of table.rows()) if (!isComment(row)) yield row
}

function sheetOf(sheets: readonly Sheet[], sheet: string | undefined): Table {
  if (sheet !== undefined) return chooseSheet(sheets, new ClaimsRead({ sheet }))
  const filled = sheets.filter((sheet) => !sheet.isHidden && !uncommented(sheet).next().done)
  if (filled.length === 1) return filled[0]
  throw refusal(
    `choose one of the sheets ${sheets.map(({ sheet }) => quote(sheet)).join(', ')} with --sheet.`,
  )
}

/** Below the header, "#1" with other cells beside it is an id, and #N/A is a fault to report. */
const isRemark = ({ cells: [first, ...rest] }: Row): boolean =>
  /^#(\s|$)/.test(String(first)) && rest.every((cell) => cell === '')

async function read(file: string, options: TableOptions, extra: readonly string[]): Promise<Scenarios> {
  const reading = new ClaimsRead({ encoding: options.encoding })
  const table = await loadTable(file, reading, {
    sheet: (sheets) => sheetOf(sheets, options.sheet),
    text: (text) => textTable(text, new ClaimsRead({ separator: separatorOf(text, extra) })),
  })
  if (table.sheet !== undefined) reading.unit = 'row'
  const top = firstRows(uncommented(table), TOP_ROWS)
  const header = findHeader(top, extra)
  if (!header) throw refusal('it is empty.')
  for (const { line } of top) if (line < header.line) reading.leaveOut(line, 'above the header', true)
  const columns = columnsOf(header, extra)
  const paths = columns.filter(isPath)
  const totals = new Set<number>()
  const body = function* (): Generator<Row> {
    for (const row of table.rows())
      if (row.line > header.line && !isRemark(row) && !totals.has(row.line)) yield row
  }
  const isTotal = totalsTest(columns)
  const shown = new Set<DecimalMark | undefined>()
  let count = 0
  for (const row of body()) {
    if (isTotal(row)) {
      totals.add(row.line)
      reading.leaveOut(row.line, 'a totals row. To run it as a scenario, give it another name', true)
      continue
    }
    count++
    row.cells.forEach((cell, i) => paths.includes(columns[i]) && shown.add(markShownBy(cell)))
  }
  const { notes, warnings } = reading.record()
  for (const warning of [...notes.filter((note) => note.includes('guess')), ...warnings])
    options.warn(`${file}: ${warning}`)
  shown.delete(undefined)
  if (count === 0 || paths.length === 0)
    throw refusal('it needs a header of parameter paths, and a row below it.')

  const markFor = (text: string): DecimalMark => {
    const mark = options.decimal ?? (shown.size === 1 ? [...shown][0] : undefined)
    if (mark !== undefined) return mark
    if (shown.size === 0 && table.separator === ',' && !text.includes(',')) return 'point'
    throw refusal(`${quote(text)} reads two ways. Set --decimal to point or comma`)
  }
  const named = columns.findLastIndex((name) => name !== '') + 1

  async function scenarioIn({ line, cells }: Row): Promise<Scenario> {
    const id = String(cells[columns.indexOf(ID)] ?? '') || undefined
    const place = `${reading.at(line)} of the table`
    const set: Record<string, unknown> = {}
    const faulty = (message: string): Scenario => ({ id, place, set, fault: failure('input', message) })
    // A separator too many or too few would move every later value to another parameter.
    if (
      (cells.length < named && table.sheet === undefined) ||
      cells.some((cell, i) => cell !== '' && !columns[i])
    )
      return faulty(`expected ${named} cells, one under each header; found ${cells.length}`)
    for (const [i, cell] of cells.entries()) {
      if (cell === '' || !paths.includes(columns[i])) continue
      try {
        set[columns[i]] = await valueIn(cell, markFor)
      } catch (error) {
        return faulty(`${columns[i]}: ${toFailure(error).message}`)
      }
    }
    return { id, place, set }
  }

  return {
    paths,
    count,
    each: async function* () {
      for (const row of body()) yield await scenarioIn(row)
    },
  }
}

/** `extra` are the columns that may stand beside the paths. A bad row becomes a scenario with a fault. */
export const readScenarios = (
  file: string,
  options: TableOptions,
  extra: readonly string[],
): Promise<Scenarios> => read(file, options, extra).catch(blamingFile(file))
