/** Which column holds the claim amounts. */
import {
  columnsNamed,
  holdsDates,
  holdsReferences,
  isWhole,
  listed,
  most,
  rises,
  statedColumn,
} from './columns.js'
import { namesBand, namesClaimAlone, namesLoss, namesPaid } from './headers.js'
import type { Column } from './layout.js'
import { type ClaimsRead, refusal } from './reading.js'
import { countsUp } from './sample.js'
import { isReserve } from './vocabulary.js'

/** Whole numbers that all have fewer digits are more often counts or codes than money. */
const DIGITS_OF_MONEY = 3

const hasCents = ({ sample }: Column): boolean => sample.some((cell) => !/^\d+(?:[.,]0)?$/.test(String(cell)))

/** References rise or have one length; amounts do neither. */
export function holdsMoney(column: Column): boolean {
  const lengths = column.sample.map((cell) => String(cell).length)
  const isScattered = !rises(column) && new Set(lengths).size > 1 && Math.max(...lengths) >= DIGITS_OF_MONEY
  return column.kind === 'number' && (hasCents(column) || isScattered)
}

/** The columns named for amounts, with those that have as good a right. */
function withRivals(named: readonly Column[], numeric: readonly Column[]): readonly Column[] {
  // What is paid is not the whole of a claim that still has a reserve.
  const isPaidOnly = named.every(({ header }) => namesPaid(header))
  const isVague = !named.some(({ header }) => namesLoss(header))
  return numeric.filter(
    (column) =>
      named.includes(column) ||
      (isPaidOnly && column.role === 'side' && isReserve(column.header)) ||
      (column.role === 'claim' &&
        namesClaimAlone(column.header) &&
        (isVague ? holdsMoney : hasCents)(column)),
  )
}

/** The columns that could hold the amounts, keeping only the most likely sort. */
export function amountCandidates(columns: readonly Column[]): readonly Column[] {
  const numeric = columns.filter(({ kind }) => kind === 'number')
  const named = numeric.filter(({ role }) => role === 'amount')
  if (named.length > 0) return withRivals(named, numeric)
  const unnamed = unnamedCandidates(columns)
  const side = numeric.filter(({ role }) => role === 'side')
  if (side.length === 0 || unnamed.some(({ role }) => role === 'amount')) return unnamed
  const claims = unnamed.filter(
    (column) => column.role === 'claim' && namesClaimAlone(column.header) && holdsMoney(column),
  )
  return claims.length > 0
    ? claims
    : numeric.filter((column) => unnamed.includes(column) || side.includes(column))
}

function unnamedCandidates(columns: readonly Column[]): readonly Column[] {
  const numeric = columns.filter(({ kind }) => kind === 'number')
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
  const check = `Check that ${listed([column])} holds the claims`
  const other = `${reading.option('amount')} chooses another column.`
  const unknown = columns.filter(
    (rival) => rival.role === 'unknown' && rival.kind === 'number' && hasCents(rival),
  )
  if (column.role === 'side') reading.warn(`${check}: its header names other money. ${other}`)
  if (
    column.role === 'amount' &&
    !namesLoss(column.header) &&
    !namesClaimAlone(column.header) &&
    unknown.length > 0
  )
    reading.warn(`${check}, and not ${listed(unknown)}. ${other}`)
  if (column.role === 'amount') return
  if (
    holdsReferences(column, true) &&
    column.sample.every((cell, i) => i === 0 || +cell > +column.sample[i - 1])
  )
    reading.warn(`Check that ${listed([column])} holds amounts: its numbers rise like claim numbers.`)
  if (columns.length === 1 && column.header === '' && column.sample[0] === '0')
    reading.warn('The 0 at the top is read as a claim. If it is a header, give the column a name.')
}

/** One row for each range of sizes, such as "1,000 - 5,000". */
const holdsBands = (column: Column): boolean =>
  column.kind === 'text' &&
  namesBand(column.header) &&
  new Set(column.sample).size === column.sample.length &&
  most(column, (cell) => /\d ?(?:[-–]|to) ?\D?\d|^[<>]|\+$/.test(String(cell)))

export function chooseAmount(columns: readonly Column[], reading: ClaimsRead): Column {
  const { amount, date } = reading.options
  const option = reading.option('amount')
  if (amount !== undefined) return statedColumn(columns, amount, option)
  const dated = date === undefined ? [] : columnsNamed(columns, date)
  const candidates = amountCandidates(columns).filter((column) => !dated.includes(column))
  if (candidates.length === 1) {
    const bands = columns.find(holdsBands)
    if (bands && candidates[0].role !== 'amount' && candidates[0].sample.every(isWhole))
      throw refusal(
        `it counts claims in the bands of ${listed([bands])}. Give the size of each claim, or name their column with ${option}.`,
      )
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
