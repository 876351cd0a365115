/** The ladder's derivatives by the capital and by the law, which are sums over the steps of a walk. */
import { tail } from '../../../models/laws/law.js'
import { hasFarHeights } from '../../../models/laws/far-draws.js'
import { lazy } from '../../../models/lazy.js'
import type { Measure } from '../../../models/process/measure.js'
import { lossRatio, type Model } from '../../../models/model.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { columns, type Estimator } from '../../core/estimator.js'
import { type Derivative, isByLossRatio } from '../../core/question.js'
import { reachOf } from './reach.js'
import { meanHeight, weigh, weightOf } from './walk.js'

/** Terms of the sums further than this many mean heights from the capital are small, and are sampled. */
const NEAR = 3
const COST_OF_A_TERM = 20

/** A sum over the steps k < K of e^{−wSₖ} term(k, u − Sₖ). */
type Term = (step: number, distance: number) => number

interface Summing {
  readonly capital: number
  readonly theta: number
  readonly near: number
  readonly terms: readonly Term[]
}

function climb(heights: Draws, random: Random, summing: Summing, out: readonly Float64Array[]): void {
  const { capital, theta, near, terms } = summing
  const [steps, sums, ...totals] = out
  for (let i = 0; i < steps.length; i++) {
    let count = 0
    let sum = 0
    do {
      const distance = capital - sum
      if (distance <= near || random.uniform() * distance < near) {
        const weight = Math.exp(-theta * sum) * Math.max(1, distance / near)
        for (let t = 0; t < terms.length; t++) totals[t][i] += weight * terms[t](count, distance)
      }
      sum += heights.next()
      count++
    } while (sum <= capital)
    steps[i] = count
    sums[i] = sum
  }
}

function termOf(model: Model, { tangent }: Derivative): Term {
  const factor = ((1 - lossRatio(model)) * model.claimRate) / model.premium
  const law = tangent.claims
  return law ? (k, x) => factor * (k + 1) * law.stopLoss(x) : (_, x) => -factor * tail(model.claims, x)
}

export function withSums(model: Model, tilt: Measure, derivatives: readonly Derivative[]): Estimator {
  const { capital, claims, claimRate, premium } = model
  const { theta } = tilt
  const mean = meanHeight(model, tilt)
  const sampler = lazy(() => claims.ladderSampler(theta))
  const summed = derivatives.filter((derivative) => !isByLossRatio(derivative))
  // G(u − Sₖ) is the chance that step k + 1 passes u, so these two sums have the means of e^{−wS_K} and K e^{−wS_K}.
  const passing: Term = (_, x) => (claimRate / premium) * claims.stopLoss(x)
  const terms: Term[] = [passing, (k, x) => (k + 1) * passing(k, x), ...summed.map((d) => termOf(model, d))]
  const weights = derivatives.map((derivative) => weightOf(model, derivative))
  const steps = capital / mean + 1
  const hasWald = !hasFarHeights(claims, theta, mean)

  return {
    outputs: 1 + derivatives.length,
    controls: 2 + Number(hasWald),
    work: steps + 8 + COST_OF_A_TERM * terms.length * Math.min(steps, NEAR * (1 + Math.log(steps))),
    ceiling: Math.exp(-theta * capital),
    reach: reachOf(model, tilt, 1, [0]),
    sample: (random, paths) => {
      const out = columns(2 + terms.length, paths)
      const [counts, sums, passes, weightedPasses, ...totals] = out
      climb(new Draws(sampler(), random), random, { capital, theta, near: NEAR * mean, terms }, out)
      const psi = sums.map((sum) => Math.exp(-theta * sum))
      const slopes = derivatives.map((derivative, d) => {
        const slope = totals[summed.indexOf(derivative)] ?? new Float64Array(paths)
        for (let i = 0; i < paths; i++) slope[i] += weigh(weights[d], counts[i]) * psi[i]
        return slope
      })
      return [
        psi,
        ...slopes,
        ...(hasWald ? [sums.map((sum, i) => counts[i] * mean - sum)] : []),
        passes.map((x, i) => x - psi[i]),
        weightedPasses.map((x, i) => x - counts[i] * psi[i]),
      ]
    },
  }
}
