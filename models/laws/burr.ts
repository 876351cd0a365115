/** P(Z > x) = (1 + (x/s)^γ)^−α, with α = shape1 and γ = shape2. The mean is finite for αγ > 1. */
import { checked, exactlyOne, positive } from '../codecs/combinators.js'
import { incompleteBeta, logGamma } from '../numerics/special.js'
import { family, lawOf, withPowers } from './family.js'
import { type Law, type Shape, smoothOnHalfLine } from './law.js'
import { numericTilts } from './numeric-tilts.js'

/** log(1 + e^y), also where e^y overflows. */
const softPlus = (y: number): number => (y > 36 ? y : Math.log1p(Math.exp(y)))

export function burr(shape1: number, shape2: number, scale: number): Law {
  const [p, q] = [1 / shape2, shape1 - 1 / shape2]
  const logBeta = q > 0 ? logGamma(p) + logGamma(q) - logGamma(shape1) : Infinity
  const mean = scale * p * Math.exp(logBeta)
  const logPower = (x: number): number => shape2 * Math.log(x / scale)
  const outline: Shape = {
    ...smoothOnHalfLine,
    mean,
    logTail: (x) => -shape1 * softPlus(logPower(x)),
    tailInverse: (logP) => {
      const y = -logP / shape1
      return scale * Math.exp(p * (y > 36 ? y : Math.log(Math.expm1(y))))
    },
    stopLoss: (x) => {
      const y = logPower(x)
      if (q <= 0 || y < -40) return mean - (q > 0 ? x : 0)
      if (y > 40) return (scale * p * Math.exp(-q * y)) / q
      const smaller = 1 / (1 + Math.exp(Math.abs(y)))
      return mean * (y > 0 ? incompleteBeta(smaller, q, p) : incompleteBeta(smaller, p, q, true))
    },
    logDensity: (x) =>
      Math.log((shape1 * shape2) / scale) +
      (shape2 === 1 ? 0 : (shape2 - 1) * Math.log(x / scale)) -
      (shape1 + 1) * softPlus(logPower(x)),
  }
  return { ...outline, ...numericTilts(outline, 0), tailIndex: shape1 * shape2 }
}

export const burrFamily = family({
  title: 'Burr',
  codec: checked(
    lawOf('burr', { shape1: positive, shape2: positive }, { scale: positive, rate: positive }),
    exactlyOne('scale', 'rate'),
  ),
  build: ({ shape1, shape2, scale, rate = NaN }) => burr(shape1, shape2, scale ?? 1 / rate),
  entries: withPowers({ shape1: 0, shape2: 0, scale: 1, rate: -1 }),
})
