/**
 * By the Pollaczek-Khinchine formula ψ = E ρ^K, where K ladder heights are needed to pass the capital u.
 * Draw them with density ρ e^{wx} f_I(x), and write Sₖ for their partial sums and g(x) = (λ/c) P(Z > x). Then
 *
 *   ψ       = E e^{−wS_K}
 *   ∂ⁿψ/∂λⁿ = E K(K − 1)…(K − n + 1) e^{−wS_K} / λⁿ, and likewise by c with −K for K
 *   ∂ψ/∂u   = −(1 − ρ) E Σ_{k<K} e^{−wSₖ} g(u − Sₖ)
 *   ∂ψ/∂θ   = ρ′ E K e^{−wS_K} + (1 − ρ) E Σ_{k<K} (k + 1) e^{−wSₖ} G′(u − Sₖ),  G(x) = (λ/c) E(Z − x)⁺
 *
 * for a parameter θ of the claim law. The last comes from differentiating the renewal equation of ψ, and
 * needs no density. Conditions: no horizon, and an adjustment coefficient w.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { tail } from '../../models/laws/law.js'
import { lazy } from '../../models/lazy.js'
import { lundbergTilt, type Tilt } from '../../models/lundberg.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { fallingFactorial } from '../../models/numerics/combinatorics.js'
import { Draws } from '../../models/random/sampler.js'
import type { Random } from '../../models/random/stream.js'
import { columns, type Estimator } from '../estimator.js'
import { type Method, NO_HORIZON_ONLY, simulated, unless } from '../method.js'
import { type Derivative, isByLossRatio, unsupported } from '../question.js'

/** Terms of the sums further than this many mean heights from the capital are small, and are sampled. */
const NEAR = 3
const COST_OF_A_TERM = 20
/** Above this w × mean height, the bound on an unseen overshoot is no better than the usual allowance. */
const THIN = 0.1

/** A sum over the steps k < K of e^{−wSₖ} term(k, u − Sₖ). */
type Term = (step: number, distance: number) => number

/** The mean of a tilted ladder height. */
export const meanHeight = (model: Model, { theta, drift }: Tilt): number => drift / (theta * model.premium)

function climb(heights: Draws, capital: number, steps: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < steps.length; i++) {
    let count = 0
    let sum = 0
    do {
      sum += heights.next()
      count++
    } while (sum <= capital)
    steps[i] = count
    sums[i] = sum
  }
}

interface Summing {
  readonly capital: number
  readonly theta: number
  readonly near: number
  readonly terms: readonly Term[]
}

function climbSumming(heights: Draws, random: Random, summing: Summing, out: readonly Float64Array[]): void {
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

/** The factor of e^{−wS_K} in a derivative, as a function of K. */
function weightOf({ claimRate, premium }: Model, { tangent, order }: Derivative): (steps: number) => number {
  const law = tangent.claims
  if (law) return (steps) => (steps * (claimRate * law.mean - tangent.premium)) / premium
  const sign = tangent.premium === 0 ? 1 : -1
  const factor = (tangent.claimRate / claimRate + tangent.premium / premium) ** order
  return (steps) => factor * fallingFactorial(sign * steps, order)
}

/**
 * A path's ψ lies within e^{−wu}wξ of its ceiling, where the overshoot ξ is at most the last height H. For any s > 0,
 * Wald's identity gives E e^{sξ} ≤ E K · E e^{sH}, and Lorden's inequality E K ≤ u/m + E H²/m² ≤ u/m + 2E e^{sH}/(sm)².
 * By Jensen's, ξ then has a mean of at most log(n E K · E e^{sH})/s on any event of chance 1/n.
 */
function reachOf(
  { capital, claims, claimRate, premium }: Model,
  theta: number,
  mean: number,
): Estimator['reach'] {
  const bounds = lazy(() =>
    [0.5, 0.8].map((share) => {
      const s = share * Math.min(claims.tiltLimit - theta, 8 / mean)
      const growth = (claimRate / premium) * claims.tailTransform(theta + s)
      return { s, moment: growth * (capital / mean + (2 * growth) / (s * mean) ** 2) || Infinity }
    }),
  )
  return (paths) =>
    theta * mean > THIN
      ? Infinity
      : Math.exp(-theta * capital) *
        theta *
        Math.min(...bounds().map(({ s, moment }) => Math.log(paths * moment) / s))
}

function ladderEstimator(model: Model, tilt: Tilt, derivatives: readonly Derivative[]): Estimator {
  const { capital, claims, claimRate, premium } = model
  const { theta } = tilt
  const mean = meanHeight(model, tilt)
  const sampler = lazy(() => claims.ladderSampler(theta))
  const summed = derivatives.filter((derivative) => !isByLossRatio(derivative))
  // G(u − Sₖ) is the chance that step k + 1 passes u, so these two sums have the means of e^{−wS_K} and K e^{−wS_K}.
  const passing: Term = (_, x) => (claimRate / premium) * claims.stopLoss(x)
  const terms: Term[] =
    summed.length === 0
      ? []
      : [passing, (k, x) => (k + 1) * passing(k, x), ...summed.map((d) => termOf(model, d))]
  const weights = derivatives.map((derivative) => weightOf(model, derivative))
  const steps = capital / mean + 1

  return {
    outputs: 1 + derivatives.length,
    controls: terms.length === 0 ? 1 : 3,
    work: steps + 8 + COST_OF_A_TERM * terms.length * Math.min(steps, NEAR * (1 + Math.log(steps))),
    ceiling: Math.exp(-theta * capital),
    reach: reachOf(model, theta, mean),
    sample: (random, paths) => {
      const heights = new Draws(sampler(), random)
      const out = columns(2 + terms.length, paths)
      const [counts, sums, passes, weightedPasses, ...totals] = out
      if (terms.length === 0) climb(heights, capital, counts, sums)
      else climbSumming(heights, random, { capital, theta, near: NEAR * mean, terms }, out)

      const [psi, wald] = columns(2, paths)
      for (let i = 0; i < paths; i++) {
        psi[i] = Math.exp(-theta * sums[i])
        wald[i] = counts[i] * mean - sums[i]
      }
      const slopes = derivatives.map((derivative, d) => {
        const slope = totals[summed.indexOf(derivative)] ?? new Float64Array(paths)
        for (let i = 0; i < paths; i++) slope[i] += weights[d](counts[i]) * psi[i]
        return slope
      })
      if (terms.length === 0) return [psi, ...slopes, wald]
      return [
        psi,
        ...slopes,
        wald,
        passes.map((x, i) => x - psi[i]),
        weightedPasses.map((x, i) => x - counts[i] * psi[i]),
      ]
    },
  }
}

export const ladder: Method = {
  name: 'ladder',
  summary: 'simulates tilted ladder heights, with far fewer steps and less variance than whole paths',
  suits: () => true,
  plan: (model, question) =>
    unless(
      [hasHorizon(model) && NO_HORIZON_ONLY, unsupported(question, (d) => d.order === 1 || isByLossRatio(d))],
      () =>
        pipe(
          lundbergTilt(model),
          E.flatMap((tilt) => simulated(ladderEstimator(model, tilt, question.derivatives))),
        ),
    ),
}
