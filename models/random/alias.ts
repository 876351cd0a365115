import { Draws, type Sampler } from './sampler.js'
import type { Random } from './stream.js'

/** Walker's alias table: an index with the given weights, in constant time. */
export class Alias {
  private readonly keep: Float64Array
  private readonly other: Int32Array

  constructor(weights: ArrayLike<number>) {
    const given = Float64Array.from(weights)
    const total = given.reduce((sum, weight) => sum + weight, 0)
    const keep = given.map((weight) => (weight / total) * given.length)
    const other = Int32Array.from(keep, (_, i) => i)
    const short: number[] = []
    const tall: number[] = []
    keep.forEach((share, i) => (share < 1 ? short : tall).push(i))
    for (let s = 0, t = 0; s < short.length && t < tall.length; s++) {
      const giver = tall[t]
      other[short[s]] = giver
      keep[giver] -= 1 - keep[short[s]]
      if (keep[giver] < 1) short.push(tall[t++])
    }
    this.keep = keep
    this.other = other
  }

  draw(random: Random): number {
    const x = random.uniform() * this.keep.length
    const column = x | 0
    // A mask, since no processor can predict this branch.
    const isOther = -Number(x - column >= this.keep[column])
    return column ^ ((column ^ this.other[column]) & isOther)
  }
}

/** Draws from one of several samplers, chosen with the given weights. */
export function mixed(weights: readonly number[], samplers: readonly Sampler[]): Sampler {
  const alias = new Alias(weights)
  return (random, out) => {
    const parts = samplers.map((sampler) => new Draws(sampler, random))
    for (let i = 0; i < out.length; i++) out[i] = parts[alias.draw(random)].next()
  }
}
