/**
 * For any θ ≥ 0, ψ(u, t) ≤ exp(−θu + t max(0, k(−θ))). The contours pass near the θ that makes this least, so that
 * the terms of the sums are of the size of the bound, and a rare ψ keeps its digits. A heavy tail leaves θ = 0.
 */
import { complex } from '../../../models/numerics/complex.js'
import { exponentAt, type Term } from '../../../models/transforms/term.js'

export interface Saddlepoint {
  readonly theta: number
  /** max(0, k(−θ)). */
  readonly growth: number
  readonly logBound: number
}

/** Nearer to the end of the exponential moments, a tilted tail would reach beyond the range of a double. */
const OF_THE_LIMIT = 0.85
/** The largest θu. Beyond it ψ is below any that is asked for. */
const STEEPEST = 600
const GOLDEN = (3 - Math.sqrt(5)) / 2

export function saddlepoint(exponent: Term, capital: number, horizon: number): Saddlepoint {
  const at = (theta: number): Saddlepoint => {
    const { re } = exponentAt(exponent.on(-theta), complex(-theta))
    const growth = Number.isFinite(re) ? Math.max(0, re) : Infinity
    return { theta, growth, logBound: -theta * capital + (growth > 0 ? growth * horizon : 0) }
  }
  const top = Math.min(OF_THE_LIMIT * exponent.tiltLimit, STEEPEST / capital)
  let best: Saddlepoint = { theta: 0, growth: 0, logBound: 0 }
  if (capital === 0 || top * capital < 1) return best
  let [low, high] = [0, 1 / capital]
  for (let next = at(high); next.logBound < best.logBound; next = at(high)) {
    ;[low, best] = [best.theta, next]
    if (high === top) break
    high = Math.min(top, 2 * high)
  }
  while ((high - low) * capital > 1.5) {
    const end = high - best.theta > best.theta - low ? high : low
    const next = at(best.theta + GOLDEN * (end - best.theta))
    const dropped = next.logBound < best.logBound ? best : next
    if (dropped === best) best = next
    if (dropped.theta > best.theta) high = dropped.theta
    else low = dropped.theta
  }
  return best
}
