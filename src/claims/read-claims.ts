import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import { type Failure, failure, toFailure } from '../../models/failure.js'
import { chooseSheet } from './choose-sheet.js'
import { decode, startsWith } from './decode.js'
import { loadBytes } from './load-bytes.js'
import { readTable } from './read-table.js'
import { ClaimsRead, refusal } from './reading.js'
import { textTable } from './text-table.js'
import type { ClaimsData, ReadOptions, Table } from './types.js'

export type { ClaimsData, ReadOptions } from './types.js'

const ZIP_SIGNATURE = '504b0304'

/** The content decides the format, since pipes have no extension and exports often have the wrong one. */
async function loadTable(path: string, reading: ClaimsRead): Promise<Table> {
  const bytes = await loadBytes(path)
  if (startsWith(bytes, ZIP_SIGNATURE)) {
    // Loaded here, so that reading a CSV file does not pay for it.
    const { openWorkbook } = await import('./xlsx/open-workbook.js')
    return chooseSheet(openWorkbook(bytes), reading)
  }
  const text = decode(bytes, reading)
  if (reading.options.sheet !== undefined)
    throw refusal(`it is a text file, so ${reading.option('sheet')} does not apply.`)
  return textTable(text, reading)
}

/** Reads the claims in a CSV, TSV or .xlsx file, or on standard input if `path` is `-`. */
export const readClaims = (path: string, options: ReadOptions = {}): TaskEither<Failure, ClaimsData> =>
  tryCatch(
    async () => {
      const reading = new ClaimsRead(options)
      return readTable(await loadTable(path, reading), reading)
    },
    (thrown) => {
      const { kind, message } = toFailure(thrown)
      return failure(kind, `${path === '-' ? 'standard input' : path}: ${message}`)
    },
  )
