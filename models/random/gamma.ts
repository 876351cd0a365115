import type { Sampler } from './sampler.js'
import type { Random } from './stream.js'
import { exponential, normal } from './ziggurat.js'

/** Up to this whole shape, a sum of exponentials beats the general method. */
const LARGEST_SUM = 3

/** Marsaglia and Tsang's method, for a shape of at least 1. */
function largeShape(random: Random, shape: number): number {
  const d = shape - 1 / 3
  const c = 1 / Math.sqrt(9 * d)
  for (;;) {
    const x = normal(random)
    const root = 1 + c * x
    if (root <= 0) continue
    const v = root * root * root
    const u = random.uniform()
    const squared = x * x
    if (u < 1 - 0.0331 * squared * squared || Math.log(u) < 0.5 * squared + d * (1 - v + Math.log(v)))
      return d * v
  }
}

export function gammas(shape: number, scale: number): Sampler {
  if (Number.isInteger(shape) && shape <= LARGEST_SUM) {
    return (random, out) => {
      out.fill(0)
      for (let k = 0; k < shape; k++)
        for (let i = 0; i < out.length; i++) out[i] += scale * exponential(random)
    }
  }
  return (random, out) => {
    for (let i = 0; i < out.length; i++) out[i] = scale * largeShape(random, shape < 1 ? shape + 1 : shape)
    if (shape < 1) for (let i = 0; i < out.length; i++) out[i] *= Math.exp(-exponential(random) / shape)
  }
}
