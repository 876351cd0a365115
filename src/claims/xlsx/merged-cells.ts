/** A workbook keeps the value of merged cells in the first of them only. */
import type { Cell, Row } from '../types.js'
import { attribute, columnIndex, elements } from './xml.js'

interface Merge {
  readonly column: number
  readonly top: number
  readonly bottom: number
}

/** The merges that span rows, from the top. They are listed after the cells. */
export function mergesOf(xml: Buffer): Merge[] {
  const tail = xml.toString('utf8', Math.max(0, xml.lastIndexOf('sheetData')))
  return [...elements(tail, 'mergeCell')]
    .flatMap((element) => {
      const [, letters, top, bottom] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(attribute(element, 'ref')) ?? []
      return +bottom > +top ? [{ column: columnIndex(letters), top: +top, bottom: +bottom }] : []
    })
    .sort((a, b) => a.top - b.top)
}

/** Gives each row the values of the merged cells that reach down into it. */
export function* filledDown(rows: Iterable<Row>, merges: readonly Merge[]): Generator<Row> {
  let open: (Merge & { readonly value: Cell })[] = []
  let next = 0
  for (const row of rows) {
    open = open.filter(({ bottom }) => bottom >= row.line)
    const cells = [...row.cells]
    for (const { column, value } of open) {
      while (cells.length < column) cells.push('')
      cells[column] = value
    }
    yield open.length === 0 ? row : { ...row, cells, merged: open.map(({ column }) => column) }
    for (; next < merges.length && merges[next].top <= row.line; next++) {
      const value = row.cells[merges[next].column] ?? ''
      if (merges[next].top === row.line && value !== '') open.push({ ...merges[next], value })
    }
  }
}
