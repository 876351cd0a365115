/** The reserve of one path, as time passes and claims arrive. */
import type { Random } from '../random/stream.js'
import { normal } from '../random/ziggurat.js'
import { drift } from './drift.js'
import type { Payout } from './payout.js'
import type { Segment } from './premium.js'

export interface Flow {
  reserve: number
  readonly payout: Payout
  /** The value of the Brownian motion, which adds to the losses. */
  readonly noise: number
  /** Lets a time pass with no new claim. Returns how long it took to be ruined, or Infinity. */
  advance(duration: number): number
  /** The same state, for a flow that has no noise. */
  copy?(): Flow
}

/** No noise, a piecewise linear premium and a built-in settlement: all in closed form. */
export class ExactFlow implements Flow {
  readonly noise = 0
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

/** Brownian noise of this volatility, drawn with this drift in place of 0. */
export interface Noise {
  readonly volatility: number
  readonly girsanovDrift: number
  readonly random: Random
}

/** Whether a Brownian bridge from `start` > 0 to `end`, of this variance, goes below 0. */
export const bridgeCrosses = (start: number, end: number, variance: number, uniform: number): boolean =>
  end < 0 || -0.5 * variance * Math.log(uniform) > start * end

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
  noise = 0

  constructor(
    public reserve: number,
    private readonly premium: number,
    readonly payout: Payout,
    private readonly source: Noise,
  ) {}

  advance(duration: number): number {
    const { volatility, girsanovDrift, random } = this.source
    const start = this.reserve
    const change = girsanovDrift * duration + Math.sqrt(duration) * normal(random)
    const end = start + this.premium * duration - volatility * change
    const variance = volatility * volatility * duration
    if (!bridgeCrosses(start, end, variance, random.uniform())) {
      this.noise += change
      this.reserve = end
      return Infinity
    }
    const time = start > 0 ? duration * crossingShare(start, end, variance, random) : 0
    this.noise += (start + this.premium * time) / volatility
    this.reserve = 0
    return time
  }
}
