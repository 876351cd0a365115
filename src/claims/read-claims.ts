import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import { type Failure, toFailure } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import { chooseAmount } from './choose-amount.js'
import { chooseDates } from './choose-date.js'
import { chooseMeaning } from './choose-meaning.js'
import { chooseSheets } from './choose-sheet.js'
import { described } from './columns.js'
import { expandCounts } from './counts.js'
import { type Column, findLayout } from './layout.js'
import { censor } from './limits.js'
import { type Claims, type Listing, readListing } from './listing.js'
import { blamingFile } from './load-bytes.js'
import { loadContent } from './load-table.js'
import { mergeRows, withoutNegatives } from './merge-rows.js'
import { ClaimsRead, refusal } from './reading.js'
import { readRowDates } from './row-dates.js'
import { type Stack, stackSheets } from './stack-sheets.js'
import { unstamped } from './stamps.js'
import { withoutStrays } from './strays.js'
import { textTable } from './text-table.js'
import { refuseLongTriangle, refuseWideTriangle } from './triangles.js'
import type { ClaimDates, ClaimsData, ReadOptions, Table } from './types.js'

export type { ClaimsData, ReadOptions } from './types.js'

async function loadListing(path: string, reading: ClaimsRead): Promise<Table | Stack> {
  const content = await loadContent(path, reading)
  if (typeof content === 'string') return textTable(content, reading)
  const sheets = chooseSheets(content, reading)
  return sheets.length === 1 ? sheets[0] : stackSheets(sheets, reading)
}

/** A claim has the earliest date of its rows. */
function datesOf(
  { rows, claimOf }: Claims,
  ofRows: ClaimDates,
  { lines }: Listing,
  reading: ClaimsRead,
): ClaimDates {
  const times = new Float64Array(rows.length).map((_, claim) => ofRows.times[rows[claim]])
  claimOf?.forEach((claim, row) => {
    if (claim >= 0 && (Number.isNaN(times[claim]) || ofRows.times[row] < times[claim]))
      times[claim] = ofRows.times[row]
  })
  const undated = Array.from(
    rows.filter((_, claim) => Number.isNaN(times[claim])),
    (row) => lines[row],
  )
  if (undated.length > 0)
    reading.warn(
      `${quote(ofRows.column)} has no date on ${reading.list(undated)}, only a blank or a placeholder. Such a claim counts, and the others give the period.`,
    )
  const dates = withoutStrays({ ...ofRows, times }, (claim) => lines[rows[claim]], reading)
  // A stray may have hidden that all the other dates are stamps.
  return dates.times === times ? dates : unstamped(dates, reading)
}

/** Names that differ only in case are one line. */
function linesOf(
  { rows }: Claims,
  listing: Listing,
  by: Column,
  reading: ClaimsRead,
): NonNullable<ClaimsData['lines']> {
  const cells = listing.cellsOf(by)
  const names: string[] = []
  const places = new Map<string, number>()
  const of = rows.map((row) => {
    const name = String(cells[row])
    if (name === '')
      throw refusal(
        `${reading.at(listing.lines[row])} has no ${quote(by.name)}. With ${reading.option('by')}, every claim needs one.`,
      )
    const place = places.get(name.toLowerCase()) ?? names.push(name) - 1
    places.set(name.toLowerCase(), place)
    return place
  })
  reading.note(`Lines: ${described(by)}.`)
  return { names, of }
}

/** The claims in a table, whatever kind of file it came from. */
function readTable(table: Table | Stack, reading: ClaimsRead): ClaimsData {
  const layout = findLayout(table)
  const { columns } = layout
  if (layout.width === 0 && reading.options.amount === undefined)
    throw refusal('it holds no claims: no row has a number or a date in it.')
  refuseWideTriangle(table, layout, reading)
  const amount = chooseAmount(columns, reading)
  const meaning = chooseMeaning(columns, amount, reading)
  if (!meaning.claimId) refuseLongTriangle(table, layout, amount, reading)
  const dating = chooseDates(columns, amount, reading)
  reading.note(`Amounts: ${described(amount)}.`)

  const wanted = new Set<unknown>([
    dating?.main,
    dating?.year,
    ...Object.values({ ...dating?.parts, ...meaning }),
  ])
  if ('requireEverywhere' in table)
    for (const column of [amount, dating?.main, meaning.count, meaning.by])
      if (column) table.requireEverywhere(column)
  const listing = readListing(
    table,
    layout,
    amount,
    columns.filter((column) => wanted.has(column)),
    reading,
  )
  const written = dating && readRowDates(dating, listing, reading)
  const rowDates = written && unstamped(written, reading)

  const context = { columns, amount, meaning }
  const merged = withoutNegatives(mergeRows(listing, context, reading), listing, meaning, reading)
  const claims = expandCounts(merged, listing, rowDates, context, reading)
  if (claims.amounts.length === 0)
    throw refusal(`it holds no claims: every row of ${described(amount)} is left out.`)
  const dates = rowDates && datesOf(claims, rowDates, listing, reading)
  return {
    ...censor(claims, listing, meaning, reading),
    amountColumn: amount.name,
    ...(dates?.times.some(Number.isFinite) && { dates }),
    ...(meaning.by && { lines: linesOf(claims, listing, meaning.by, reading) }),
    ...(table.sheet !== undefined && { sheet: table.sheet }),
    ...reading.record(),
  }
}

/** Reads the claims in a CSV, TSV or .xlsx file, or on standard input if `path` is `-`. */
export const readClaims = (path: string, options: ReadOptions = {}): TaskEither<Failure, ClaimsData> =>
  tryCatch(() => {
    const reading = new ClaimsRead(options)
    return loadListing(path, reading)
      .then((table) => readTable(table, reading))
      .catch(blamingFile(path))
  }, toFailure)
