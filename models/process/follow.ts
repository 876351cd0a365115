/** The path loop of every model beyond the classical one: any claims, through any flow. */
import { failure, RuinwiseError } from '../failure.js'
import type { ClaimSource } from './claims.js'
import type { Flow } from './flow.js'

/** About a second's work. */
export const MOST_CLAIMS = 2e7

export const endless = (): RuinwiseError =>
  new RuinwiseError(
    failure(
      'method',
      'a simulated path did not end, so this model cannot be estimated soundly. Give it a horizon, or a shorter one',
    ),
  )

/** Where a path has got to. It is written over for each path, so that loops allocate little. */
export class Stop {
  /** The time reached: a stopping time, once the path has ended. */
  until = 0.5
  /** How many claims have arisen by then, and their total. */
  count = 0
  paid = 0.5
  /** The time of the latest of them. */
  last = 0.5
  /** The time of the next claim, if the path ended before it; otherwise NaN. */
  next = 0.5
}

export interface Limits {
  readonly horizon: number
  readonly maxClaims: number
  /** Count a path as safe once the reserve less what is still unpaid rises above this. */
  readonly safeAbove: number
}

/** A claim that is due at the horizon counts, though a sum of equal waits may round to just beyond it. */
export const lastTime = (horizon: number): number => horizon * (1 + 1e-12)

export type Ending = 'ruined' | 'survived'

/** Follows a path from its start, and leaves in `stop` where it ended. A source gives up a path by a claim at time Infinity. */
export function follow(
  claims: ClaimSource,
  flow: Flow,
  { horizon, maxClaims, safeAbove }: Limits,
  stop: Stop,
): Ending {
  const { payout } = flow
  let until = 0
  let count = 0
  let paid = 0
  let next = NaN
  let ending: Ending | undefined
  while (ending === undefined) {
    claims.advance()
    const arrival = claims.time
    const end = Math.min(arrival, horizon)
    const ruin = end < Infinity ? flow.advance(Math.max(0, end - until)) : Infinity
    if (ruin < Infinity || arrival > horizon || end === Infinity || count === maxClaims) {
      stop.last = until
      until = Math.min(until + ruin, arrival, horizon)
      next = arrival
      ending = ruin < Infinity ? 'ruined' : 'survived'
    } else {
      until = arrival
      paid += claims.size
      flow.reserve -= payout.add(claims.size)
      if (++count > MOST_CLAIMS) throw endless()
      if (flow.reserve < 0) ending = 'ruined'
      else if (flow.reserve - payout.unpaid > safeAbove) ending = 'survived'
    }
  }
  stop.until = until
  stop.count = count
  stop.paid = paid
  stop.next = next
  return ending
}
