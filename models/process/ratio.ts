/** The likelihood ratio of a wait that is under way when a path is ruined. */
import type { Law } from '../laws/law.js'
import { landmarks } from '../numerics/landmarks.js'
import { integrate } from '../numerics/quadrature.js'
import type { Stop } from './follow.js'
import type { Measure } from './measure.js'

/** Looks at the wait are this far apart, in units of 1/η. */
const SPACING = 0.25

/** log E[e^{−η(W − a)} | W > a]. */
function logRestDiscount(interarrivalTimes: Law, eta: number, elapsed: number): number {
  const logF = (x: number): number =>
    interarrivalTimes.logTail(x) - interarrivalTimes.logTail(elapsed) - eta * (x - elapsed)
  const span = {
    from: elapsed,
    to: Math.min(interarrivalTimes.max, elapsed + 45 / eta),
    scale: 1 / eta,
    breaks: interarrivalTimes.breaks,
  }
  return Math.log1p(-eta * integrate((x) => Math.exp(logF(x)), landmarks(logF, span)))
}

/**
 * Its logarithm. A Poisson wait has no memory, and counts up to the stop. Any other would have a ratio of infinite
 * variance if it counted in full, so it is followed to the next of some fixed looks, where the ratio of the two
 * chances of lasting that long is known.
 */
export function waitRatio(
  interarrivalTimes: Law | undefined,
  { eta, logDiscount }: Pick<Measure, 'eta' | 'logDiscount'>,
): (stop: Stop) => number {
  if (!interarrivalTimes || eta === 0) return ({ until, last }) => eta * (until - last)
  const atLooks: number[] = []
  return ({ until, last, next }) => {
    const look = Math.floor((eta * (until - last)) / SPACING) + 1
    const elapsed = (look * SPACING) / eta
    if (next - last <= elapsed) return eta * (next - last) + logDiscount
    return (atLooks[look] ??= eta * elapsed + logDiscount - logRestDiscount(interarrivalTimes, eta, elapsed))
  }
}
