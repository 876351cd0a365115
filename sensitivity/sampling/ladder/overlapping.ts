/**
 * ψ and its derivatives by λ and c, from many walks that share one sequence of heights: walk i starts after height i.
 * Each has the law of the first, and costs about one more height. They pass the capital at different places, so
 * their overshoots are nearly independent. What they have in common is K, which Wald's control takes off.
 */
import { hasFarHeights } from '../../../models/laws/far-draws.js'
import { lazy } from '../../../models/lazy.js'
import type { Measure } from '../../../models/process/measure.js'
import type { Model } from '../../../models/model.js'
import { decayed } from '../../../models/numerics/decay.js'
import { Draws } from '../../../models/random/sampler.js'
import { columns, type Estimator } from '../../core/estimator.js'
import type { Derivative } from '../../core/question.js'
import { reachOf } from './reach.js'
import { meanHeight, weigh, type Weight, weightOf } from './walk.js'

/** With more walks than this for each step of one, variance × time falls no further. */
const STARTS_PER_STEP = 3
const MOST_STARTS = 128

/** Leaves each walk's K in `steps`, and S_K − u in `overshoots`. `starts` is room for their first sums. */
function climb(
  heights: Draws,
  capital: number,
  starts: Float64Array,
  steps: Float64Array,
  overshoots: Float64Array,
): void {
  let count = 0
  let sum = 0
  for (let i = 0; i < starts.length; i++) {
    const level = starts[i] + capital
    while (sum <= level) {
      sum += heights.next()
      if (++count < starts.length) starts[count] = sum
    }
    steps[i] = count - i
    overshoots[i] = sum - level
  }
}

function weighted(weight: Weight, steps: Float64Array, values: Float64Array): number {
  let sum = 0
  for (let i = 0; i < steps.length; i++) sum += weigh(weight, steps[i]) * values[i]
  return sum
}

export function overlapping(model: Model, tilt: Measure, derivatives: readonly Derivative[]): Estimator {
  const { capital, claims } = model
  const { theta } = tilt
  const mean = meanHeight(model, tilt)
  const sampler = lazy(() => claims.ladderSampler(theta))
  const weights = derivatives.map((derivative) => weightOf(model, derivative))
  const walks = Math.min(MOST_STARTS, 1 + Math.floor((STARTS_PER_STEP * capital) / mean))
  const hasWald = !hasFarHeights(claims, theta, mean)
  const ceiling = Math.exp(-theta * capital)

  return {
    outputs: 1 + derivatives.length,
    controls: Number(hasWald),
    work: capital / mean + 8 + 2 * walks,
    averages: walks,
    ceiling,
    reach: reachOf(model, tilt, walks, [0, ...derivatives.map(({ order }) => order)]),
    sample: (random, paths) => {
      const heights = new Draws(sampler(), random)
      const [starts, steps, values] = columns(3, walks)
      const [psi, wald, ...slopes] = columns(2 + weights.length, paths)
      for (let p = 0; p < paths; p++) {
        climb(heights, capital, starts, steps, values)
        let total = 0
        let excess = 0
        for (let i = 0; i < walks; i++) {
          excess += steps[i] * mean - capital - values[i]
          total += values[i] = decayed(theta * values[i])
        }
        psi[p] = (total / walks) * ceiling
        wald[p] = excess / walks
        for (let d = 0; d < weights.length; d++)
          slopes[d][p] = (weighted(weights[d], steps, values) / walks) * ceiling
      }
      return [psi, ...slopes, ...(hasWald ? [wald] : [])]
    },
  }
}
