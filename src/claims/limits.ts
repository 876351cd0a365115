/** Claims that a policy limit has cut short. */
import { quote } from '../../models/wording.js'
import { flagIn, type Meaning, NONE } from './choose-meaning.js'
import { described } from './columns.js'
import { namesLimit, namesUncensored } from './headers.js'
import type { Column } from './layout.js'
import type { Claims, Listing } from './listing.js'
import { isAmount, isMissing, parseAmount } from './parse-amount.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { ClaimsData } from './types.js'

const NO_LIMIT = /^(?:unlimited|no limit|nil|inf(?:inity)?|∞|unbegrenzt|illimit[eéa].*|ilimitad[oa])$/i
/** A claim this close to its limit, as a share of it, differs by rounding alone. */
const ROUNDING = 1e-6
/** So many claims of the largest size, and more than of the next, suggest a limit. */
const FEWEST_AT_A_LIMIT = 3

const isAt = (amount: number, limit: number): boolean => Math.abs(amount / limit - 1) <= ROUNDING
const isOver = (amount: number, limit: number): boolean => amount / limit - 1 > ROUNDING
const largestOf = (amounts: Float64Array): number => amounts.reduce((a, b) => Math.max(a, b), 0)

function statedLimit(reading: ClaimsRead): number | undefined {
  const { limit, decimal } = reading.options
  if (limit === undefined || !isAmount(limit)) return undefined
  const readings = parseAmount(limit)
  const value = decimal ? readings[decimal] : Number.isNaN(readings.point) ? readings.comma : readings.point
  if (value > 0 && value < Infinity) return value
  throw refusal(`${reading.option('limit')} takes an amount above 0, or a column; got ${quote(limit)}.`)
}

/** The most that each claim could be; Infinity where it has no limit. */
function limitsOf(
  { amounts, rows }: Claims,
  listing: Listing,
  column: Column,
  deductible: Column | undefined,
): Float64Array {
  const stated = listing.numbersOf(column, NO_LIMIT)
  const limits = Float64Array.from(rows, (row) => (stated[row] > 0 ? stated[row] : Infinity))
  if (!deductible) return limits
  // Some policies take the deductible off the limit.
  const deductibles = listing.numbersOf(deductible, /./)
  const net = limits.map((limit, claim) => limit - (deductibles[rows[claim]] || 0))
  const fits =
    amounts.some((amount, i) => isAt(amount, net[i])) && !amounts.some((amount, i) => isOver(amount, net[i]))
  return fits ? net : limits
}

function flagsOf(
  { rows, claimOf }: Claims,
  listing: Listing,
  column: Column,
  reading: ClaimsRead,
): Uint8Array {
  const isInverted = namesUncensored(column.header)
  const ofRows = Uint8Array.from(listing.cellsOf(column), (cell, row) => {
    const flag = flagIn(cell)
    if (flag === undefined && !isMissing(cell))
      throw refusal(
        `${reading.at(listing.lines[row])}: ${quote(cell)} in ${quote(column.name)} is neither yes nor no.`,
      )
    return +(flag === !isInverted)
  })
  const flags = Uint8Array.from(rows, (row) => ofRows[row])
  claimOf?.forEach((claim, row) => {
    if (claim >= 0 && ofRows[row]) flags[claim] = 1
  })
  return flags
}

function warnOfPile(amounts: Float64Array, reading: ClaimsRead): void {
  const largest = largestOf(amounts)
  const next = amounts.reduce((most, amount) => (amount < largest ? Math.max(most, amount) : most), -1)
  const countOf = (size: number): number => amounts.reduce((count, amount) => count + +(amount === size), 0)
  const pile = countOf(largest)
  if (next >= 0 && pile >= FEWEST_AT_A_LIMIT && pile > 2 * countOf(next))
    reading.warn(
      `${pile} claims are exactly ${largest}, and none is larger. If that is a policy limit, give it with ${reading.option('limit')}.`,
    )
}

/** The limit that censored claims show by all having the largest amount. */
function limitShown(amounts: Float64Array, isCensored: Uint8Array): number | undefined {
  const largest = largestOf(amounts)
  const censored = amounts.filter((_, i) => isCensored[i] === 1)
  return censored.length > 1 && censored.every((amount) => isAt(amount, largest)) ? largest : undefined
}

/** The one limit of all these claims, if they have one and keep within it. */
export function sharedLimit(
  amounts: Float64Array,
  isCensored: Uint8Array,
  limits: Float64Array | undefined,
): number | undefined {
  if (!limits) return limitShown(amounts, isCensored)
  const [first] = limits
  const isShared = limits.every((limit, i) => limit === first && !isOver(amounts[i], limit))
  return isShared && first < Infinity ? first : undefined
}

/** A limit that the user states also caps the claims above it. One that was found leaves them as they are. */
export function censor(
  claims: Claims,
  listing: Listing,
  meaning: Meaning,
  reading: ClaimsRead,
): Pick<ClaimsData, 'amounts' | 'censoring' | 'limits'> {
  const { amounts, rows } = claims
  const { limit: column, censored, deductible } = meaning
  const isStated = reading.options.limit !== undefined
  const stated = statedLimit(reading)
  let limits = column
    ? limitsOf(claims, listing, column, deductible)
    : stated
      ? amounts.map(() => stated)
      : undefined
  const linesWhere = (test: typeof isAt): number[] => {
    const lines: number[] = []
    limits?.forEach((limit, i) => test(amounts[i], limit) && lines.push(listing.lines[rows[i]]))
    return lines
  }
  const [over, isReached] = [linesWhere(isOver), linesWhere(isAt).length > 0]
  // A sum insured is a limit only where claims stop at it.
  if (column && !isStated && !namesLimit(column.header) && (!isReached || over.length > 0)) limits = undefined
  if (limits && over.length > 0)
    reading.warn(
      `The amount is above the limit on ${reading.list(over)}, and ` +
        (isStated
          ? 'is censored at the limit.'
          : `is taken as it stands. ${reading.option('limit')} caps it, or with ${NONE} ignores limits.`),
    )
  if (!limits && !censored) {
    if (!isStated) warnOfPile(amounts, reading)
    return { amounts }
  }
  const isCensored = censored ? flagsOf(claims, listing, censored, reading) : new Uint8Array(amounts.length)
  const capped = amounts.map((amount, i) => {
    if (!limits || !(isAt(amount, limits[i]) || (isStated && amount > limits[i]))) return amount
    isCensored[i] = 1
    return limits[i]
  })
  const limit = sharedLimit(capped, isCensored, limits)
  const count = isCensored.reduce((sum, flag) => sum + flag, 0)
  if (count === 0 && limit === undefined) return { amounts, ...(limits && { limits }) }
  const sources = [limits && column, censored].filter((source) => source !== undefined).map(described)
  reading.note(
    `Limits: ${sources.join(' and ') || stated}. Censored: ${count} of the ${amounts.length} claims.`,
  )
  return { amounts: capped, censoring: { isCensored, limit }, ...(limits && { limits }) }
}
