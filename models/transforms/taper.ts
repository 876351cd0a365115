/**
 * A Fourier series converges slowly where its function jumps or has kinks. A smooth taper of its terms leaves an
 * error that falls exponentially with the distance from those. It is the running integral of exp(β√(1 − y²)), a
 * window that is close to Kaiser's, and needs fewer terms than Euler summation.
 */

/** The share of the terms that is not tapered. */
const FLAT = 0.15
/** The largest β, at which what leaks through is a rounding error. */
const SHARPEST = 38

/** The factor of each of the terms 0 to `terms` − 1. */
export function taper(terms: number, oversampling: number): Float64Array {
  const first = Math.floor(FLAT * terms)
  const width = terms - first
  const beta = Math.min(SHARPEST, (Math.PI * width) / (2 * oversampling))
  const factors = new Float64Array(terms)
  let sum = 0
  for (let j = terms - 1; j >= 0; j--) {
    const y = (2 * (j - first) + 1) / width - 1
    if (j >= first) sum += Math.exp(beta * (Math.sqrt(1 - y * y) - 1))
    factors[j] = sum
  }
  for (let j = 0; j < terms; j++) factors[j] /= sum
  return factors
}
