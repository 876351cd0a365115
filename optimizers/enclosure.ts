/** The interval around a root that was solved for: out to where the quantity's bounds exclude the target. */
import * as E from 'fp-ts/lib/Either.js'
import type { Bounded } from '../sensitivity/core/method.js'
import type { Interval } from '../sensitivity/core/precision.js'
import { type Found, isOffZero } from './locate.js'
import { evaluatorFor } from './measuring.js'
import { problemAt, type Setting } from './probing.js'

/** Each try lies this much further out than the one before, and the factor itself grows so. */
const WIDENING = 1.5
const FURTHEST = 50

function boundsAt(setting: Setting, y: number): Bounded | undefined {
  const by = E.flatMap(problemAt(setting, y), (problem) => evaluatorFor(setting, problem))
  return E.isRight(by) && by.right.plan.kind === 'solved' ? by.right.plan.solve()[0] : undefined
}

/** An end is infinite where the bounds exclude the target nowhere on that side. */
export function enclose(setting: Setting, { best, probes }: Found): Interval {
  const { coordinate, target } = setting
  const { y, value, slack = 0 } = best
  if (slack === 0) return [coordinate.fromLine(y), coordinate.fromLine(y)]
  const outside = probes.filter(isOffZero).sort((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y))
  // The search's own points give the slope, on whatever scale the quantity changes.
  const near = outside.find((probe) => Number.isFinite(probe.value) && probe.y !== y)
  const run = near ? Math.abs((near.y - y) / (near.value - value)) : 1
  const spread = Math.atanh(Math.min(slack, 0.99)) + Math.abs(value)
  const guess = Math.max(1.1 * spread * run, Number.EPSILON * Math.max(1, Math.abs(y)))
  const end = (direction: number): number => {
    const known = outside.find((probe) => direction * (probe.y - y) > 0)?.y ?? direction * Infinity
    const furthest = Math.min(FURTHEST, Math.abs(known - y))
    for (let reach = guess, tries = 1; reach < furthest; reach *= WIDENING ** tries++) {
      const there = boundsAt(setting, y + direction * reach)
      if (there && (there.low > target || there.high < target)) return y + direction * reach
    }
    return known
  }
  return [coordinate.fromLine(end(-1)), coordinate.fromLine(end(1))]
}
