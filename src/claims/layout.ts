import { isMissing } from './parse-amount.js'
import { isPlaceholder } from './placeholders.js'
import { commonest, countsUp, firstRows, type Kind, kindOf } from './sample.js'
import type { Cell, Row, Table } from './types.js'
import { type Role, roleOf } from './vocabulary.js'

const SAMPLE_ROWS = 300
const LONGEST_PREAMBLE = 50

export interface Column {
  readonly index: number
  /** `''` if it has none. */
  readonly header: string
  /** The header, or else such as "column 2". */
  readonly name: string
  readonly role: Role
  /** The kind of most of its filled cells. */
  readonly kind: Kind
  /** Whether most rows fill it. */
  readonly isDense: boolean
  /** Its first cells of that kind. */
  readonly sample: readonly Cell[]
}

export interface Layout {
  readonly header: Row | undefined
  /** Lines before this one hold titles and the header. */
  readonly firstLine: number
  /** How many cells most rows have. */
  readonly width: number
  readonly columns: readonly Column[]
}

interface TypedRow extends Row {
  readonly kinds: readonly Kind[]
}

const isValueKind = (kind: Kind): boolean => kind === 'number' || kind === 'date'
const holdsValue = (row: TypedRow): boolean => row.kinds.some(isValueKind)

function describe(rows: readonly TypedRow[], index: number, header: string): Column {
  const filled = rows.filter(
    ({ cells, kinds }) => !(kinds[index] === 'text' ? isPlaceholder : isMissing)(cells[index] ?? ''),
  )
  const kinds = filled.map((row) => row.kinds[index])
  const values = kinds.filter(isValueKind)
  const kind = commonest(2 * values.length >= kinds.length ? values : kinds) ?? 'empty'
  return {
    index,
    header,
    name: header === '' ? `column ${index + 1}` : header,
    role: roleOf(header),
    kind,
    isDense: 2 * filled.length > rows.length,
    sample: filled.filter((row) => row.kinds[index] === kind).map(({ cells }) => cells[index]),
  }
}

/** pandas numbers the columns that have no names: `0,1` or, with an index, `,0`. */
function isNumberedHeader({ cells }: Row): boolean {
  const names = cells[0] === '' ? cells.slice(1) : cells
  return cells.length > 1 && names.every((cell, i) => String(cell) === String(i))
}

/** How much a row looks like the header of these columns; 0 if it cannot be. */
function headerScore(row: TypedRow, columns: readonly Column[]): number {
  if (isNumberedHeader(row)) return 1
  const text = (index: number): string => String(row.cells[index] ?? '')
  // A first claim with a slip in it, such as "12O.5", is no header.
  const isName = ({ index }: Column): boolean =>
    row.kinds[index] === 'text' && !isMissing(text(index)) && !/^\W*\d\S*$/.test(text(index))
  const valued = columns.filter(({ kind, isDense }) => isDense && isValueKind(kind))
  const named = valued.filter(isName)
  const known = named.filter(({ index }) => roleOf(text(index)) !== 'unknown')
  if (named.length === 0 || (known.length === 0 && valued.some(({ index }) => isValueKind(row.kinds[index]))))
    return 0
  if (holdsValue(row) && named.length < Math.min(2, valued.length + 1)) return 0
  const isTitle =
    columns.length > 1 && row.cells.filter((cell) => cell !== '').length === 1 && known.length === 0
  return isTitle || (columns.length > 1 && row.cells.length === 1)
    ? 0
    : columns.filter(isName).length + known.length / 2
}

/** The row that heads the claims: the best above the first of them, or failing that a clear one below. */
function findHeader(rows: readonly TypedRow[], columns: readonly Column[]): TypedRow | undefined {
  const valued = columns.filter(({ kind, isDense }) => isDense && isValueKind(kind))
  const fits = (row: TypedRow): boolean =>
    !isNumberedHeader(row) &&
    2 * valued.filter(({ index, kind }) => row.kinds[index] === kind).length > valued.length
  const firstClaim = Math.max(0, rows.findIndex(fits))
  const scored = rows
    .slice(0, firstClaim + LONGEST_PREAMBLE)
    .map((row) => ({ row, score: headerScore(row, columns) }))
  const above = scored.slice(0, firstClaim)
  const top = Math.max(0, ...above.map(({ score }) => score))
  // Facts such as "Year;2021" over the table look like claims, but a header follows them.
  const below = scored
    .slice(firstClaim, Math.min(firstClaim + 10, rows.length / 2))
    .find(({ row, score }) => score > Math.max(top, 2) && !holdsValue(row))
  return (below ?? above.findLast(({ score }) => score > 0 && score === top))?.row
}

/** R writes no header cell over its row numbers. */
function headerCells(header: Row | undefined, body: readonly Row[], width: number): string[] {
  const names = header?.cells.map((cell) => String(cell).replace(/\s+/g, ' ')) ?? []
  if (header && isNumberedHeader(header)) return names.map(() => '')
  const numbers = body.map(({ cells }) => cells[0])
  const hasRowNumbers = numbers[0] === '1' && countsUp(numbers) && roleOf(names[0] ?? '') !== 'other'
  return header && names.length === width - 1 && hasRowNumbers ? ['', ...names] : names
}

/** Where the claims start and what each column holds, judged from the first rows. */
export function findLayout(table: Table): Layout {
  const rows = firstRows(table.rows(), SAMPLE_ROWS).map((row) => ({ ...row, kinds: row.cells.map(kindOf) }))
  const valued = rows.filter(holdsValue)
  const usualWidth = (some: readonly Row[]): number =>
    commonest(some.map(({ cells }) => cells.length).reverse()) ?? 0
  const unnamed = Array.from({ length: usualWidth(valued) }, (_, index) => describe(valued, index, ''))
  const header = valued.length === 0 ? rows[0] : findHeader(rows, unnamed)
  const couldBeClaim = (row: TypedRow): boolean =>
    unnamed.some(
      ({ index, kind }) =>
        isValueKind(kind) && (row.kinds[index] === kind || /^\W*\d\S*$/.test(String(row.cells[index]))),
    )
  const firstLine = header ? header.line + 1 : (rows.find(couldBeClaim)?.line ?? 1)
  const body = valued.filter(({ line }) => line >= firstLine)
  const width = usualWidth(body)
  const names = headerCells(header, body, width)
  // Cells in a worksheet cannot slip sideways, so a column there needs no header to count.
  const widest = Math.max(names.length, ...body.map(({ cells }) => cells.length))
  const count = table.sheet !== undefined ? widest : header ? names.length : width
  const columns = Array.from({ length: count }, (_, index) => describe(body, index, names[index] ?? ''))
  return { header, firstLine, width, columns }
}
