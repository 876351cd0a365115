/** The highest point of the loss between two events, where small claims are in aggregate. */
import { bridgeTop } from '../../../models/process/flow.js'
import { streamOf } from '../../../models/random/stream.js'
import { normal } from '../../../models/random/ziggurat.js'
import { leftAt } from '../../../models/reinsurance/account.js'
import type { LayerTerms } from '../../../models/reinsurance/terms.js'

/** A line's running total over a wait, under a stop-loss. */
export interface Passage {
  readonly stopLoss: LayerTerms
  readonly from: number
  readonly to: number
  readonly variance: number
}

export const isWithin = ({ aggregateDeductible, aggregateLimit }: LayerTerms, total: number): boolean =>
  aggregateDeductible < total && total < aggregateDeductible + aggregateLimit

/** The ends of the stop-loss that the total passes. */
export const endsPassed = (
  { aggregateDeductible, aggregateLimit }: LayerTerms,
  from: number,
  to: number,
): number[] =>
  [aggregateDeductible, aggregateDeductible + aggregateLimit].filter((end) => from < end && end < to)

/**
 * The wait is cut where the total passes an end. Real claims only add up, so that is before a time just if the total is
 * beyond the end then, and the cut is drawn so. `rise` and `variance` are those of all else in the loss.
 */
export function topAcross(
  { stopLoss, from, to, variance: own }: Passage,
  rise: number,
  variance: number,
  uniform: number,
): number {
  const random = streamOf(uniform)
  let [total, left, rest, loss, top] = [from, 1, rise, 0, 0]
  for (const end of [...endsPassed(stopLoss, from, to), to]) {
    const noise = Math.sqrt(own * left) * normal(random)
    const root = Math.sqrt(noise * noise + 4 * (end - total) * (to - end))
    const share = end === to ? 1 : 1 / (1 + ((root + noise) / (2 * (end - total))) ** 2)
    const ofRest = share * rest + Math.sqrt(variance * left * share * (1 - share)) * normal(random)
    const step = ofRest + leftAt(stopLoss, end) - leftAt(stopLoss, total)
    const spread = (variance + (isWithin(stopLoss, (total + end) / 2) ? 0 : own)) * left * share
    top = Math.max(top, loss + bridgeTop(step, spread, random.uniform()))
    ;[total, left, rest, loss] = [end, left * (1 - share), rest - ofRest, loss + step]
  }
  return top
}
