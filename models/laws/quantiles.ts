/** Inverses of the tail and of the stop-loss function. They give the conditional samplers. */
import { positiveRoot, prefixLength } from '../numerics/roots.js'
import { type Shape, tail } from './law.js'

const TOLERANCE = 1e-13

const sortedBreaks = new WeakMap<Shape, Float64Array>()

/** The least x with log P(Z > x) ≤ logP. The breaks are searched first, so that an atom comes out exactly. */
export function tailQuantile(law: Shape, logP: number): number {
  if (law.tailInverse) return law.tailInverse(logP)
  const breaks = sortedBreaks.get(law) ?? Float64Array.from(law.breaks).sort()
  sortedBreaks.set(law, breaks)
  const next = breaks.at(prefixLength(breaks.length, (i) => law.logTail(breaks[i]) > logP))
  if (next !== undefined && Math.log(tail(law, next) + law.mass(next)) > logP) return next
  return positiveRoot(
    (x) => logP - law.logTail(x),
    Number.isFinite(law.mean) ? law.mean : 1,
    next ?? law.max,
    TOLERANCE,
  )
}

/** The mean, or where that is infinite the upper quartile: a scale for steps and tolerances. */
export const typicalClaim = (law: Shape): number =>
  law.mean < Infinity ? law.mean : tailQuantile(law, Math.log(0.25))

/** A claim given that it exceeds x, from a uniform variate. */
export const claimAbove = (law: Shape, x: number, uniform: number): number =>
  Math.max(x, tailQuantile(law, law.logTail(x) + Math.log(uniform)))

/** A ladder height (density P(Z > x)/E Z) given that it exceeds x, from a uniform variate. */
export function heightAbove(law: Shape, x: number, uniform: number): number {
  const level = Math.log(law.stopLoss(x)) + Math.log(uniform)
  const gap = (y: number): number => level - Math.log(law.stopLoss(y))
  return Math.max(x, positiveRoot(gap, Math.max(x, law.mean), law.max, TOLERANCE))
}
