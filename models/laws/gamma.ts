/** Density β^a x^{a−1} e^{−βx}/Γ(a), and κ(θ) = (1 − θ/β)^−a. Its tilt is gamma with rate β − θ. */
import { checked, exactlyOne, numberThat, positive } from '../codecs/combinators.js'
import { logGamma, logUpperGamma } from '../numerics/special.js'
import { gammas } from '../random/gamma.js'
import { family, lawOf, momentsIn, orByMoments, withPowers } from './family.js'
import { type Law, type Phases, type Shape, smoothOnHalfLine } from './law.js'
import { tabulatedLadder } from './numeric-tilts.js'

const MOST_PHASES = 30

const erlangPhases = (shape: number, rate: number): Phases => ({
  prob: Array.from({ length: shape }, (_, i) => (i === 0 ? 1 : 0)),
  rates: Array.from({ length: shape }, (_, i) =>
    Array.from({ length: shape }, (_, j) => (j === i ? -rate : j === i + 1 ? rate : 0)),
  ),
})

export function gamma(shape: number, rate: number): Law {
  const mean = shape / rate
  const normaliser = logGamma(shape)
  const logMgf = (theta: number): number => (theta < rate ? -shape * Math.log1p(-theta / rate) : Infinity)
  const outline: Shape = {
    ...smoothOnHalfLine,
    mean,
    logTail: (x) => logUpperGamma(shape, rate * x),
    stopLoss: (x) => {
      const y = rate * x
      if (y === Infinity) return 0
      const peak = Math.exp(shape * Math.log(y) - y - normaliser)
      return Math.max(0, peak + (shape - y) * Math.exp(logUpperGamma(shape, y))) / rate
    },
    logDensity: (x) =>
      Math.log(rate) + (shape === 1 ? 0 : (shape - 1) * Math.log(rate * x)) - rate * x - normaliser,
  }
  return {
    ...outline,
    phases: Number.isInteger(shape) && shape <= MOST_PHASES ? erlangPhases(shape, rate) : undefined,
    tiltLimit: rate,
    tailTransform: (theta) => (theta === 0 ? mean : Math.expm1(logMgf(theta)) / theta),
    mgfSlope: (theta) => (theta < rate ? (Math.exp(logMgf(theta)) * shape) / (rate - theta) : Infinity),
    sampler: (theta) => gammas(shape, 1 / (rate - theta)),
    ladderSampler: (theta) => tabulatedLadder(outline, theta),
  }
}

/** Beyond these, the gamma law's tail is no longer good to nine digits. */
const gammaShape = numberThat('a number from 1e-4 to 1e5', (x) => x >= 1e-4 && x <= 1e5, {
  minimum: 1e-4,
  maximum: 1e5,
})

const gammaCv = numberThat('a number from 0.004 to 100', (x) => x >= 0.004 && x <= 100, {
  minimum: 0.004,
  maximum: 100,
})

export const gammaFamily = family({
  codec: orByMoments(
    checked(
      lawOf('gamma', { shape: gammaShape }, { rate: positive, scale: positive }),
      exactlyOne('rate', 'scale'),
    ),
    'gamma',
    gammaCv,
  ),
  build: (spec) => {
    const { shape, rate, scale = NaN } = spec
    const moments = momentsIn(spec)
    return moments
      ? gamma(moments.cv ** -2, moments.cv ** -2 / moments.mean)
      : gamma(shape, rate ?? 1 / scale)
  },
  entries: withPowers({ shape: 0, rate: -1, scale: 1, mean: 1, cv: 0 }),
})
