/** P(Z > x) = exp(−(x/s)^k). The tail is heavy for k < 1. */
import { positive } from '../codecs/combinators.js'
import { logGamma, logUpperGamma } from '../numerics/special.js'
import { exponential } from './exponential.js'
import { family, lawOf, withPowers } from './family.js'
import { type Law, type Shape, smoothOnHalfLine } from './law.js'
import { numericTilts } from './numeric-tilts.js'

export function weibull(shape: number, scale: number): Law {
  if (shape === 1) return exponential(1 / scale)
  const mean = scale * Math.exp(logGamma(1 + 1 / shape))
  const hazard = (x: number): number => (x / scale) ** shape
  const outline: Shape = {
    ...smoothOnHalfLine,
    mean,
    logTail: (x) => -hazard(x),
    tailInverse: (logP) => scale * (-logP) ** (1 / shape),
    stopLoss: (x) => (hazard(x) < 1e-17 ? mean - x : mean * Math.exp(logUpperGamma(1 / shape, hazard(x)))),
    logDensity: (x) => Math.log(shape / scale) + (shape - 1) * Math.log(x / scale) - hazard(x),
  }
  return { ...outline, ...numericTilts(outline, shape > 1 ? Infinity : 0) }
}

export const weibullFamily = family({
  title: 'Weibull',
  codec: lawOf('weibull', { shape: positive, scale: positive }, {}),
  build: ({ shape, scale }) => weibull(shape, scale),
  entries: withPowers({ shape: 0, scale: 1 }),
})
