/** The limit of a scheme whose step halves at each level. */
import type { Bounded } from '../../core/method.js'

/** A scheme here is of the first order or the second, so its error falls by between these factors. */
const [SLOWEST, FASTEST] = [2, 4]
const CAUTION = 2

/** `at` gives ψ with a part of its error that no level shows, or undefined beyond the finest level. A level too coarse gives NaN. */
export function refined(
  at: (level: number) => readonly [psi: number, hidden: number] | undefined,
  relError: number,
): Bounded {
  const [values, limits]: number[][] = [[], []]
  let best: Bounded = { value: 0.5, low: 0, high: 1 }
  for (let level = 0, found = at(0); found; found = at(++level)) {
    values.unshift(found[0])
    const [last, before] = [values[0] - values[1], values[1] - values[2]]
    const factor = before / last
    limits.unshift(
      values[0] +
        last / ((factor > SLOWEST ? Math.min(FASTEST, factor) : factor > 0 ? SLOWEST : FASTEST) - 1),
    )
    // Where the changes do not fall as they should, extrapolation is not trusted.
    const isRegular = factor > SLOWEST * 0.9 && factor < FASTEST * 1.25
    const doubt = isRegular ? Math.abs(last) / 16 : Math.max(Math.abs(last), Math.abs(before) / SLOWEST)
    const [[value], error] = [limits, CAUTION * Math.max(Math.abs(limits[0] - limits[1]), doubt) + found[1]]
    if (error < (best.high - best.low) / 2)
      best = {
        value: Math.min(1, Math.max(0, value)),
        low: Math.max(0, value - error),
        high: Math.min(1, value + error),
      }
    if (error <= relError * value) break
  }
  return best
}
