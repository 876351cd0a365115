/** How the claims of a bounded model add up to ruin, roughly. It decides only how paths are drawn, and so cannot bias them. */
import { isClassical } from '../../../models/capabilities.js'
import { type Law, mgf, tail } from '../../../models/laws/law.js'
import { tailQuantile, typicalClaim } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import { factorial } from '../../../models/numerics/combinatorics.js'
import { positiveRoot } from '../../../models/numerics/roots.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import { paidShare } from '../../../models/process/payout.js'
import { type Boosts, boostsFor } from '../../boost.js'

/** The time that a path may last. */
export const durationOf = ({ horizon, claimRate, dynamics }: Model): number =>
  Math.min(horizon, (dynamics.maxClaims + 1) / claimRate)

/** The share of a claim that is paid in time, if it comes at this share of the duration. */
function paidInTime(model: Model, when: number): number {
  const settlement = model.dynamics.settlement
  const left = (1 - when) * durationOf(model)
  return settlement && left < Infinity ? paidShare(settlement, typicalClaim(model.claims), left) : 1
}

/** What large claims must add up to, if they come at this share of the duration. Paid slowly, they ruin at its end. */
function neededAt(model: Model, when: number): number {
  const { capital, claimRate, claims } = model
  const paid = paidInTime(model, when)
  const margin = Math.max(0, ruleOf(model).at(capital) - paid * claimRate * claims.mean) || 0
  return (capital + (paid > 0.95 ? when : 1) * margin * durationOf(model)) / paid
}

/** A pair of claims is too rare for the tilt if a path has one of them with less than this chance. */
const RARE = 3e-4

/**
 * One claim is far likelier to ruin than several together, or a rare pair is than more. The tilt is then poor even where
 * it exists, as under a high retention, since those claims overshoot the capital by far.
 */
export function isByFewClaims(model: Model): boolean {
  const { claimRate, claims } = model
  const [duration, needed] = [durationOf(model), neededAt(model, 0.5)]
  if (!(needed < Infinity)) return false
  const rate = (count: number): number => claimRate * duration * tail(claims, needed / count)
  const [one, two, ...more] = [1, 2, 4, 8].map((count) => rate(count) ** count / factorial(count))
  return one > 4 * Math.max(two, ...more) || (rate(2) < RARE && two > 100 * Math.max(...more))
}

/** The variance over the squared mean, of the gamma law that is like these waits. */
function spreadOf(interarrivalTimes: Law): number {
  const logDiscount = Math.log(mgf(interarrivalTimes, -1 / interarrivalTimes.mean))
  const excess = (spread: number): number => -Math.log1p(spread) / spread - logDiscount
  return excess(0.02) >= 0 ? 0.02 : excess(3) <= 0 ? 3 : positiveRoot(excess, 1, 3, 1e-3)
}

/** Where claims get `extra` more weight on average, the tilt of the waits that goes with it, and its slope. */
export function hastening({ claimRate, dynamics }: Model): (extra: number) => readonly [number, number] {
  if (!dynamics.interarrivalTimes) return (extra) => [claimRate * extra, claimRate]
  const spread = spreadOf(dynamics.interarrivalTimes)
  return (extra) => [
    (claimRate * Math.expm1(spread * Math.log1p(extra))) / spread,
    claimRate * (1 + extra) ** (spread - 1),
  ]
}

export function boostsOf(model: Model, usesOwn: boolean): Boosts | undefined {
  const { claimRate, claims, capital, premium, dynamics } = model
  const duration = durationOf(model)
  const [expected, paid] = [claimRate * duration, paidInTime(model, 0.3)]
  const [income, reach] = [premium / paid, (capital + premium * duration) / paid]
  const variance = (dynamics.volatility / paid) ** 2
  const hasten = hastening(model)
  const needs = [0, 0.02, 0.2, 0.7].map((when) => neededAt(model, when))
  // The chance that one more claim is the largest, ties included, and brings the two up to what is needed.
  const completes = (size: number, needed: number): number =>
    2 * size > needed
      ? tail(claims, size) + claims.mass(size)
      : needed < Infinity
        ? tail(claims, needed - size)
        : 0
  const valueWith = (size: number): number => {
    const [first, early, middle, late] = needs.map((needed) => completes(size, needed))
    return Math.min(1, (expected * (0.01 * first + early + 3 * middle + 6 * late)) / 10)
  }
  return boostsFor(
    { survival: (x) => tail(claims, x), inverse: (p) => tailQuantile(claims, Math.log(p)) },
    {
      top: Math.min(claims.max, (dynamics.settlement ? reach : neededAt(model, 1)) / 2),
      typical: typicalClaim(claims),
      valueWith,
      valueAtWorst: isClassical(model) ? undefined : (size) => Math.min(1, expected * completes(size, reach)),
      count: expected,
      oneMore: 1 / expected,
      usesOwn,
      valueAt: (survival) => Math.min(1, expected * survival),
      // The tilt must make ruin typical in time, and be at least the adjustment coefficient.
      excess: ({ first, mass, plain }, theta) => {
        const [cumulant, rate] = hasten(mass - plain)
        return Math.min(
          Math.log((duration * (rate * first + variance * theta)) / reach),
          Math.log((theta > 0 ? cumulant / theta + (variance * theta) / 2 : claimRate * first) / income),
        )
      },
      chance: (theta, { mass, plain, second }) => {
        const [cumulant, rate] = hasten(mass - plain)
        return (
          Math.exp(duration * (cumulant + (variance * theta * theta) / 2) - theta * reach) /
          (1 + theta * Math.sqrt(2 * Math.PI * duration * (rate * second + variance)))
        )
      },
    },
  )
}
