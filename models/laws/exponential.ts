/** P(Z > x) = e^{−βx}. Its tilt and its tilted ladder height are both exponential with rate β − θ. */
import { exponentials } from '../random/ziggurat.js'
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
