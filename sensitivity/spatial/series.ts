/**
 * f over a range of intensities from one run at a (Bordenave and Torrisi, Corollary 1):
 *
 *   f(λ) = Σₙ cₙ tⁿ,   t = λ/a − 1,   cₙ = aⁿ f⁽ⁿ⁾(a)/n!,
 *
 * with every derivative from the same paths, by phantoms. As printed the sum ends at the number of points in S(N),
 * which is wrong where removing a point enlarges S. A term of order n costs 2ⁿ evaluations, so the sum is cut
 * short, and what is left out is estimated from the last terms. f may be singular at 0, so |t| must be below 1.
 */
import { factorial } from '../../models/numerics/combinatorics.js'
import { UNRELIABLE } from '../core/precision.js'
import type { SampleEstimate } from '../core/sample-estimate.js'

export interface SeriesValue {
  readonly value: number
  readonly standardError: number
  /** About how large the terms that were left out may be. */
  readonly remainder: number
  readonly isReliable: boolean
}

/** A coefficient may be this many standard errors larger than its estimate. */
const MARGIN = 2
/** Terms that fall more slowly than by this ratio say too little about the rest. */
const SLOWEST_DECAY = 0.8
/** A remainder is only an estimate, so it must be small beside the value or beside its error. */
const LARGEST_REMAINDER = { ofValue: 0.05, ofError: 2 }
/** With an error this many times that of f(a), it is the highest and least known terms that speak. */
const MOST_AMPLIFIED = 10

/** The order before the first that few paths have shown. Such a term looks small and sure, and may be neither. */
function lastKnown({ values, dominance }: SampleEstimate): number {
  const sparse = values.findIndex((value, n) => n > 0 && (value === 0 || dominance[n] > UNRELIABLE))
  return (sparse < 0 ? values.length : sparse) - 1
}

/** `reading` has f and its derivatives of orders 1, 2, …; `radius` is how far t may go before f is singular. */
export function seriesAt(
  reading: SampleEstimate,
  from: number,
  intensity: number,
  radius: number,
): SeriesValue {
  const t = intensity / from - 1
  const last = lastKnown(reading)
  const factors = Array.from({ length: last + 1 }, (_, n) => (intensity - from) ** n / factorial(n))
  const errors = factors.map((factor, n) => factor * reading.standardErrors[n])
  const value = factors.reduce((sum, factor, n) => sum + factor * reading.values[n], 0)
  const variance = errors.reduce(
    (sum, error, i) =>
      errors.reduce((inner, other, j) => inner + error * other * reading.correlation[i][j], sum),
    0,
  )
  const standardError = Math.sqrt(Math.max(0, variance))

  const sizeOf = (n: number, margin: number): number =>
    n < 0 ? 0 : Math.abs(factors[n] * reading.values[n]) + margin * Math.abs(errors[n])
  // Noise grows with the order, so the terms' own decay counts only as far as it is sure.
  const ratio = Math.max(
    Math.abs(t) / radius,
    last > 1 ? sizeOf(last, -MARGIN) / sizeOf(last - 1, MARGIN) || 0 : 0,
  )
  const capped = Math.min(ratio, SLOWEST_DECAY)
  // The last term may happen to be near 0, so the one before it has a say.
  const remainder = (Math.max(sizeOf(last, MARGIN), capped * sizeOf(last - 1, 0)) * capped) / (1 - capped)
  return {
    value,
    standardError,
    remainder,
    isReliable:
      ratio <= SLOWEST_DECAY &&
      remainder <=
        Math.max(LARGEST_REMAINDER.ofValue * Math.abs(value), LARGEST_REMAINDER.ofError * standardError) &&
      standardError <= MOST_AMPLIFIED * errors[0],
  }
}
