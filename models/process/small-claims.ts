/**
 * A model's small claims in aggregate (after Asmussen and Rosiński). Those up to a threshold are replaced by a change of the
 * premium, Brownian noise, and claims of one size, which together have the same first three cumulants, and the fourth too
 * where that size is their own. Otherwise the noise makes up for the fourth in its effect on ψ. A path then has about as many claims however large the book is.
 */
import { conditioned } from '../laws/above.js'
import { discrete } from '../laws/discrete.js'
import { type Law, tail } from '../laws/law.js'
import { mixture } from '../laws/mixture.js'
import { tailQuantile, typicalClaim } from '../laws/quantiles.js'
import { keeping } from '../lazy.js'
import type { Model } from '../model.js'
import { landmarks } from '../numerics/landmarks.js'
import { integrate } from '../numerics/quadrature.js'
import { piecewise, type PremiumRule } from './premium.js'

/** Beyond the threshold, a share below this is left out: no path would ever draw one. */
const RAREST = 1e-200

/** E[Zⁿ; Z ≤ threshold], over thresholdⁿ. */
export function partialMoment(law: Law, threshold: number, n: number): number {
  if (law.components)
    return law.components.reduce(
      (sum, { weight, part }) => sum + weight * partialMoment(part, threshold, n),
      0,
    )
  if (law.sample)
    return (
      law.sample.reduce((sum, z) => sum + (z <= threshold ? (z / threshold) ** n : 0), 0) / law.sample.length
    )
  const [to, beyond] = [Math.min(threshold, law.max), tail(law, threshold)]
  const span = { from: 0, to, scale: Math.min(to, typicalClaim(law)), breaks: law.breaks }
  const density = (x: number): number =>
    (n / threshold) * (x / threshold) ** (n - 1) * (tail(law, x) - beyond)
  // Where few claims are so small, the difference of the tails is mostly rounding.
  return integrate(
    density,
    landmarks((x) => law.logTail(x), span),
    (8 * Number.EPSILON) / (to * (1 - beyond)),
  )
}

interface Replaced {
  /** The claims that are still drawn, and how many there are for each of the model's. */
  readonly claims: Law
  readonly share: number
  /** What is left of the mean and the variance of a claim, for the premium and the noise. */
  readonly mean: number
  readonly variance: number
  /** By how much the claims that are drawn overstate the fourth moment. */
  readonly excess: number
}

/** The law's claims beyond the threshold, and so many stand-ins of one size for each of its claims. `share` is how many that makes. */
export function withStandIns(
  law: Law,
  threshold: number,
  standIns: number,
  size: number,
): { law: Law; share: number } {
  const beyond = tail(law, threshold) > RAREST ? tail(law, threshold) : 0
  const [share, large] = [standIns + beyond, beyond > 0 ? conditioned(law, threshold) : law]
  const logLarge = Math.log(beyond / share)
  return {
    law: {
      ...mixture([standIns, beyond], [discrete([size]), large]),
      tailInverse: (logP) => (logP < logLarge ? tailQuantile(large, logP - logLarge) : size),
    },
    share,
  }
}

/** `own` is the small claims' fourth moment over their third. Where the threshold is far above that, fewer and larger stand-ins do as well. */
export const standInSize = (threshold: number, own: number): number => Math.max(own || 0, threshold / 2)

function replaced(law: Law, threshold: number, size: number): Replaced {
  const [first, second, third, fourth] = [1, 2, 3, 4].map((n) => partialMoment(law, threshold, n))
  const unit = size / threshold
  const ofSize = third / unit ** 3
  const { law: claims, share } = withStandIns(law, threshold, ofSize, size)
  return {
    claims,
    share,
    mean: threshold * (first - ofSize * unit),
    variance: threshold ** 2 * Math.max(0, second - ofSize * unit ** 2),
    excess: threshold ** 4 * (third * unit - fourth),
  }
}

export const lowered = (rule: PremiumRule, by: number): PremiumRule =>
  rule.segments
    ? piecewise(rule.segments.map((segment) => ({ ...segment, rate: segment.rate - by })))
    : { ...rule, at: (reserve) => rule.at(reserve) - by, eventual: rule.eventual - by }

/** A change of the capital, the premium or the rate must leave the very same law, whose tables then serve again. */
const kept = keeping<Replaced>(32)

/** Aggregates the claims up to the threshold, in `centre` and its neighbours alike. They are Poisson, and paid at once. `bend` is ψ⁗/ψ″ in the capital. */
export function aggregating(centre: Model, threshold: number, bend = 0): (model: Model) => Model {
  const own = partialMoment(centre.claims, threshold, 4) / partialMoment(centre.claims, threshold, 3)
  const size = standInSize(threshold, threshold * own)
  return (model) => {
    const { claimRate, premium, dynamics, capabilities } = model
    const found = kept(model.claims, [threshold, size], () => replaced(model.claims, threshold, size))
    // The variance moves ψ by ψ″/2 times itself, and the fourth cumulant by ψ⁗/24.
    const variance = Math.max(0, found.variance - (bend * found.excess) / 12)
    const volatility = Math.sqrt(dynamics.volatility ** 2 + claimRate * variance)
    return {
      ...model,
      claimRate: claimRate * found.share,
      claims: found.claims,
      premium: premium - claimRate * found.mean,
      dynamics: {
        ...dynamics,
        volatility,
        rule: dynamics.rule && lowered(dynamics.rule, claimRate * found.mean),
      },
      capabilities: capabilities.filter((capability) => capability !== 'noNoise' || volatility === 0),
    }
  }
}
