/**
 * Nearly all of the variance of Algorithm A comes from a path's few large claims, and nearly all of its cost from the
 * many small ones. The two are independent Poisson processes, so one bulk of small claims can serve several draws of
 * the large ones. The least reserve that the bulk leaves from each time on is all that a draw needs of it.
 */
import { conditioned } from '../../../models/laws/above.js'
import { tail } from '../../../models/laws/law.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import type { LawTangent } from '../../../models/laws/tangent.js'
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { FreshClaims, RecordedClaims } from '../../../models/process/claims.js'
import { Draws } from '../../../models/random/sampler.js'
import { exponentials } from '../../../models/random/ziggurat.js'
import type { Functional } from '../functional.js'
import { type SmallClaims, Tally } from './suffix-minimum.js'

/** About this many claims on a path count as large. */
const LARGE = 4
/** One draw of them costs as much as this many small claims. */
const COST_OF_A_DRAW = 32
const MOST_DRAWS = 32

/** The claims of one path up to a size. */
export class Bulk implements SmallClaims {
  readonly tally: Tally
  private times = new Float64Array(0)
  private sizes = new Float64Array(0)
  /** Entry k is for the time from claim k − 1 on: what has been paid, and the least gain at the claims to come. */
  private paid = new Float64Array(0)
  private least = new Float64Array(0)
  private readonly scores = new Map<LawTangent, number>()

  constructor(
    private readonly model: Model,
    readonly threshold: number,
    cap: number,
  ) {
    this.tally = new Tally(cap)
  }

  /** From all the claims of a path, of which it leaves out the large ones. */
  draw(gaps: Draws, draws: Draws): void {
    const { threshold, tally } = this
    const { premium, horizon } = this.model
    let count = 0
    for (let time = gaps.next(); time <= horizon; time += gaps.next()) {
      const size = draws.next()
      if (size > threshold) continue
      if (count + 1 >= this.times.length) this.grow()
      this.times[count] = time
      this.sizes[count++] = size
    }
    if (this.times.length === 0) this.grow()
    const { times, sizes, paid, least } = this
    tally.clear()
    for (let k = 0; k < count; k++) {
      tally.add(times[k], sizes[k])
      paid[k + 1] = tally.paid
    }
    let low = (least[count] = Infinity)
    for (let k = count - 1; k >= 0; k--) {
      const net = premium * times[k] - paid[k + 1]
      least[k] = low = net < low ? net : low
    }
    if (this.scores.size > 0) this.scores.clear()
  }

  leastFrom(time: number): number {
    const { times } = this
    const { count } = this.tally
    let k = Math.floor((count * time) / this.model.horizon)
    while (k < count && times[k] <= time) k++
    while (k > 0 && times[k - 1] > time) k--
    return Math.min(this.least[k], this.model.premium * time - this.paid[k])
  }

  score(law: LawTangent): number {
    const sum =
      this.scores.get(law) ?? this.sizes.subarray(0, this.tally.count).reduce((s, z) => s + law.score(z), 0)
    this.scores.set(law, sum)
    return sum
  }

  private grow(): void {
    const longer = (old: Float64Array): Float64Array<ArrayBuffer> => {
      const array = new Float64Array(2 * old.length + 256)
      array.set(old)
      return array
    }
    ;[this.times, this.sizes, this.paid, this.least] = [this.times, this.sizes, this.paid, this.least].map(
      longer,
    )
  }
}

const drawsFor = ({ claimRate, horizon }: Model): number =>
  Math.min(MOST_DRAWS, Math.floor((claimRate * horizon) / COST_OF_A_DRAW))

/** Undefined where a path has too few claims to repay it, or none that stand out. */
export function bulkOf(model: Model, cap: number): Bulk | undefined {
  if (drawsFor(model) < 2) return undefined
  const share = LARGE / (model.claimRate * model.horizon)
  const threshold = tailQuantile(model.claims, Math.log(share))
  return threshold < Infinity && tail(model.claims, threshold) > share / 8
    ? new Bulk(model, threshold, cap)
    : undefined
}

/** The functional, which must stand on this bulk, with paths that hold only the large claims. */
export function redrawn(functional: Functional, bulk: Bulk): Functional {
  const { claimRate, claims, horizon } = functional.model
  const draws = drawsFor(functional.model)
  const samplers = lazy(() => ({
    all: claims.sampler(0),
    gaps: exponentials(1 / (claimRate * tail(claims, bulk.threshold))),
    sizes: conditioned(claims, bulk.threshold).sampler(0),
  }))
  return {
    ...functional,
    claimsPerPath: claimRate * horizon + draws * COST_OF_A_DRAW,
    averages: draws,
    score: (path, law) => {
      let sum = bulk.score(law)
      for (let k = path.countBy(horizon) - 1; k >= 0; k--) sum += law.score(path.sizes[k])
      return sum
    },
    paths: (random) => {
      const [gaps, spare] = [
        new Draws(exponentials(1 / claimRate), random),
        new Draws(samplers().all, random),
      ]
      const fresh = new FreshClaims(samplers(), random)
      const path = new RecordedClaims(fresh)
      let drawn = 0
      const branch = (): boolean => {
        if (++drawn < draws) path.restart()
        return drawn < draws
      }
      const begin = (): void => {
        drawn = 0
        bulk.draw(gaps, spare)
      }
      return { fresh, path, spare, tree: { begin, share: () => 1 / draws, branch } }
    },
  }
}
