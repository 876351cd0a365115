/** A gamma factor of mean 1 on the rate of Poisson claims. */
import { type Complex, log1p, scale } from './complex.js'

/** Its density is followed down to e to this power. */
const FAINTEST = -60

/** The log density of its logarithm z, but for a constant. */
export const logDensityAt = (cv: number, z: number): number => (z - Math.expm1(z)) / (cv * cv)

/** The trapezoid rule in its logarithm: each node's factor and the log of its weight. */
export function nodesOf(cv: number, level: number): (readonly [factor: number, logWeight: number])[] {
  const step = Math.min(0.7 * cv, 0.4) / 2 ** (level / 2)
  const places = [0]
  for (const side of [-1, 1])
    for (let k = side; logDensityAt(cv, k * step) > FAINTEST; k += side) places.push(k * step)
  const logTotal = Math.log(places.reduce((sum, z) => sum + Math.exp(logDensityAt(cv, z)), 0))
  return places.map((z) => [Math.exp(z), logDensityAt(cv, z) - logTotal])
}

/** The log transform of a total whose log transform is `a` when the factor is 1. */
export const mixed = (variance: number, a: Complex): Complex =>
  variance === 0 ? a : scale(log1p(scale(a, -variance)), -1 / variance)
