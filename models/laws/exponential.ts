/** P(Z > x) = e^{−βx}. Its tilt and its tilted ladder height are both exponential with rate β − θ. */
import { checked, exactlyOne, positive } from '../codecs/combinators.js'
import { exponentials } from '../random/ziggurat.js'
import { family, lawOf, withPowers } from './family.js'
import { type Law, smoothOnHalfLine } from './law.js'

export const exponential = (rate: number): Law => ({
  ...smoothOnHalfLine,
  mean: 1 / rate,
  phases: { prob: [1], rates: [[-rate]] },
  logTail: (x) => -rate * x,
  tailInverse: (logP) => -logP / rate,
  stopLoss: (x) => Math.exp(-rate * x) / rate,
  logDensity: (x) => Math.log(rate) - rate * x,
  tiltLimit: rate,
  tailTransform: (theta) => (theta < rate ? 1 / (rate - theta) : Infinity),
  mgfSlope: (theta) => (theta < rate ? rate / (rate - theta) ** 2 : Infinity),
  sampler: (theta) => exponentials(1 / (rate - theta)),
  ladderSampler: (theta) => exponentials(1 / (rate - theta)),
})

export const exponentialFamily = family({
  codec: checked(
    lawOf('exponential', {}, { rate: positive, mean: positive, scale: positive }),
    exactlyOne('rate', 'mean', 'scale'),
  ),
  build: ({ rate, mean, scale }) => exponential(rate ?? 1 / (scale ?? mean ?? NaN)),
  entries: withPowers({ rate: -1, mean: 1, scale: 1 }),
})
