/**
 * The generalised Pareto law: P(Z > x) = (1 + ξ(x − μ)/σ)^(−1/ξ) above the location μ, and its limit e^{−(x − μ)/σ} at ξ = 0.
 * The tail is heavy for ξ > 0, with a finite mean for ξ < 1. For ξ < 0 the law ends at μ − σ/ξ.
 */
import { nonNegative, numberThat, positive } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { MONEY, PURE } from '../units.js'
import { family, lawOf } from './family.js'
import type { Law, Shape } from './law.js'
import { numericTilts } from './numeric-tilts.js'

export function gpd(shape: number, scale: number, location: number): Law {
  const excess = shape < 1 ? scale / (1 - shape) : Infinity
  const max = shape < 0 ? location - scale / shape : Infinity
  const hazard = (x: number): number => {
    const y = Math.max(0, x - location) / scale
    return x >= max ? Infinity : shape === 0 ? y : Math.log1p(Math.max(-1, shape * y)) / shape
  }
  const outline: Shape = {
    mean: location + excess,
    min: location,
    max,
    // Below a shape of −1/3, the density falls to 0 so steeply that it counts as a jump.
    breaks: shape < -1 / 3 ? [location, max] : [location],
    logTail: (x) => -hazard(x),
    tailInverse: (logP) => location + scale * (shape === 0 ? -logP : Math.expm1(-shape * logP) / shape),
    stopLoss: (x) =>
      shape < 1 ? Math.max(0, location - x) + excess * Math.exp((shape - 1) * hazard(x)) : Infinity,
    logDensity: (x) => (x < location ? -Infinity : -Math.log(scale) - (1 + shape) * hazard(x)),
    mass: () => 0,
  }
  const tiltLimit = shape > 0 ? 0 : shape < 0 ? Infinity : 1 / scale
  return { ...outline, ...numericTilts(outline, tiltLimit), tailIndex: shape > 0 ? 1 / shape : undefined }
}

/** At −1 the law is uniform, and below it the density is unbounded at the upper end. */
const gpdShape = numberThat('a number above -1', (x) => x > -1 && x <= 1e100, { exclusiveMinimum: -1 })

export const gpdFamily = family({
  title: 'generalised Pareto',
  codec: lawOf('gpd', { shape: gpdShape, scale: positive }, { location: nonNegative }),
  build: ({ shape, scale, location = 0 }) => gpd(shape, scale, location),
  entries: ({ shape, scale, location }) => [
    parameter('shape', shape, PURE, { low: -1 }),
    parameter('scale', scale, MONEY),
    ...(location === undefined ? [] : [parameter('location', location, MONEY, { closed: 0 })]),
  ],
})
