/** Special functions from stdlib, extended to logarithms where a tail would underflow. */
import betainc from '@stdlib/math-base-special-betainc'
import erfcinv from '@stdlib/math-base-special-erfcinv'
import erfcx from '@stdlib/math-base-special-erfcx'
import gammaln from '@stdlib/math-base-special-gammaln'

export const logGamma = (x: number): number => gammaln(x)

/** The regularised incomplete beta function I_x(a, b), or 1 − I_x(a, b). */
export const incompleteBeta = (x: number, a: number, b: number, upper = false): number =>
  betainc(x, a, b, true, upper)

/**
 * log Q(a, x), where Q is the regularised upper incomplete gamma function.
 * stdlib's has no logarithm, and is off in the seventh digit near x = a for a large a.
 */
export function logUpperGamma(a: number, x: number): number {
  if (x <= 0) return 0
  if (x === Infinity) return -Infinity
  const logPeak = a * Math.log(x) - x - gammaln(a)
  if (x < a + 3) {
    let sum = 0
    for (let k = 1, term = 1 / a; term > 1e-17 * sum; term *= x / (a + k++)) sum += term
    return Math.log1p(-Math.exp(logPeak) * sum)
  }
  // Legendre's continued fraction, by Lentz's method.
  let b = x + 1 - a
  let c = Infinity
  let d = 1 / b
  let fraction = d
  for (let i = 1; i < 1e5; i++) {
    const numerator = -i * (i - a)
    b += 2
    d = 1 / (numerator * d + b)
    c = b + numerator / c
    fraction *= c * d
    if (Math.abs(c * d - 1) < 4e-16) break
  }
  return logPeak + Math.log(fraction)
}

export const logNormalDensity = (x: number): number => -0.5 * x * x - 0.5 * Math.log(2 * Math.PI)

/** Mills' ratio: the standard normal tail over the density. */
export const mills = (x: number): number => Math.sqrt(Math.PI / 2) * erfcx(x * Math.SQRT1_2)

export const logNormalTail = (x: number): number =>
  x > 0 ? logNormalDensity(x) + Math.log(mills(x)) : Math.log1p(-Math.exp(logNormalDensity(x)) * mills(-x))

export const normalTail = (x: number): number => Math.exp(logNormalTail(x))

/** The x with P(N > x) = p for a standard normal N. */
export const normalTailInverse = (p: number): number => Math.SQRT2 * erfcinv(2 * p)

/** log Σ exp(xᵢ). */
export function logSumExp(terms: readonly number[]): number {
  const top = Math.max(...terms)
  if (!Number.isFinite(top)) return top
  return top + Math.log(terms.reduce((sum, term) => sum + Math.exp(term - top), 0))
}
