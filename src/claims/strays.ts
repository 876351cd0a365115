/** Dates that lie far from all the others, and would stretch the period. */
import { YEARS_IN } from '../../sensitivity/fitting/period.js'
import { dayAt, knownTimes } from './parse-date.js'
import type { ClaimsRead } from './reading.js'
import type { ClaimDates } from './types.js'

/** With fewer dates, no gap is long enough to tell. */
const FEWEST_DATES = 6
/** At each end, this share of the claims may be strays, and never fewer than one. */
const MOST_STRAYS = 0.1
/** A gap is taken for chance unless claims at a steady rate would leave it less often than this. */
const CHANCE = 1e-4
/** A quiet season, in years, is no gap. */
const SEASON = 0.25
/** A gap of this share of the other claims' span would cut the claim rate by a third, so it is not believed. */
const INCREDIBLE = 0.5
const DATES_NAMED = 3

/** The times at the start of `sorted` that a gap cuts off; the list may rise or fall. */
function beyondGap(sorted: Float64Array, ends: number, isGap: (years: number) => boolean): Float64Array {
  let count = ends
  while (count > 0 && !isGap(Math.abs(sorted[count] - sorted[count - 1]))) count--
  return sorted.subarray(0, count)
}

/** Names isolated dates. The claim of a very distant one is kept, as a claim without a date. */
export function withoutStrays(
  dates: ClaimDates,
  lineOf: (claim: number) => number,
  reading: ClaimsRead,
): ClaimDates {
  const { times, resolution } = dates
  const sorted = knownTimes(times).toSorted()
  if (sorted.length < FEWEST_DATES) return dates
  const ends = Math.max(1, Math.floor(MOST_STRAYS * sorted.length))
  const core = sorted.subarray(ends, -ends)
  const unit = YEARS_IN[resolution]
  const span = ((core[core.length - 1] - core[0]) * sorted.length) / core.length + unit
  // The chance of a gap g after n claims in a span s is (1 + g/s)^-n.
  const unlikely = Math.max(SEASON, span * (CHANCE ** (-1 / core.length) - 1))
  const beyond = (gap: number): Set<number> =>
    new Set(
      [sorted, sorted.toReversed()].flatMap((side) => [
        ...beyondGap(side, ends, (years) => years - unit > gap),
      ]),
    )
  const isBounded = (time: number): boolean => reading.options[time < core[0] ? 'from' : 'to'] !== undefined
  const unbounded = (gap: number): number[] => [...beyond(gap)].filter((time) => !isBounded(time))
  const distant = new Set(unbounded(Math.max(unlikely, INCREDIBLE * span)))
  const isolated = new Set(unbounded(unlikely).filter((time) => !distant.has(time)))
  const warn = (strays: ReadonlySet<number>, outcome: string): void => {
    if (strays.size === 0) return
    const lines: number[] = []
    times.forEach((time, claim) => strays.has(time) && lines.push(lineOf(claim)))
    const named = [...strays].slice(0, DATES_NAMED).map((time) =>
      dayAt(time)
        .toISOString()
        .slice(0, resolution === 'year' ? 4 : 10),
    )
    reading.warn(
      `Isolated ${strays.size === 1 ? 'date' : 'dates'} on ${reading.list(lines)}: ${named.join(', ')}${strays.size > DATES_NAMED ? ', …' : ''}. ` +
        `${outcome} Correct what is mistyped, or set the period with ${reading.option('from')} and ${reading.option('to')}.`,
    )
  }
  warn(distant, 'Such a claim counts, but its date does not set the period.')
  warn(isolated, 'The period reaches that far, which lowers the claim rate.')
  if (distant.size === 0) return dates
  return { ...dates, times: times.map((time) => (distant.has(time) ? NaN : time)) }
}
