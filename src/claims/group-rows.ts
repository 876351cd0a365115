/** Which rows belong to one claim. */
import { quote } from '../../models/wording.js'
import type { Meaning } from './choose-meaning.js'
import { isUncalculated, UNCALCULATED } from './formulas.js'
import type { Column } from './layout.js'
import type { Listing } from './listing.js'
import { isMissing } from './parse-amount.js'
import { type ClaimsRead, refusal } from './reading.js'

const NO_REFERENCE = /^(?:\?+|unknown|tb[acd]|pending|#N\/A)$/i

export interface Groups {
  /** The claim of each row, numbered in order of appearance. */
  readonly claimOf: Int32Array
  /** The first row of each claim. */
  readonly firstRows: readonly number[]
}

/** Rows with one reference are one claim, unless their line differs or, unasked, their loss date or policy. */
export function groupRows(
  listing: Listing,
  id: Column,
  { loss, policy, by }: Meaning,
  reading: ClaimsRead,
): Groups {
  const { lines } = listing
  const marks = [by, ...(reading.options.claimId === undefined ? [loss, policy] : [])].filter(
    (column) => column !== undefined,
  )
  const markCells = marks.map(listing.cellsOf)
  const claimOf = new Int32Array(lines.length)
  const firstRows: number[] = []
  const latest = new Map<string, number>()
  const earlier = new Map<string, number>()
  const [unnamed, reused]: number[][] = [[], []]
  const startsAtZero = String(listing.cellsOf(id)[0]) === '0'
  const keyOf = (name: string, row: number): string =>
    [name, ...markCells.map((cells) => cells[row])].join('\n')
  const matches = (row: number, first: number): boolean =>
    markCells.every((cells) => cells[row] === cells[first] || cells[row] === '' || cells[first] === '')
  listing.cellsOf(id).forEach((cell, row) => {
    if (isUncalculated(cell))
      throw refusal(`${reading.at(lines[row])}: ${quote(cell)} in ${quote(id.name)} ${UNCALCULATED}`)
    const name = String(cell).toUpperCase()
    // References may count from 0, but further down it stands for none.
    if (isMissing(cell) || NO_REFERENCE.test(name) || (name === '0' && !startsAtZero)) {
      unnamed.push(lines[row])
      claimOf[row] = firstRows.push(row) - 1
      return
    }
    let claim = latest.get(name)
    if (claim !== undefined && !matches(row, firstRows[claim])) {
      earlier.set(keyOf(name, firstRows[claim]), claim)
      claim = earlier.get(keyOf(name, row))
      if (claim === undefined) reused.push(lines[row])
    }
    claimOf[row] = claim ?? firstRows.push(row) - 1
    latest.set(name, claimOf[row])
  })
  if (reused.length > 0)
    reading.warn(
      `On ${reading.list(reused)}, ${quote(id.name)} repeats with another ${marks.map(({ name }) => quote(name)).join(' or ')}, and counts as another claim.`,
    )
  if (unnamed.length > 0)
    reading.warn(
      `${quote(id.name)} names no claim on ${reading.list(unnamed)}. Each such row counts as a claim.`,
    )
  return { claimOf, firstRows }
}
