/** The ladder heights of a path other than the largest, for the estimators that integrate that one out. */
import { heightAbove } from '../../../models/laws/quantiles.js'
import { lazy } from '../../../models/lazy.js'
import { lossRatio, type Model } from '../../../models/model.js'
import { rootBetween } from '../../../models/numerics/roots.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { exponential } from '../../../models/random/ziggurat.js'
import { type Boost, type Boosts, boostsFor, logGainOf } from '../../boost.js'

/** A path's value is this times the stop-loss at its threshold: (λ/c)/(1 − ρ). */
export const stopLossWeight = (model: Model): number =>
  model.claimRate / (model.premium * (1 - lossRatio(model)))

export const meanOthers = (model: Model): number => (2 * lossRatio(model)) / (1 - lossRatio(model))

/** With a tail close to an infinite mean, heights pass the range of a double. */
export const whyOverflows = ({ claims }: Model): string | false =>
  claims.stopLoss(1e200) > 1e-7 * claims.mean &&
  'the tail is so close to an infinite mean that ladder heights overflow'

function boostsOf(model: Model): Boosts | undefined {
  const { capital, claims } = model
  const ratio = lossRatio(model)
  const survival = (x: number): number => claims.stopLoss(x) / claims.mean
  const odds = ratio / (1 - ratio)
  return boostsFor(
    { survival, inverse: (p, from, to) => rootBetween((x) => p - survival(x), from, to, 1e-12) },
    {
      top: Math.min(claims.max, capital / 2),
      typical: claims.mean,
      valueWith: (size) => Math.min(1, odds * survival(Math.max(size, capital - size))),
      count: 2 * odds,
      oneMore: 1 / (3 * odds),
      valueAt: (share) => Math.min(1, odds * share),
      // The boosted heights add up to the capital on average: 2ρ first/(1 − ρ E gain) = u.
      excess: ({ mass, plain, first }) => Math.log(ratio * (1 + mass - plain + (2 * first) / capital)),
      // Cramér and Lundberg's approximation, whose exponent this tilt falls short of by about 2/u.
      chance: (theta, { first }) =>
        Math.exp(-theta * capital - 2) * Math.min(1, (1 - ratio) / (theta * ratio * first)),
    },
  )
}

export class Others {
  readonly heights: number[] = []
  count = 0
  sum = 0.5
  largest = 0.5
  /** All that is made of this path must be multiplied by it. Its mean is 1. */
  weight = 1
  private readonly cells: number[] = []

  constructor(
    private readonly ratio: number,
    private readonly draws: Draws,
    private readonly boosts: Boosts | undefined,
    private readonly random: Random,
  ) {}

  /** Their number is the sum of two geometric variates, which is the law of L − 1 with L weighted by its size. */
  draw(): void {
    const { random, boosts } = this
    const boost = boosts?.pick(random)
    const gain = 1 + (boost?.extra ?? 0)
    const decay = -Math.log(this.ratio * gain)
    this.count = Math.floor(exponential(random) / decay) + Math.floor(exponential(random) / decay)
    this.sum = this.largest = 0
    for (let k = 0; k < this.count; k++) {
      const height = (this.heights[k] =
        boost && random.uniform() * gain > 1 ? boost.draw(random) : this.draws.next())
      this.sum += height
      this.largest = Math.max(this.largest, height)
      if (boosts) this.cells[k] = boosts.cellOf(height)
    }
    if (boosts) this.weight = boosts.weight((other) => this.logRatio(other))
  }

  /** What the largest height must exceed for ruin. */
  threshold(capital: number): number {
    return Math.max(this.largest, capital - this.sum)
  }

  /** Draws the largest height, puts it in at random, and calls `step` with each up to the one that passes the capital. */
  toRuin({ claims, capital }: Model, step: (height: number) => void): void {
    const largest = heightAbove(claims, this.threshold(capital), this.random.uniform())
    const place = Math.floor(this.random.uniform() * (this.count + 1))
    for (let k = 0, sum = 0; k <= this.count && sum <= capital; k++) {
      const height = k === place ? largest : this.heights[k < place ? k : k - 1]
      step(height)
      sum += height
    }
  }

  private logRatio(boost: Boost): number {
    return (
      logGainOf(boost, this.cells, this.count) +
      2 * Math.log1p((-this.ratio * boost.extra) / (1 - this.ratio))
    )
  }
}

export interface OtherHeights {
  /** Heights on a path, counted by their cost. */
  readonly work: number
  /** If so, they suit this capital only. */
  readonly isBoosted: boolean
  start(random: Random): Others
}

const COST_OF_A_BOOSTED_HEIGHT = 40

export function otherHeights(model: Model): OtherHeights {
  const ratio = lossRatio(model)
  const sampler = lazy(() => model.claims.ladderSampler(0))
  const boosts = boostsOf(model)
  const boostedCount = Math.max(0, ...(boosts?.all ?? []).map(({ extra }) => 2 / (1 - ratio * (1 + extra))))
  return {
    work: meanOthers(model) + (COST_OF_A_BOOSTED_HEIGHT * boostedCount) / 4,
    isBoosted: boosts !== undefined,
    start: (random) => new Others(ratio, new Draws(sampler(), random), boosts, random),
  }
}
