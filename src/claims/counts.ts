/** Rows that stand for several claims. */
import { quote } from '../../models/wording.js'
import { type Context, NONE } from './choose-meaning.js'
import { MAX_CLAIMS } from './collect-rows.js'
import { described } from './columns.js'
import { namesExposure, namesMean, namesPolicy, namesTotal } from './headers.js'
import type { Column } from './layout.js'
import type { Claims, Listing } from './listing.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { ClaimDates } from './types.js'

/** Where more of the claims than this are known only by their mean, too little is left of their spread. */
const MOST_AVERAGED = 0.3
/** Totals fall into order, or recur, by chance in tables with fewer rows than this for each period. */
const FEWEST_SIZES = 3
/** With fewer rows, one for each year may be chance. */
const FEWEST_PERIODS = 5

type Content = 'sizes' | 'totals' | 'means'

const hasRowPerPeriod = (dates: ClaimDates | undefined): boolean =>
  dates !== undefined &&
  dates.resolution !== 'day' &&
  dates.times.length > 1 &&
  new Set(dates.times).size === dates.times.length

/** A frequency table lists its sizes in order, or the same sizes again for each period or line. */
function isFrequencyTable(
  amounts: Float64Array,
  counts: Float64Array,
  dates: ClaimDates | undefined,
  isBare: boolean,
): boolean {
  const periods = dates ? new Set(dates.times).size : 1
  if (amounts.length < FEWEST_SIZES * periods) return false
  const sizes = amounts.filter((_, i) => counts[i] > 1)
  if (sizes.length >= 2 * FEWEST_SIZES && 2 * new Set(sizes).size <= sizes.length) return true
  const steps = (sign: number): boolean =>
    amounts.every(
      (amount, i) =>
        i === 0 || (dates && dates.times[i] !== dates.times[i - 1]) || sign * (amount - amounts[i - 1]) > 0,
    )
  return isBare && (steps(1) || steps(-1))
}

function contentOf(
  { amounts }: Listing,
  counts: Float64Array,
  dates: ClaimDates | undefined,
  { columns, amount }: Context,
  isStated: boolean,
): Content | undefined {
  if (namesMean(amount.header)) return 'means'
  const hasPolicies = columns.some(({ header }) => namesPolicy(header) || namesExposure(header))
  const hasEmptyRows = counts.some((count, i) => count === 0 && amounts[i] === 0)
  if (namesTotal(amount.header) || hasRowPerPeriod(dates)) return 'totals'
  // Regions or classes beside the amounts would make each row a group of claims.
  const isBare = columns.every(({ kind, header }) => kind !== 'text' || header === '')
  if (!hasPolicies && isFrequencyTable(amounts, counts, dates, isBare)) return 'sizes'
  if (hasPolicies || hasEmptyRows) return 'totals'
  return isStated ? 'sizes' : undefined
}

function readCounts(listing: Listing, column: Column, reading: ClaimsRead): Float64Array {
  return listing.numbersOf(column).map((count, i) => {
    if (Number.isNaN(count) && listing.amounts[i] === 0) return 0
    if (Number.isInteger(count) && count >= 0) return count
    throw refusal(
      `${reading.at(listing.lines[i])}: ${quote(listing.cellsOf(column)[i])} in ${quote(column.name)} is not a number of claims. ` +
        `Correct it, or set ${reading.option('count')} to ${NONE}.`,
    )
  })
}

/** Gives a row as many claims as its count says. */
export function expandCounts(
  claims: Claims,
  listing: Listing,
  dates: ClaimDates | undefined,
  context: Context,
  reading: ClaimsRead,
): Claims {
  const { count: column, claimId } = context.meaning
  const isStated = reading.options.count !== undefined
  const option = reading.option('count')
  if (claims.claimOf && column && isStated)
    throw refusal(
      `a row cannot both count claims and be part of one. Set ${option} or ${reading.option('claimId')} to ${NONE}.`,
    )
  if (
    !column &&
    !claimId &&
    !isStated &&
    claims.rows.length >= FEWEST_PERIODS &&
    dates?.resolution === 'year' &&
    hasRowPerPeriod(dates)
  )
    reading.warn(
      'Each year has one row, which counts as one claim. Yearly totals do not show the sizes of claims.',
    )
  if (!column || claims.claimOf) return claims

  const counts = readCounts(listing, column, reading)
  const total = counts.reduce((sum, count) => sum + count, 0)
  const grouped = counts.reduce((sum, count) => sum + (count > 1 ? count : 0), 0)
  const content = grouped === 0 ? 'sizes' : contentOf(listing, counts, dates, context, isStated)
  const [name, amount] = [quote(column.name), quote(context.amount.name)]
  if (content === undefined)
    throw refusal(
      `${name} counts claims, and ${amount} may be the size of each or their total. ` +
        `If it is the size, set ${option} to ${name}. To count each row once, set it to ${NONE}.`,
    )
  if (content !== 'sizes' && grouped > MOST_AVERAGED * total)
    throw refusal(
      `${amount} holds ${content} of the claims that ${name} counts, which do not show their sizes. ` +
        `Give one row for each claim or size, or set ${option} to ${NONE} to count each row once.`,
    )
  if (total > MAX_CLAIMS)
    throw refusal(`${name} counts more than ${MAX_CLAIMS / 1e6} million claims, which is the limit.`)
  if (content !== 'sizes')
    reading.warn(
      `${amount} holds ${content} where ${name} is above 1. Those ${grouped} of the ${total} claims each get their row's mean, which understates the spread of sizes.`,
    )
  reading.noteRows(`Counts: ${described(column)}. ${counts.length} rows stand for ${total} claims.`)

  const rows = new Uint32Array(total)
  let filled = 0
  for (const row of claims.rows) {
    if (counts[row] === 0)
      reading.leaveOut(
        listing.lines[row],
        listing.amounts[row] > 0 ? 'an amount with a count of 0' : 'no claim',
        listing.amounts[row] > 0,
      )
    rows.fill(row, filled, (filled += counts[row]))
  }
  const kept = rows.subarray(0, filled)
  return {
    rows: kept,
    amounts: Float64Array.from(
      kept,
      (row) => listing.amounts[row] / (content === 'totals' ? counts[row] : 1),
    ),
  }
}
