/** Losses with the Lévy density C x^{−1−α} e^{−βx}. For α > 1 they are compensated to mean 0. */
import { type Law, type Shape } from '../laws/law.js'
import { numericTilts } from '../laws/numeric-tilts.js'
import { logGamma, logUpperGamma } from '../numerics/special.js'

export interface Levy {
  readonly intensity: number
  readonly index: number
  readonly tempering: number
}

/** Above this, the continued fraction of the incomplete gamma function converges quickly. */
const FRACTION_FROM = 4
const TERMS = 45

/** log ∫ₓ^∞ t^{a−1} e^{−t} dt, for any a. Where a ≤ 0 there is no regularised form. */
function logGammaTail(a: number, x: number): number {
  const from = Math.max(x, FRACTION_FROM)
  let fraction = 0
  for (let k = TERMS; k > 0; k--) fraction = (k * (k - a)) / (from + 2 * k + 1 - a - fraction)
  const beyond = a * Math.log(from) - from - Math.log(from + 1 - a - fraction)
  if (x >= from) return x < Infinity ? beyond : -Infinity
  const span = Math.log(from / x)
  let sum = Math.exp(beyond)
  // The integral of each power, where `share` is 1 − (x/from)^(a + k).
  for (let k = 0, weight = from ** a, share = 0; k < TERMS; weight *= -from / ++k) {
    share = k === 0 || a + k < 2 ? -Math.expm1(-(a + k) * span) : (from - x + x * share) / from
    sum += weight * (a + k === 0 ? span : share / (a + k))
  }
  return Math.log(sum)
}

/** log ∫ₓ^∞ yⁿ ν(dy), at an intensity of 1. */
const logBeyond = ({ index, tempering }: Omit<Levy, 'intensity'>, n: number, x: number): number =>
  tempering > 0
    ? (index - n) * Math.log(tempering) + logGammaTail(n - index, tempering * x)
    : index > n
      ? (n - index) * Math.log(x) - Math.log(index - n)
      : Infinity

/** ∫ₓ^∞ yⁿ ν(dy). It may be infinite. */
export const momentBeyond = (levy: Levy, n: number, x: number): number =>
  levy.intensity * Math.exp(logBeyond(levy, n, x))

/** ∫₀ˣ yⁿ ν(dy), for n above the index. */
export function momentUpTo({ intensity, index, tempering }: Levy, n: number, x: number): number {
  const power = n - index
  if (tempering === 0) return (intensity * x ** power) / power
  const whole = Math.exp(logGamma(power) - power * Math.log(tempering))
  return -intensity * whole * Math.expm1(logUpperGamma(power, tempering * x))
}

/** Of the losses in a unit of time. Each may be infinite. */
export const levyMean = (levy: Levy | undefined): number =>
  levy && levy.index < 1 ? momentUpTo(levy, 1, Infinity) : 0

export const levyVariance = (levy: Levy | undefined): number => (levy ? momentUpTo(levy, 2, Infinity) : 0)

/** The law of a jump, given that it exceeds a size. */
export function jumpsBeyond(levy: Omit<Levy, 'intensity'>, least: number): Law {
  const { index, tempering } = levy
  const logMass = logBeyond(levy, 0, least)
  const logTail = (x: number): number => (x <= least ? 0 : logBeyond(levy, 0, x) - logMass)
  const excess = (x: number): number =>
    Math.max(0, Math.exp(logBeyond(levy, 1, x) - logMass) - x * Math.exp(logTail(x)) || 0)
  const mean = least + excess(least)
  const outline: Shape = {
    mean,
    min: least,
    max: Infinity,
    breaks: [least],
    logTail,
    stopLoss: (x) => (x <= least ? mean - x : excess(x)),
    logDensity: (x) => (x < least ? -Infinity : -(1 + index) * Math.log(x) - tempering * x - logMass),
    mass: () => 0,
    ...(tempering === 0 && { tailInverse: (logP: number) => least * Math.exp(-logP / index) }),
  }
  return { ...outline, ...numericTilts(outline, tempering), tailIndex: tempering === 0 ? index : undefined }
}
