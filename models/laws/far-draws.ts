/**
 * A sum of draws less its mean makes a good control only if a run soon meets the draws that hold its variance.
 * Otherwise the control stays off zero, and fitting it moves the estimate by far more than its error bar.
 * An exponential moment, a little beyond the tilt, shows whether the tilted law has such far draws.
 */
import { isHeavy, type Law, mgf } from './law.js'

/** The moment is that of a draw over this many of its means. */
const MEANS = 15
const MOST_MOMENT = 3

function hasFarDraws(law: Law, theta: number, mean: number, transform: (theta: number) => number): boolean {
  const further = theta + 1 / (MEANS * mean)
  return !(further < law.tiltLimit && transform(further) < MOST_MOMENT * transform(theta))
}

export const hasFarClaims = (law: Law, theta: number): boolean =>
  isHeavy(law) || hasFarDraws(law, theta, law.mgfSlope(theta) / mgf(law, theta), (s) => mgf(law, s))

/** `mean` is that of a tilted ladder height. */
export const hasFarHeights = (law: Law, theta: number, mean: number): boolean =>
  hasFarDraws(law, theta, mean, (s) => law.tailTransform(s))
