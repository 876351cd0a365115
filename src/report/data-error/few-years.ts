/**
 * With mixing, the variance of the yearly counts is itself estimated, from few years. Maximum likelihood then gives
 * χ²/n times the true one, and the rate and its trend err by Student's t. Both have n − 1 degrees of freedom, or n − 2
 * with a trend.
 */
import { positiveRoot } from '../../../models/numerics/roots.js'
import { incompleteBeta, logNormalTail, logUpperGamma, normalTail } from '../../../models/numerics/special.js'
import type { RecordedLine } from '../../../sensitivity/fitting/record.js'
import { SLIVER } from '../../fitting/frequency.js'

export interface Counts {
  readonly size: number
  readonly freedom: number
}

export function countsOf({ years, trend }: RecordedLine['record']): Counts {
  const fitted = trend ? 2 : 1
  const size = Math.max(fitted + 1, Math.ceil(years - SLIVER))
  return { size, freedom: size - fitted }
}

/** The true variance of a count over the fitted one, at the confidence of a normal deviate. */
export const varianceRatio = (deviate: number, { size, freedom }: Counts): number =>
  size / positiveRoot((x) => logNormalTail(-deviate) - logUpperGamma(freedom / 2, x / 2), freedom)

/** The t that has the tail of a normal deviate. */
export function studentDeviate(deviate: number, { freedom }: Counts): number {
  const tails = 2 * normalTail(Math.abs(deviate))
  const excess = (t: number): number => tails - incompleteBeta(freedom / (freedom + t * t), freedom / 2, 0.5)
  return tails < 1 ? Math.sign(deviate) * positiveRoot(excess, Math.abs(deviate)) : 0
}
