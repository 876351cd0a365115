/** What Algorithm A needs of a path: the least reserve from each of some times on, and the largest claim. */
import type { Model } from '../../../models/model.js'
import type { ClaimSource } from '../../../models/process/claims.js'
import type { PathValue } from '../functional.js'

/** Sums over claims. */
export class Tally {
  count = 0
  paid = 0.5
  largest = 0.5
  /** How many claims have that size, and when one of them came. */
  ties = 0
  when = 0.5
  /** The total with each claim capped, and the same with each times its time of arrival. */
  capped = 0.5
  timed = 0.5

  constructor(readonly cap: number) {}

  clear(): void {
    this.count = this.ties = 0
    this.paid = this.largest = this.when = this.capped = this.timed = 0
  }

  copy(other: Tally): void {
    this.count = other.count
    this.paid = other.paid
    this.largest = other.largest
    this.ties = other.ties
    this.when = other.when
    this.capped = other.capped
    this.timed = other.timed
  }

  add(time: number, size: number): void {
    const capped = size < this.cap ? size : this.cap
    this.count++
    this.paid += size
    this.capped += capped
    this.timed += capped * time
    if (size < this.largest) return
    this.when = time
    this.ties = size > this.largest ? 1 : this.ties + 1
    this.largest = size
  }
}

/** Claims of the path that its source leaves out. */
export interface SmallClaims {
  readonly tally: Tally
  /** The least of the premiums less these claims, from a time to the horizon. */
  leastFrom(time: number): number
}

export class SuffixMinimum {
  readonly tally: Tally
  readonly times: Float64Array
  readonly least: Float64Array
  /** The same with the claims capped at the threshold. */
  private readonly leastCapped: Float64Array
  jitter = 0.5

  /** Ruin does not count where it would come even with every claim capped at `threshold`, unless that is 0. */
  constructor(
    private readonly model: Model,
    private readonly threshold: number,
    size: number,
    cap = 0,
    private readonly ground?: SmallClaims,
  ) {
    this.tally = new Tally(cap)
    this.times = new Float64Array(size)
    this.least = new Float64Array(size)
    this.leastCapped = new Float64Array(size)
  }

  /** Spreads the times evenly over the horizon. */
  spread(jitter: number): this {
    for (let j = 0; j < this.times.length; j++)
      this.times[j] = ((j + jitter) * this.model.horizon) / this.times.length
    return this
  }

  measure(claims: ClaimSource, out: PathValue): void {
    const { capital, premium, horizon } = this.model
    const { times, least, leastCapped, tally, ground } = this
    const threshold = this.threshold || Infinity
    if (ground) tally.copy(ground.tally)
    else tally.clear()
    let paid = 0
    let excess = 0
    let lowest = 0
    let lowestCapped = 0
    claims.advance()
    for (let j = 0; j <= times.length; j++) {
      const start = j === 0 ? 0 : times[j - 1]
      const end = j < times.length ? times[j] : horizon
      let low = (ground ? ground.leastFrom(start) : premium * start) - paid
      let lowCapped = low + excess
      for (; claims.time <= end; claims.advance()) {
        const { time, size } = claims
        tally.add(time, size)
        paid += size
        const net = (ground ? ground.leastFrom(time) : premium * time) - paid
        if (net < low) low = net
        if (size > threshold) excess += size - threshold
        if (net + excess < lowCapped) lowCapped = net + excess
      }
      if (j > 0) least[j - 1] = capital + low
      if (j > 0) leastCapped[j - 1] = capital + lowCapped
      lowest = Math.min(lowest, low)
      lowestCapped = Math.min(lowestCapped, lowCapped)
    }
    if (capital + lowest < 0) least.fill(-Infinity)
    if (capital + lowestCapped < 0) leastCapped.fill(-Infinity)
    for (let j = times.length - 2; j >= 0; j--) {
      least[j] = Math.min(least[j], least[j + 1])
      leastCapped[j] = Math.min(leastCapped[j], leastCapped[j + 1])
    }
    this.jitter = claims.jitter
    out.until = horizon
    out.count = tally.count
    out.paid = tally.paid
  }

  /** The mean over the times of P(a claim there is the largest, and ruin follows), from a tail and its atoms. */
  chance(tailAt: (x: number) => number, massAt: (x: number) => number): number {
    const { largest, ties } = this.tally
    let sum = 0
    for (let j = 0; j < this.least.length; j++) {
      const least = this.least[j]
      if (this.threshold > 0 && this.leastCapped[j] < this.threshold) continue
      sum += least < largest ? tailAt(largest) + massAt(largest) / (ties + 1) : tailAt(least)
    }
    return sum / this.least.length
  }
}
