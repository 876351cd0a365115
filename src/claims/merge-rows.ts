/** One claim from several rows: payments are summed, and of repeated valuations the latest counts. */
import { quote } from '../../models/wording.js'
import { type Context, type Meaning, NONE } from './choose-meaning.js'
import { holdsDates } from './columns.js'
import { readDates } from './date-column.js'
import { groupRows, type Groups } from './group-rows.js'
import { namesPaid, namesTransaction } from './headers.js'
import type { Column } from './layout.js'
import { type Claims, type Listing, rowByRow } from './listing.js'
import { type Rule, ruleFor, stepsOf } from './merge-rule.js'
import { ClaimsRead, refusal } from './reading.js'

/** A column with no more references than this, each on more rows than this, holds codes or counts. */
const FEW_CODES = 10
/** Sums are rounded to this many digits, so that payments which come to a limit or to 0 do so exactly. */
const DIGITS = 13

/** A number for each row that grows with its date or development period. */
function orderOf(listing: Listing, column: Column | undefined, reading: ClaimsRead): Float64Array {
  const none = new Float64Array(listing.lines.length)
  if (!column) return none
  if (
    !holdsDates(column) ||
    (column.kind === 'number' && column.sample.every((cell) => String(cell).length <= 3))
  )
    return listing.numbersOf(column)
  // Its notes would read as if they were about the dates of the losses.
  const aside = Object.assign(new ClaimsRead(reading.options), { unit: reading.unit, sheets: reading.sheets })
  return (
    readDates({ cells: listing.cellsOf(column), lines: listing.lines }, column.name, aside)?.times ?? none
  )
}

function combine(
  { amounts }: Listing,
  { claimOf, firstRows }: Groups,
  order: Float64Array,
  rule: Rule,
): Claims {
  const rows = Uint32Array.from(firstRows)
  const sums = new Float64Array(rows.length)
  const gross = new Float64Array(rows.length)
  if (rule === 'latest')
    claimOf.forEach((claim, row) => {
      if (order[row] > order[rows[claim]]) rows[claim] = row
    })
  claimOf.forEach((claim, row) => {
    const own = rows[claim]
    // Rows of one valuation are parts of the claim, unless they repeat each other.
    const isPart =
      rule === 'sum' || (rule === 'latest' && order[row] === order[own] && amounts[row] !== amounts[own])
    if (row !== own && !isPart) return
    sums[claim] += amounts[row]
    gross[claim] += Math.abs(amounts[row])
  })
  const rounded = sums.map((sum, claim) =>
    sum === amounts[rows[claim]]
      ? sum
      : Math.abs(sum) < gross[claim] * 10 ** -DIGITS
        ? 0
        : +sum.toPrecision(DIGITS),
  )
  return { amounts: rounded, rows, claimOf }
}

export function mergeRows(listing: Listing, context: Context, reading: ClaimsRead): Claims {
  const { claimId, sequence } = context.meaning
  if (!claimId) return rowByRow(listing)
  const groups = groupRows(listing, claimId, context.meaning, reading)
  const [claims, rows] = [groups.firstRows.length, listing.lines.length]
  if (claims === rows) return rowByRow(listing)
  const order = orderOf(listing, sequence, reading)
  const { rule, doubt } =
    claims <= FEW_CODES && rows > FEW_CODES * claims
      ? ({ rule: 'sum', doubt: 'separate claims with one code' } as const)
      : ruleFor(stepsOf(listing, groups, order), context)
  const [id, option] = [quote(claimId.name), reading.option('claimId')]
  const unsure = `rows with the same ${id} may be payments, or ${doubt}`
  if (doubt && reading.options.claimId === undefined)
    throw refusal(
      `${unsure}. Set ${option} to ${id} to sum them, or to ${NONE} to count each row. ` +
        'For the latest to count, date them in a column "Valuation date".',
    )
  if (doubt) reading.warn(`The ${unsure}. They are summed.`)
  const undated = rule === 'latest' ? order.findIndex(Number.isNaN) : -1
  if (undated >= 0)
    throw refusal(
      `${reading.at(listing.lines[undated])} has no ${quote(sequence?.name)}, so its claim's latest valuation is unknown.`,
    )
  const summary = `${rows} rows hold ${claims} claims by ${id}`
  if (rule === 'once') reading.warn(`${summary}: the rows of a claim repeat one amount, which counts once.`)
  else if (rule === 'sum') {
    const isPlain =
      reading.options.claimId !== undefined ||
      namesPaid(context.amount.header) ||
      namesTransaction(sequence?.header ?? '')
    reading[isPlain ? 'noteRows' : 'warn'](`${summary}: the amounts of each are summed.`)
  } else reading.noteRows(`${summary}: the latest of each by ${quote(sequence?.name)} counts.`)
  return combine(listing, groups, order, rule)
}

/** With `negative: 'net'`, a claim that its recoveries exceed is left out. */
export function withoutNegatives(
  claims: Claims,
  { lines }: Listing,
  { claimId }: Meaning,
  reading: ClaimsRead,
): Claims {
  const { amounts, rows, claimOf } = claims
  const first = amounts.findIndex((amount) => amount < 0)
  if (first < 0) return claims
  if (!claimId)
    throw refusal(
      `${reading.at(lines[rows[first]])} is negative, and no column says which claim to set it against. ` +
        `Name one with ${reading.option('claimId')}, or set ${reading.option('negative')} to drop.`,
    )
  let next = 0
  const places = Int32Array.from(amounts, (amount, claim) => {
    if (amount >= 0) return next++
    reading.leaveOut(lines[rows[claim]], 'a claim that is negative on balance', true)
    return -1
  })
  return {
    amounts: amounts.filter((amount) => amount >= 0),
    rows: rows.filter((_, claim) => places[claim] >= 0),
    ...(claimOf && { claimOf: claimOf.map((claim) => places[claim]) }),
  }
}
