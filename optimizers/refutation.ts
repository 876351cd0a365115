/** A simulation that contradicts what is known without one has missed something, whatever its error bar says. */
import { brief } from '../models/wording.js'
import type { Interval } from '../sensitivity/core/precision.js'
import { CONTRADICTION } from './calibration.js'
import type { Problem } from './problem.js'

/** A simulation may have no variance at all. It then meets a bound only to this share. */
const ROUNDING = 1e-9

/** The bound that an estimate contradicts, in words. */
export function brokenBound(
  problem: Problem,
  {
    value,
    standardError,
    interval,
  }: { readonly value: number; readonly standardError: number; readonly interval: Interval },
): string | undefined {
  const [low, high] = problem.bounds?.() ?? [-Infinity, Infinity]
  // With few ruined paths, the interval is lopsided and says more than the standard error.
  const reach = (end: number): number =>
    CONTRADICTION * Math.max(standardError, Math.abs(end - value) / 2) + ROUNDING * value
  if (value + reach(interval[1]) < low) return `at least ${brief(low)}`
  return value - reach(interval[0]) > high ? `at most ${brief(high)}` : undefined
}
