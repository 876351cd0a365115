/** Whether the rows of a claim are payments, valuations or copies, judged from headers and amounts. */
import { quote } from '../../models/wording.js'
import type { Context } from './choose-meaning.js'
import type { Groups } from './group-rows.js'
import {
  namesCumulative,
  namesEstimate,
  namesOtherEntry,
  namesPaid,
  namesPart,
  namesPayment,
  namesTransaction,
  namesValuation,
} from './headers.js'
import type { Listing } from './listing.js'
import { ROWS_IN_A_SHEET } from './reading.js'

/** Separate payments rise this many times running in under 1 % of files. */
const TELLING_STEPS = 7
/** A running total falls only on a recovery, so in fewer of its steps than this. Payments fall in about half. */
const RARELY = 0.2

export type Rule = 'sum' | 'latest' | 'once'

/** How the rows of a claim differ from one to the next, over all claims. */
interface Steps {
  readonly count: number
  readonly falls: number
  readonly repeats: number
  /** Steps to another date or valuation, and those among them to another year. */
  readonly later: number
  readonly toAnotherYear: number
  readonly toAnotherSheet: number
}

/** The rows by date, the undated first. A long listing has few dates, so only those are sorted. */
function inOrder(order: Float64Array): number[] {
  const byDate = new Map<number, number[]>()
  order.forEach((time, row) => {
    const date = time || 0
    if (!byDate.get(date)?.push(row)) byDate.set(date, [row])
  })
  return [...byDate].sort(([a], [b]) => a - b).flatMap(([, rows]) => rows)
}

export function stepsOf(
  { amounts, lines }: Listing,
  { claimOf, firstRows }: Groups,
  order: Float64Array,
): Steps {
  const steps = { count: 0, falls: 0, repeats: 0, later: 0, toAnotherYear: 0, toAnotherSheet: 0 }
  const previous = new Int32Array(firstRows.length).fill(-1)
  inOrder(order).forEach((to) => {
    const from = previous[claimOf[to]]
    previous[claimOf[to]] = to
    if (from < 0) return
    steps.count++
    if (amounts[to] < amounts[from]) steps.falls++
    if (amounts[to] === amounts[from]) steps.repeats++
    if (order[to] > order[from]) steps.later++
    if (Math.floor(order[to]) > Math.floor(order[from])) steps.toAnotherYear++
    if (Math.floor(lines[to] / ROWS_IN_A_SHEET) !== Math.floor(lines[from] / ROWS_IN_A_SHEET))
      steps.toAnotherSheet++
  })
  return steps
}

/** The rule, and whether headers and numbers leave room for another. */
export function ruleFor(
  steps: Steps,
  { columns, amount: { header }, meaning: { sequence, loss } }: Context,
): { rule: Rule; doubt?: string } {
  const moves = steps.later > 0
  const dating = moves ? (sequence?.header ?? '') : ''
  const hasParts = columns.some(
    (column) => column.kind === 'text' && namesPart(column.header) && new Set(column.sample).size > 1,
  )
  const types = columns.find(
    (column) =>
      (namesPart(column.header) || namesTransaction(column.header)) &&
      column.sample.some((cell) => namesOtherEntry(String(cell))),
  )
  if (types) return { rule: 'sum', doubt: `reserves and recoveries, as ${quote(types.name)} suggests` }
  if (!loss && !namesValuation(dating) && steps.toAnotherSheet === steps.count)
    return { rule: 'sum', doubt: 'separate claims, numbered afresh on each sheet' }
  if (namesCumulative(header)) {
    if (moves) return { rule: 'latest' }
  } else if (namesPayment(header)) return { rule: 'sum' }
  if (namesValuation(dating)) {
    if (namesEstimate(header) || steps.falls < RARELY * steps.count) return { rule: 'latest' }
    if (!namesPaid(header)) return { rule: 'latest' }
    return steps.count >= TELLING_STEPS ? { rule: 'sum' } : { rule: 'sum', doubt: 'valuations of one claim' }
  }
  if (!moves && steps.repeats === steps.count) return { rule: 'once' }
  if (namesEstimate(header) || namesCumulative(header)) {
    if (moves && !namesTransaction(dating))
      return loss ? { rule: 'latest' } : { rule: 'sum', doubt: 'valuations of one claim' }
    return !moves && hasParts ? { rule: 'sum' } : { rule: 'sum', doubt: 'valuations of one claim' }
  }
  if (steps.falls === 0 && steps.count - steps.repeats >= TELLING_STEPS)
    return { rule: 'sum', doubt: 'running totals, as they never fall' }
  if (!loss && !namesTransaction(dating) && steps.toAnotherYear === steps.count)
    return { rule: 'sum', doubt: 'separate claims, numbered afresh each year' }
  return { rule: 'sum' }
}
