/** The reserve of one path, as time passes and claims arrive. */
import type { Random } from '../random/stream.js'
import { normal } from '../random/ziggurat.js'
import { drift } from './drift.js'
import type { Payout } from './payout.js'
import type { Segment } from './premium.js'

export interface Flow {
  reserve: number
  readonly payout: Payout
  /** The drift with which the Brownian motion is drawn, toward ruin, and the log likelihood ratio that this has built up. */
  girsanovDrift: number
  readonly logRatio: number
  /** Lets a time pass with no new claim. Returns how long it took to be ruined, or Infinity. */
  advance(duration: number): number
  /** The same state, for a flow that has no noise. */
  copy?(): Flow
}

/** No noise, a piecewise linear premium and a built-in settlement: all in closed form. */
export class ExactFlow implements Flow {
  girsanovDrift = 0
  readonly logRatio = 0
  /** The premium, if it is constant. */
  private readonly level: number

  constructor(
    public reserve: number,
    private readonly segments: readonly Segment[],
    readonly payout: Payout,
  ) {
    this.level = segments.length === 1 && segments[0].slope === 0 ? segments[0].rate : NaN
  }

  advance(duration: number): number {
    const { payout, level } = this
    for (let left = duration; ;) {
      const step = Math.min(left, payout.untilChange())
      if (
        level >= 0 &&
        (payout.unpaid <= this.reserve ||
          payout.rate <= level ||
          (payout.rate - level) * step <= this.reserve)
      ) {
        this.reserve += level * step - payout.pass(step)
      } else {
        const ruin = drift(this.segments, this, payout.rate, payout.decay, step)
        payout.pass(Math.min(step, ruin))
        if (ruin < Infinity) return duration - left + ruin
      }
      if (step === left) return Infinity
      left -= step
    }
  }

  copy(): Flow {
    return new ExactFlow(this.reserve, this.segments, this.payout.copy())
  }
}

/** Brownian noise of this volatility, and the drift with which it is drawn at first. */
export interface Noise {
  readonly volatility: number
  readonly girsanovDrift: number
  readonly random: Random
}

/** No uniform variate is below e to the power of −2 times this. */
const NEVER = 19

/** The log likelihood ratio of a change in a Brownian motion that was drawn with a drift. */
export const girsanov = (drift: number, duration: number, change: number): number =>
  drift * (0.5 * drift * duration - change)

/** Whether a Brownian bridge from `start` > 0 to `end`, of this variance, goes below 0. */
export const bridgeCrosses = (start: number, end: number, variance: number, uniform: number): boolean =>
  end < 0 || (start * end < NEVER * variance && -0.5 * variance * Math.log(uniform) > start * end)

/** The highest point of a Brownian bridge from 0, with this rise and this variance. */
export const bridgeTop = (rise: number, variance: number, uniform: number): number =>
  (rise + Math.sqrt(rise * rise - 2 * variance * Math.log(uniform))) / 2

/** The share of its length at which such a bridge first does so. Its odds are inverse Gaussian. */
export function crossingShare(start: number, end: number, variance: number, random: Random): number {
  const y = (variance * normal(random) ** 2) / (2 * start)
  const far = Math.abs(end)
  const root = far + y + Math.sqrt(y * (y + 2 * far))
  const odds = random.uniform() * (root + far) <= root ? start / root : (start * root) / (far * far)
  return 1 / (1 + 1 / odds)
}

/** Noise and a constant premium, with claims paid at once. Crossings between claims come from the bridge. */
export class BrownianFlow implements Flow {
  girsanovDrift: number
  logRatio = 0

  constructor(
    public reserve: number,
    private readonly premium: number,
    readonly payout: Payout,
    private readonly source: Noise,
  ) {
    this.girsanovDrift = source.girsanovDrift
  }

  advance(duration: number): number {
    const { volatility, random } = this.source
    const { girsanovDrift } = this
    const start = this.reserve
    const change = girsanovDrift * duration + Math.sqrt(duration) * normal(random)
    const end = start + this.premium * duration - volatility * change
    const variance = volatility * volatility * duration
    if (!bridgeCrosses(start, end, variance, random.uniform())) {
      this.logRatio += girsanov(girsanovDrift, duration, change)
      this.reserve = end
      return Infinity
    }
    const time = start > 0 ? duration * crossingShare(start, end, variance, random) : 0
    this.logRatio += girsanov(girsanovDrift, time, (start + this.premium * time) / volatility)
    this.reserve = 0
    return time
  }
}
