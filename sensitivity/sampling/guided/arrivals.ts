/** When the next guided claim comes, and the likelihood ratio of the time until then. */
import { type Law, mgf } from '../../../models/laws/law.js'
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { prefixLength } from '../../../models/numerics/roots.js'
import type { Stop } from '../../../models/process/follow.js'
import { waitRatio } from '../../../models/process/ratio.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { exponential } from '../../../models/random/ziggurat.js'
import type { Gains, Guide } from './gains.js'

/** A path just after a claim, as the guide reads it, and then the wait that was drawn from there. */
export class Wait {
  reserve = 0.5
  premium = 0.5
  /** The time left, and the most that the claims still allowed would take. */
  timeLeft = 0.5
  longest = 0.5
  /** For how long the noise leaves the reserve known. After that the proposal stays as it is. */
  knownFor = 0.5
  duration = 0.5
  /** The log likelihood ratio of the wait, and of the claim that ends it apart from its gain. */
  logRatio = 0.5
  gains!: Gains
}

export interface GuidedArrivals {
  /** The proposal after this much of a wait, if the reserve rises by the premium alone. */
  gainsAfter(wait: Wait, elapsed: number): Gains
  /** Fills in the wait. */
  start(random: Random): (wait: Wait) => void
  /** The log likelihood ratio of a wait that is under way at a stop. */
  underWay(wait: Wait, stop: Stop): number
}

/** Steps over a cell's edge, whatever the rounding. */
const BEYOND = 1 + 1e-9

const gainsOn =
  (guide: Guide): GuidedArrivals['gainsAfter'] =>
  ({ reserve, premium, timeLeft, longest, knownFor }, elapsed) => {
    const known = Math.min(elapsed, knownFor)
    return guide.at(
      reserve + (known && premium * known),
      Math.min(longest, Math.max(guide.start().later, timeLeft - known)),
    )
  }

/** The model's own claims, and on top of them extra ones at a rate that follows the cells. */
function poisson({ claimRate }: Model, guide: Guide): GuidedArrivals {
  const gainsAfter = gainsOn(guide)
  /** Runs until the claims expected reach `budget`, or for `limit`. Returns the extra ones expected. */
  const run = (wait: Wait, budget: number, limit: number, out?: Wait): number => {
    const { reserve, premium, timeLeft } = wait
    const end = Math.min(wait.knownFor, timeLeft - guide.start().later)
    for (let elapsed = 0, left = budget, expected = 0; ;) {
      const gains = gainsAfter(wait, elapsed)
      const rate = claimRate * (1 + gains.extra)
      const byReserve = premium > 0 && gains.upTo < Infinity ? (gains.upTo - reserve) / premium : Infinity
      const change =
        elapsed >= end
          ? Infinity
          : BEYOND * Math.max(elapsed, Math.min(byReserve, timeLeft - gains.downTo, end))
      const step = Math.min(left / rate, Math.min(limit, change || Number.MIN_VALUE) - elapsed)
      expected += claimRate * gains.extra * step
      elapsed += step
      if (step === left / rate || elapsed >= limit) {
        if (out) [out.gains, out.duration] = [gains, elapsed]
        return expected
      }
      left -= rate * step
    }
  }
  return {
    gainsAfter,
    start: (random) => (wait) => {
      wait.logRatio = run(wait, exponential(random), Infinity, wait)
    },
    underWay: (wait, { until, last }) => run(wait, Infinity, until - last),
  }
}

/** Times between claims are tilted by one of these multiples of the claim rate, a factor √2 apart. */
const TILTS = [0, ...Array.from({ length: 25 }, (_, k) => 2 ** (k / 2 - 7))]

/** The gains are normalised for each claim, and the wait before it is tilted so as to make up for that. */
function renewal({ claimRate }: Model, times: Law, guide: Guide): GuidedArrivals {
  const gainsAfter = gainsOn(guide)
  const tilts = TILTS.map((multiple) =>
    lazy(() => {
      const eta = multiple * claimRate
      const logDiscount = Math.log(mgf(times, -eta))
      return {
        eta,
        logDiscount,
        sampler: lazy(() => times.sampler(-eta)),
        underWay: waitRatio(times, { eta, logDiscount }),
      }
    }),
  )
  const levels = new Map<Gains, number>()
  const levelOf = (wait: Wait): number => {
    const gains = gainsAfter(wait, 0)
    const isShort = (k: number): boolean =>
      tilts[k]().logDiscount + tilts[k + 1]().logDiscount > -2 * Math.log1p(gains.extra)
    if (!levels.has(gains)) levels.set(gains, prefixLength(TILTS.length - 1, isShort))
    return levels.get(gains) ?? 0
  }
  return {
    gainsAfter,
    start: (random) => {
      const draws: Draws[] = []
      return (wait) => {
        const level = levelOf(wait)
        const { eta, logDiscount, sampler } = tilts[level]()
        wait.duration = (draws[level] ??= new Draws(sampler(), random)).next()
        wait.gains = gainsAfter(wait, wait.duration)
        wait.logRatio = eta * wait.duration + logDiscount + Math.log1p(wait.gains.extra)
      }
    },
    underWay: (wait, stop) => tilts[levelOf(wait)]().underWay(stop),
  }
}

export const guidedArrivals = (model: Model, guide: Guide): GuidedArrivals =>
  model.dynamics.interarrivalTimes
    ? renewal(model, model.dynamics.interarrivalTimes, guide)
    : poisson(model, guide)
