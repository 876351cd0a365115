/** A law's sizes in classes of falling chance, each of which a tilt may make more frequent. */
import { type Law, tail } from '../../../models/laws/law.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import type { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'

/** Each class of sizes is this much rarer than the one before, down to this chance. */
const [RARER, RAREST] = [4, 1e-14]
/** A class with at least this chance is drawn from by waiting for a plain claim in it. */
const COMMON = 0.04

/** Class k of a law's sizes ends at edge k, and the last has no end. */
export class SizeClasses {
  readonly edges: number[] = []
  readonly masses: readonly number[]
  private readonly tails: readonly number[]

  constructor(private readonly law: Law) {
    for (let p = 1 / RARER; p > RAREST; p /= RARER) {
      const edge = tailQuantile(law, Math.log(p))
      // An atom at the top gets a class of its own.
      const below = edge < law.max ? edge : edge * (1 - 1e-9)
      if (!(below <= (this.edges.at(-1) ?? -1))) this.edges.push(below)
    }
    this.tails = [1, ...this.edges.map((edge) => tail(law, edge)), 0]
    this.masses = this.tails.slice(1).map((beyond, k) => this.tails[k] - beyond)
  }

  /** About the middle of class k. */
  sizeOf(k: number): number {
    return this.tails[k] > 0 ? tailQuantile(this.law, Math.log((this.tails[k] + this.tails[k + 1]) / 2)) : 0
  }

  classOf(size: number): number {
    let k = 0
    while (k < this.edges.length && size > this.edges[k]) k++
    return k
  }

  draw(k: number, random: Random, plain: Draws): number {
    while (this.masses[k] >= COMMON) {
      const size = plain.next()
      if (this.classOf(size) === k) return size
    }
    return tailQuantile(this.law, Math.log(this.tails[k + 1] + random.uniform() * this.masses[k]))
  }
}
