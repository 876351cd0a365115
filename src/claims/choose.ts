/** Which columns hold the amounts and the dates, and which sheet holds those. */
import { quote, unknownName } from '../../models/wording.js'
import { type Column, findLayout } from './layout.js'
import { isDate } from './parse-date.js'
import { type ClaimsRead, refusal } from './reading.js'
import { countsUp, isYear } from './sample.js'
import type { Cell, Sheet } from './types.js'
import { dateRank, fold, isClaimsSheet, isSideSheet } from './vocabulary.js'

const LONGEST_LIST = 12

function listed(columns: readonly Column[]): string {
  const names = columns
    .slice(0, LONGEST_LIST)
    .map(({ header, name }) => (header === '' ? name : quote(header)))
  return names.join(', ') + (columns.length > LONGEST_LIST ? ', …' : '')
}

const most = ({ sample }: Column, test: (cell: Cell) => boolean): boolean =>
  sample.filter(test).length > 0.8 * sample.length

/** The columns that a user's word names: by exact header, by header however spelt, or by number. */
export function columnsNamed(columns: readonly Column[], wanted: string): readonly Column[] {
  const squeeze = (text: string): string => fold(text).replaceAll(' ', '')
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === wanted.trim(),
    ({ index }) => String(index + 1) === wanted.trim(),
    ({ name }) => squeeze(name) !== '' && squeeze(name) === squeeze(wanted),
  ]
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? []
}

function statedColumn(columns: readonly Column[], wanted: string, option: string): Column {
  const found = columnsNamed(columns, wanted)
  if (found.length === 1) return found[0]
  const numbers = found.map(({ index }) => index + 1).join(' or ')
  if (found.length > 1)
    throw refusal(`several columns are called ${quote(wanted)}. Set ${option} to ${numbers}.`)
  const names = columns.map(({ name }) => quote(name).slice(1, -1))
  throw refusal(`${option}: ${unknownName('column', wanted, names)}`)
}

const isWhole = (cell: Cell): boolean => /^\d+$/.test(String(cell))
const isCompactDate = (cell: Cell): boolean => /^(19|20)\d{6}$/.test(String(cell)) && isDate(cell)

function holdsDates(column: Column): boolean {
  const { kind, role } = column
  if (kind === 'date') return true
  if (kind !== 'number') return false
  if (role === 'year') return most(column, isDate)
  // Under "Month" or "Day", small numbers are not two-digit years.
  if (role === 'date') return most(column, (cell) => String(cell).length >= 4 && isDate(cell))
  return (
    role === 'unknown' &&
    (most(column, isCompactDate) ||
      (most(column, isYear) && !(column.sample.length > 50 && countsUp(column.sample))))
  )
}

/** Distinct whole numbers of one length, beside amounts with cents. */
function holdsReferences({ sample }: Column, othersHaveCents: boolean): boolean {
  const length = String(sample[0]).length
  const isUniform = sample.every((cell) => isWhole(cell) && String(cell).length === length)
  return (
    othersHaveCents &&
    isUniform &&
    length >= 4 &&
    sample.length >= 5 &&
    new Set(sample).size === sample.length
  )
}

/** The columns that could hold the amounts, keeping only the most likely sort. */
export function amountCandidates(columns: readonly Column[]): readonly Column[] {
  const numeric = columns.filter(({ kind }) => kind === 'number')
  const named = numeric.filter(({ role }) => role === 'amount')
  if (named.length > 0) return named
  const open = numeric.filter(({ role }) => role === 'claim' || role === 'unknown')

  // Amounts that are missing or mostly fail to parse must not hand the choice to some other column.
  const damaged = columns.filter(
    (column) =>
      column.role === 'amount' &&
      (column.kind === 'empty' ||
        (column.kind === 'text' && most(column, (cell) => /^\W*\d/.test(String(cell))))),
  )
  if (damaged.length > 0) return damaged
  if (columns.length === 1)
    return numeric.filter(
      (column) => column.role === 'unknown' || (column.role !== 'other' && !holdsDates(column)),
    )
  const rest = open.filter((column) => !countsUp(column.sample) && !holdsDates(column))
  const withCents = rest.filter(({ sample }) => !sample.every(isWhole))
  if (withCents.length === 1 && withCents[0].role === 'claim') return withCents
  const hasHeaders = rest.some(({ header }) => header !== '')
  return rest.filter(
    (column) =>
      !holdsReferences(column, withCents.length > 0) &&
      (rest.length === 1 || !hasHeaders || column.header !== ''),
  )
}

/** A column that is taken only for want of another may hold something else. */
function warnOfDoubt(column: Column, columns: readonly Column[], reading: ClaimsRead): void {
  if (column.role === 'amount') return
  if (
    holdsReferences(column, true) &&
    column.sample.every((cell, i) => i === 0 || +cell > +column.sample[i - 1])
  )
    reading.warn(`Check that ${listed([column])} holds amounts: its numbers rise like claim numbers.`)
  if (columns.length === 1 && column.header === '' && column.sample[0] === '0')
    reading.warn('The 0 at the top is read as a claim. If it is a header, give the column a name.')
}

