/** A file as rows of cells, for listings of claims and tables of scenarios alike. */
import { chooseSheet } from './choose-sheet.js'
import { decode, isZip } from './decode.js'
import { loadBytes } from './load-bytes.js'
import { type ClaimsRead, refusal } from './reading.js'
import { textTable } from './text-table.js'
import type { Sheet, Table } from './types.js'

/** What depends on the sort of table. The defaults suit a listing of claims. */
export interface TableChoices {
  readonly sheet?: (sheets: readonly Sheet[], reading: ClaimsRead) => Table
  readonly text?: (text: string, reading: ClaimsRead) => Table
}

/** The content decides the format, since pipes have no extension and exports often have the wrong one. */
export async function loadContent(path: string, reading: ClaimsRead): Promise<string | Sheet[]> {
  const bytes = await loadBytes(path)
  // Loaded here, so that reading a CSV file does not pay for it.
  if (isZip(bytes)) return (await import('./xlsx/open-workbook.js')).openWorkbook(bytes)
  const text = decode(bytes, reading)
  if (reading.options.sheet !== undefined)
    throw refusal(`it is a text file, so ${reading.option('sheet')} does not apply.`)
  return text
}

/**
 * Merged cells are filled down. A formula that was never calculated is text, which `isUncalculated`
 * tells, so that it is refused only where it is used.
 */
export async function loadTable(
  path: string,
  reading: ClaimsRead,
  { sheet = chooseSheet, text = textTable }: TableChoices = {},
): Promise<Table> {
  const content = await loadContent(path, reading)
  return typeof content === 'string' ? text(content, reading) : sheet(content, reading)
}
