/** The limit of a scheme whose step halves at each level. */
import type { Bounded } from '../../core/method.js'

/** A scheme here is of the first order or the second, so its error falls by between these factors. */
const [SLOWEST, FASTEST] = [2, 4]
const CAUTION = 2

/**
 * `at` gives a value with a part of its error that no level shows, or undefined beyond the finest level. A level too coarse
 * gives NaN. `tolerance` is the error that will do for a value, which lies in `range`.
 */
export function refined(
  at: (level: number) => readonly [value: number, hidden: number] | undefined,
  tolerance: (value: number) => number,
  [least, most] = [0, 1],
): Bounded {
  const [values, limits]: number[][] = [[], []]
  let best: Bounded = { value: (least + most) / 2, low: least, high: most }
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
    if (error < best.high / 2 - best.low / 2)
      best = {
        value: Math.min(most, Math.max(least, value)),
        low: Math.max(least, value - error),
        high: Math.min(most, value + error),
      }
    // No finer level lessens the hidden part.
    if (error <= tolerance(value) || (found[1] > tolerance(value) && error < 2 * found[1])) break
  }
  return best
}
