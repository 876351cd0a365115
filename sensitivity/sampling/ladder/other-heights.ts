/** The ladder heights of a path other than the largest, for the estimators that integrate that one out. */
import { heightAbove } from '../../../models/laws/quantiles.js'
import { lazy } from '../../../models/lazy.js'
import { lossRatio, type Model } from '../../../models/model.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { exponential } from '../../../models/random/ziggurat.js'
import { MOST_VALUE } from '../largest-claim/threshold.js'
import { Cells, isByOneHeight, Strata } from './strata.js'

/** A path's value is this times the stop-loss at its threshold: (λ/c)/(1 − ρ). */
export const stopLossWeight = (model: Model): number =>
  model.claimRate / (model.premium * (1 - lossRatio(model)))

export const meanOthers = (model: Model): number => (2 * lossRatio(model)) / (1 - lossRatio(model))

/** With a tail close to an infinite mean, heights pass the range of a double. */
export const whyOverflows = ({ claims }: Model): string | false =>
  claims.stopLoss(1e200) > 1e-7 * claims.mean &&
  'the tail is so close to an infinite mean that ladder heights overflow'

/** Beside the strata, this share of the paths is plain. That covers ruin by one height, and keeps every weight at most 2. */
const PLAIN = 0.5

export class Others {
  readonly heights: number[] = []
  count = 0
  sum = 0.5
  largest = 0.5
  /** All that is made of this path must be multiplied by it. Its mean is 1. */
  weight = 1

  constructor(
    private readonly decay: number,
    private readonly draws: Draws,
    private readonly strata: Strata | undefined,
    private readonly random: Random,
  ) {}

  /** Their number is the sum of two geometric variates, which is the law of L − 1 with L weighted by its size. */
  draw(): void {
    const { random, strata, heights, decay } = this
    const isPlain = !strata || random.uniform() < PLAIN
    this.count = isPlain
      ? Math.floor(exponential(random) / decay) + Math.floor(exponential(random) / decay)
      : strata.draw(random, heights)
    this.sum = this.largest = 0
    for (let k = 0; k < this.count; k++) {
      const height = isPlain ? (heights[k] = this.draws.next()) : heights[k]
      this.sum += height
      this.largest = Math.max(this.largest, height)
    }
    if (strata) this.weight = 1 / (PLAIN + (1 - PLAIN) * strata.density(heights, this.count, this.largest))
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
}

export interface OtherHeights {
  /** Heights on a path, counted by their cost. */
  readonly work: number
  readonly isStratified: boolean
  /** About the most that a weighted path gives, but for a negligible part of ψ. */
  readonly most: number
  /** What a second large height, which plain paths may not have met, could add as a multiple of ψ. */
  readonly surprise: number
  start(random: Random): Others
}

const COST_OF_A_STRATIFIED_HEIGHT = 8

export function otherHeights(model: Model): OtherHeights {
  const { claims, capital } = model
  const sampler = lazy(() => claims.ladderSampler(0))
  const cells = new Cells(model)
  const strata = isByOneHeight(cells) ? undefined : new Strata(cells)
  const alone = claims.stopLoss(capital)
  return {
    work: meanOthers(model) + COST_OF_A_STRATIFIED_HEIGHT * (1 - PLAIN) * (strata?.length ?? 0),
    isStratified: strata !== undefined,
    most: strata ? strata.bound / (1 - PLAIN) : MOST_VALUE * stopLossWeight(model) * alone,
    surprise: strata ? 0 : Math.min(MOST_VALUE, claims.stopLoss(capital / 2) / alone - 1) || 0,
    start: (random) => new Others(-Math.log(lossRatio(model)), new Draws(sampler(), random), strata, random),
  }
}
