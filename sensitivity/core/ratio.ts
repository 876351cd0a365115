/** Ratios and products of figures, with their errors by the delta method. */
import { type Bounded, halfWidth } from './method.js'
import { clamp, type Interval, normalInterval } from './precision.js'

/** A figure that is simulated, solved, or made of both kinds. */
export interface Figure {
  readonly value: number
  readonly standardError: number
  /** Half the gap between the bounds of what was solved. */
  readonly halfWidth?: number
}

export const figureOf = (bounded: Bounded): Figure => ({
  value: bounded.value,
  standardError: 0,
  halfWidth: halfWidth(bounded),
})

/** `correlation` is that of the two errors. */
export function ratio(top: Figure, bottom: Figure, correlation = 0): Figure {
  const value = top.value / bottom.value
  const [own, inherited] = [top.standardError / bottom.value, (value * bottom.standardError) / bottom.value]
  const [above = 0, below = 0] = [top.halfWidth, bottom.halfWidth]
  return {
    value,
    standardError: Math.sqrt(Math.max(0, own ** 2 + inherited ** 2 - 2 * correlation * own * inherited)),
    halfWidth: (above + Math.abs(value) * below) / (Math.abs(bottom.value) - below),
  }
}

/** Of two probabilities with independent errors. */
export const product = (a: Figure, b: Figure): Figure => ({
  value: a.value * b.value,
  standardError: Math.hypot(a.value * b.standardError, b.value * a.standardError),
  halfWidth: a.value * (b.halfWidth ?? 0) + b.value * (a.halfWidth ?? 0),
})

export function asProbability(
  { value, standardError, halfWidth: slack = 0 }: Figure,
  confidence: number,
): { value: number; standardError: number; interval: Interval } {
  const [low, high] = normalInterval(value, standardError, confidence)
  return { value: clamp(value), standardError, interval: [clamp(low - slack), clamp(high + slack)] }
}
