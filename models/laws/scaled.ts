/** The law of aZ, for a quota share. */
import type { Sampler } from '../random/sampler.js'
import type { Law } from './law.js'
import { tailQuantile } from './quantiles.js'

export const transformed =
  (sampler: Sampler, f: (z: number) => number): Sampler =>
  (random, out) => {
    sampler(random, out)
    for (let i = 0; i < out.length; i++) out[i] = f(out[i])
  }

export function scaled(law: Law, a: number): Law {
  if (a === 1) return law
  // A product and a quotient round differently, so atoms are moved one by one.
  if (law.mapped)
    return law.mapped(
      (part) => scaled(part, a),
      (z) => a * z,
    )
  const { phases } = law
  return {
    mean: a * law.mean,
    min: a * law.min,
    max: a * law.max,
    breaks: law.breaks.map((x) => a * x),
    tailIndex: law.tailIndex,
    phases: phases && { prob: phases.prob, rates: phases.rates.map((row) => row.map((rate) => rate / a)) },
    logTail: (x) => law.logTail(x / a),
    tailInverse: (logP) => a * tailQuantile(law, logP),
    stopLoss: (x) => a * law.stopLoss(x / a),
    logDensity: (x) => law.logDensity(x / a) - Math.log(a),
    mass: () => 0,
    tiltLimit: law.tiltLimit / a,
    tailTransform: (theta) => a * law.tailTransform(a * theta),
    mgfSlope: (theta) => a * law.mgfSlope(a * theta),
    sampler: (theta) => transformed(law.sampler(a * theta), (z) => a * z),
    ladderSampler: (theta) => transformed(law.ladderSampler(a * theta), (z) => a * z),
  }
}
