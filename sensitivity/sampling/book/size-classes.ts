/** A law's sizes in classes of falling chance, each of which a tilt may make more frequent. */
import { type Law, tail } from '../../../models/laws/law.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import { rootBetween } from '../../../models/numerics/roots.js'
import type { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'

/** Each class of sizes is this much rarer than the one before, down to this chance. */
const [RARER, RAREST] = [4, 1e-14]
/** A class with at least this chance is drawn from by waiting for a plain claim in it. */
const COMMON = 0.04
/** A size within a class is found to this share, in a law with no more breaks than this. */
const [CLOSELY, FEW_BREAKS] = [1e-8, 100]

/** Class k of a law's sizes ends at edge k, and the last has no end. */
export class SizeClasses {
  readonly edges: number[] = []
  readonly masses: readonly number[]
  private readonly tails: readonly number[]
  /** A class between two edges with no break, in which a mixture's quantile is quickest found from those. */
  private readonly isSmooth: readonly boolean[]

  constructor(private readonly law: Law) {
    for (let p = 1 / RARER; p > RAREST; p /= RARER) {
      const edge = tailQuantile(law, Math.log(p))
      // An atom at the top gets a class of its own.
      const below = edge < law.max ? edge : edge * (1 - 1e-9)
      if (!(below <= (this.edges.at(-1) ?? -1))) this.edges.push(below)
    }
    this.tails = [1, ...this.edges.map((edge) => tail(law, edge)), 0]
    this.masses = this.tails.slice(1).map((beyond, k) => this.tails[k] - beyond)
    const isMixed = (law.components?.length ?? 0) > 1 && law.breaks.length <= FEW_BREAKS
    this.isSmooth = this.edges.map(
      (to, k) =>
        isMixed &&
        this.edges[k - 1] > 0 &&
        !law.breaks.some((x) => this.edges[k - 1] <= x && x <= to * (1 + 1e-6)),
    )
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
    const { law, edges } = this
    const logTail = Math.log(this.tails[k + 1] + random.uniform() * this.masses[k])
    return this.isSmooth[k]
      ? rootBetween((size) => logTail - law.logTail(size), edges[k - 1], edges[k], CLOSELY)
      : tailQuantile(law, logTail)
  }
}
