/** A table of scenarios, in delimited text or a workbook: a header of parameter paths, and one scenario a row. */
import { failure, toFailure } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import { decode, isZip } from '../claims/decode.js'
import { blamingFile, loadBytes } from '../claims/load-bytes.js'
import { parseAmount, plainText } from '../claims/parse-amount.js'
import { ClaimsRead, refusal } from '../claims/reading.js'
import { textTable } from '../claims/text-table.js'
import type { Cell, DecimalMark, ReadOptions, Row, Table } from '../claims/types.js'
import { parseText } from '../files/parse-text.js'
import { chooseSheet } from '../claims/choose.js'
import { pathNamed, type Scenario, type Scenarios } from './scenario.js'

export interface TableOptions extends Pick<ReadOptions, 'sheet' | 'encoding' | 'decimal'> {
  readonly warn: (warning: string) => void
}

const ID_NAMES = ['id', 'name', 'scenario']
const ID = 'id'
/** A column that is passed over. */
const NOTE = '#'
const NOTE_HEADER = /^#|^(notes?|comments?|remarks?|description)$/i

// What a cell of a scenario table means.
/** The number under each decimal mark, or NaN. It may be a percentage. */
export function numberIn(cell: Cell): Readonly<Record<DecimalMark, number>> {
  if (typeof cell === 'number' || !cell.endsWith('%')) return parseAmount(cell)
  const { point, comma } = parseAmount(cell.slice(0, -1).trim())
  const share = (percent: number): number => Number((percent / 100).toPrecision(15))
  return { point: share(point), comma: share(comma) }
}

/** The only mark under which a cell is a number, if there is one. */
function markShownBy(cell: Cell): DecimalMark | undefined {
  const { point, comma } = numberIn(cell)
  return Number.isNaN(point) === Number.isNaN(comma) ? undefined : Number.isNaN(comma) ? 'point' : 'comma'
}

/** `markFor` says how to read a number such as 1,500, or throws. */
async function valueIn(cell: Cell, markFor: (text: string) => DecimalMark): Promise<unknown> {
  const number = numberIn(cell)
  const text = plainText(String(cell))
  if (!Number.isNaN(number.point) || !Number.isNaN(number.comma))
    return number[number.point === number.comma ? 'point' : (markShownBy(cell) ?? markFor(text))]
  if (/^[[{]/.test(text)) return parseText(text)
  return text === 'null' ? null : text
}

async function sheetOf(bytes: Buffer, reading: ClaimsRead): Promise<Table> {
  const sheets = (await import('../claims/xlsx/open-workbook.js')).openWorkbook(bytes)
  if (reading.options.sheet !== undefined) return chooseSheet(sheets, reading)
  const filled = sheets.filter((sheet) => !sheet.isHidden && !rowsOf(sheet).next().done)
  if (filled.length === 1) return filled[0]
  throw refusal(
    `choose one of the sheets ${sheets.map(({ sheet }) => quote(sheet)).join(', ')} with --sheet.`,
  )
}

async function load(file: string, options: TableOptions): Promise<Table> {
  const bytes = await loadBytes(file)
  const reading = new ClaimsRead(options)
  if (isZip(bytes)) return sheetOf(bytes, reading)
  const text = decode(bytes, reading)
  for (const note of reading.record().notes) if (note.includes('guess')) options.warn(`${file}: ${note}`)
  // A path holds no separator, so the header shows which one the file uses.
  const header = /^(?!"?#).*\w.*/m.exec(text)?.[0] ?? ''
  const separator = /^"?sep=/i.test(text)
    ? undefined
    : (['\t', ';', ',', '|'].find((mark) => header.includes(mark)) ?? 'none')
  return textTable(text, new ClaimsRead({ separator }))
}

function* rowsOf(table: Table): Generator<Row> {
  let isBelowHeader = false
  for (const row of table.rows()) {
    // Below the header, "#1" with other cells beside it is an id, and #N/A is a fault to report.
    const [first, ...rest] = row.cells.map(String)
    const isComment = isBelowHeader
      ? /^#(\s|$)/.test(first) && rest.every((cell) => cell === '')
      : first.startsWith('#')
    if (isComment) continue
    isBelowHeader = true
    yield row
  }
}

/** pandas and R head their row numbers with an empty cell. */
function columnsOf({ cells }: Row, extra: readonly string[]): string[] {
  const columns = cells.map((cell, i) => {
    const name = plainText(String(cell))
    if (name === '' || NOTE_HEADER.test(name)) return name === '' && i > 0 ? '' : NOTE
    try {
      const path = pathNamed(name, [...ID_NAMES, ...extra])
      return ID_NAMES.includes(path) ? ID : path
    } catch (error) {
      throw refusal(
        `column ${i + 1} of the header: ${toFailure(error).message}. Start a header with # to pass over its column`,
      )
    }
  })
  const twice = columns.find((name, i) => name !== '' && name !== NOTE && columns.indexOf(name) < i)
  if (twice !== undefined) throw refusal(`two columns give ${twice}.`)
  return columns
}

async function read(file: string, options: TableOptions, extra: readonly string[]): Promise<Scenarios> {
  const table = await load(file, options)
  const [header] = rowsOf(table)
  if (!header) throw refusal('it is empty.')
  const columns = columnsOf(header, extra)
  const paths = columns.filter((name) => ![ID, NOTE, ''].includes(name))
  const body = function* (): Generator<Row> {
    for (const row of rowsOf(table)) if (row.line !== header.line) yield row
  }
  const shown = new Set<DecimalMark | undefined>()
  let count = 0
  for (const { cells } of body()) {
    count++
    cells.forEach((cell, i) => paths.includes(columns[i]) && shown.add(markShownBy(cell)))
  }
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
    const place = `${table.sheet === undefined ? 'line' : 'row'} ${line} of the table`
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