export function chooseAmount(columns: readonly Column[], reading: ClaimsRead): Column {
  const { amount, date } = reading.options
  const option = reading.option('amount')
  if (amount !== undefined) return statedColumn(columns, amount, option)
  const dated = date === undefined ? [] : columnsNamed(columns, date)
  const candidates = amountCandidates(columns).filter((column) => !dated.includes(column))
  if (candidates.length === 1) {
    warnOfDoubt(candidates[0], columns, reading)
    return candidates[0]
  }
  // Reading a column that is named for amounts gives a better message than not finding one.
  const named = columns.filter(({ role }) => role === 'amount')
  if (candidates.length === 0 && named.length === 1) return named[0]
  throw refusal(
    candidates.length === 0
      ? `no column looks like claim amounts among ${listed(columns)}. Name one with ${option}.`
      : `several columns could hold the claim amounts: ${listed(candidates)}. Choose one with ${option}.`,
  )
}

/** A full date beats a year, and then the date of the loss beats that of its report or payment. */
function bestDates(columns: readonly Column[]): readonly Column[] {
  const score = (column: Column): number => {
    const isFull = column.kind === 'date' || !most(column, (cell) => isYear(cell) || String(cell).length <= 2)
    const rank = dateRank(column.header)
    return (column.isDense ? 100 : 0) + (rank > 1 ? 10 : 0) + (isFull ? 5 : 0) + rank
  }
  const top = Math.max(...columns.map(score))
  return columns.filter((column) => score(column) === top)
}

export function chooseDate(
  columns: readonly Column[],
  amount: Column,
  reading: ClaimsRead,
): Column | undefined {
  const { date, dates } = reading.options
  const option = reading.option('date')
  if (dates === false) return undefined
  if (date !== undefined) {
    const column = statedColumn(columns, date, option)
    if (column === amount) throw refusal(`${option} names ${listed([amount])}, which holds the amounts.`)
    return column
  }
  const others = columns.filter((column) => column !== amount)
  const best = bestDates(others.filter((column) => holdsDates(column) && dateRank(column.header) > 0))
  if (best.length > 1)
    throw refusal(`several columns could date the claims: ${listed(best)}. Choose one with ${option}.`)
  const passedOver = others.filter(
    (column) => holdsDates(column) || column.role === 'date' || column.role === 'year',
  )
  if (best.length === 0 && passedOver.length > 0)
    reading.warn(
      `Dates are not used: ${listed(passedOver)} did not read as dates of claims. ${option} names the column.`,
    )
  return best[0]
}

function statedSheet(sheets: readonly Sheet[], wanted: string, reading: ClaimsRead): Sheet {
  const found =
    sheets.find(({ sheet }) => sheet.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
    sheets.find((_, index) => String(index + 1) === wanted.trim())
  if (found) return found
  const names = sheets.map(({ sheet }) => sheet)
  throw refusal(`${reading.option('sheet')}: ${unknownName('sheet', wanted, names)}`)
}

function findSheet(sheets: readonly Sheet[], reading: ClaimsRead): Sheet {
  if (sheets.length === 1) return sheets[0]
  const { amount } = reading.options
  const option = reading.option('sheet')
  const named = (some: readonly Sheet[]): string => some.map(({ sheet }) => quote(sheet)).join(', ')
  const withAmounts = sheets.filter((sheet) => {
    const { columns } = findLayout(sheet)
    return (amount === undefined ? amountCandidates(columns) : columnsNamed(columns, amount)).some(
      ({ kind }) => kind !== 'empty',
    )
  })
  if (withAmounts.length === 1 && !isSideSheet(withAmounts[0].sheet)) return withAmounts[0]
  if (withAmounts.length === 0) {
    const sought = amount === undefined ? 'of claim amounts' : quote(amount)
    throw refusal(`none of the sheets ${named(sheets)} has a column ${sought}. Choose one with ${option}.`)
  }
  const main = withAmounts.filter(({ sheet }) => withAmounts.length === 1 || !isSideSheet(sheet))
  const best = main.length === 1 ? main : main.filter(({ sheet }) => isClaimsSheet(sheet))
  if (best.length !== 1)
    throw refusal(`several sheets could hold the claims: ${named(withAmounts)}. Choose one with ${option}.`)
  const rest = sheets.filter((sheet) => sheet !== best[0])
  reading.warn(`Read sheet ${named(best)}, and not ${named(rest)}. ${option} chooses another.`)
  return best[0]
}

/** The sheet of an .xlsx workbook that holds the claims. */
export function chooseSheet(sheets: readonly Sheet[], reading: ClaimsRead): Sheet {
  const visible = sheets.filter(({ isHidden }) => !isHidden)
  const wanted = reading.options.sheet
  const table = wanted === undefined ? findSheet(visible, reading) : statedSheet(sheets, wanted, reading)
  reading.unit = 'row'
  reading.note(`Sheet: ${quote(table.sheet)}.`)
  return table
}
