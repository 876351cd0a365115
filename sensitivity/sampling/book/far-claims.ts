/**
 * Under a heavy tail, one far claim decides the mean of a loss, and a sample that lacks it errs with a tight bar. So each
 * such claim is counted at the mean of its kind, which leaves a path's value a finite variance and the same mean.
 */
import { isCapped, lawAt, linesOf, paidOf } from '../../../models/book.js'
import { conditioned } from '../../../models/laws/above.js'
import { isHeavy } from '../../../models/laws/law.js'
import { secondMoment } from '../../../models/laws/moments.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import { lazy } from '../../../models/lazy.js'
import type { Layout } from './layout.js'
import type { BookPath } from './paths.js'

/** A claim is far if a path has one as large with at most this share of the chance in question. */
const OF_THE_CHANCE = 0.25

/** What to add to a power of the loss, which is 1 or 2. Each line's part is added to `byLine`. */
export type Correction = (path: BookPath, power: 1 | 2, byLine?: Float64Array) => number

export function farClaims({ model, lines }: Layout, chance: number): Correction | undefined {
  const logTail = Math.log((OF_THE_CHANCE * chance) / Math.max(1, model.claimRate * model.horizon))
  const kinds = linesOf(model).map((line, i) => {
    const law = lawAt(line, 0)
    if (!isHeavy(law) || law.mean === Infinity || line.claimRate === 0 || isCapped(line)) return undefined
    const paid = Math.max(tailQuantile(law, logTail), paidOf(line, Math.max(0, lines[i].threshold), 0))
    if (!(law.logTail(paid) > 2 * logTail + Math.log(Number.EPSILON))) return undefined
    const beyond = conditioned(law, paid)
    return { line, paid, means: [() => beyond.mean, lazy(() => secondMoment(beyond))] }
  })
  if (!kinds.some(Boolean)) return undefined
  return (path, power, byLine) => {
    let sum = 0
    for (let k = 0; k < path.count; k++) {
      const kind = path.lines[k] < 0 ? undefined : kinds[path.lines[k]]
      // No line pays more than the loss.
      if (!kind || path.losses[k] <= kind.paid) continue
      const size = paidOf(kind.line, path.losses[k], 0)
      if (size <= kind.paid) continue
      const change =
        Math.exp(power * kind.line.trend.claims * path.times[k]) * (kind.means[power - 1]() - size ** power)
      sum += change
      if (byLine) byLine[path.lines[k]] += change
    }
    return sum
  }
}
