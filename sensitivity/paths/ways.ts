/** How the claims of a bounded model add up to ruin, roughly. It decides only how paths are drawn, and so cannot bias them. */
import { type Law, mgf, tail } from '../../models/laws/law.js'
import { tailQuantile, typicalClaim } from '../../models/laws/quantiles.js'
import type { Model } from '../../models/model.js'
import { factorial } from '../../models/numerics/combinatorics.js'
import { positiveRoot } from '../../models/numerics/roots.js'
import { type Boosts, boostsFor } from '../boost.js'

/** The time that a path may last. */
export const durationOf = ({ horizon, claimRate, dynamics }: Model): number =>
  Math.min(horizon, ((dynamics?.maxClaims ?? Infinity) + 1) / claimRate)

/** A pair of claims is too rare for the tilt if a path has one of them with less than this chance. */
const RARE = 3e-4

/**
 * One claim is far likelier to ruin than several together, or a rare pair is than more. The tilt is then poor even where
 * it exists, as under a high retention, since those claims overshoot the capital by far.
 */
export function isByFewClaims(model: Model): boolean {
  const { claimRate, claims, capital, premium } = model
  const duration = durationOf(model)
  const needed = capital + (Math.max(0, premium - claimRate * claims.mean) * duration) / 2
  const rate = (count: number): number => claimRate * duration * tail(claims, needed / count)
  const [one, two, ...more] = [1, 2, 4, 8].map((count) => rate(count) ** count / factorial(count))
  return one > 4 * Math.max(two, ...more) || (rate(2) < RARE && two > 100 * Math.max(...more))
}

/** The variance over the squared mean, of the gamma law that is like these waits. */
function spreadOf(waits: Law): number {
  const logDiscount = Math.log(mgf(waits, -1 / waits.mean))
  const excess = (spread: number): number => -Math.log1p(spread) / spread - logDiscount
  return excess(0.02) >= 0 ? 0.02 : excess(3) <= 0 ? 3 : positiveRoot(excess, 1, 3, 1e-3)
}

/** Where claims get `extra` more weight on average, the tilt of the waits that goes with it, and its slope. */
export function hastening({ claimRate, dynamics }: Model): (extra: number) => readonly [number, number] {
  if (!dynamics?.waits) return (extra) => [claimRate * extra, claimRate]
  const spread = spreadOf(dynamics.waits)
  return (extra) => [
    (claimRate * Math.expm1(spread * Math.log1p(extra))) / spread,
    claimRate * (1 + extra) ** (spread - 1),
  ]
}

export function boostsOf(model: Model, usesOwn: boolean): Boosts | undefined {
  const { claimRate, claims, capital, premium, dynamics } = model
  const duration = durationOf(model)
  const [expected, earned] = [claimRate * duration, premium * duration]
  const margin = Math.max(0, premium - claimRate * claims.mean)
  const variance = (dynamics?.volatility ?? 0) ** 2
  const hasten = hastening(model)
  const valueWith = (size: number): number => {
    const needed = (share: number): number =>
      tail(claims, Math.max(size, capital + share * margin * duration - size))
    return Math.min(1, (expected * (needed(0.02) + 3 * needed(0.2) + 6 * needed(0.7))) / 10)
  }
  return boostsFor(
    { survival: (x) => tail(claims, x), inverse: (p) => tailQuantile(claims, Math.log(p)) },
    {
      top: Math.min(claims.max, (capital + margin * duration) / 2),
      typical: typicalClaim(claims),
      valueWith,
      count: expected,
      oneMore: 1 / expected,
      usesOwn,
      valueAt: (survival) => Math.min(1, expected * survival),
      // The tilt must make ruin typical in time, and be at least the adjustment coefficient.
      excess: ({ first, mass, plain }, theta) => {
        const [cumulant, rate] = hasten(mass - plain)
        return Math.min(
          Math.log((duration * (rate * first + variance * theta)) / (capital + earned)),
          Math.log((theta > 0 ? cumulant / theta + (variance * theta) / 2 : claimRate * first) / premium),
        )
      },
      chance: (theta, { mass, plain, second }) => {
        const [cumulant, rate] = hasten(mass - plain)
        return (
          Math.exp(duration * (cumulant + (variance * theta * theta) / 2) - theta * (capital + earned)) /
          (1 + theta * Math.sqrt(2 * Math.PI * duration * (rate * second + variance)))
        )
      },
    },
  )
}
