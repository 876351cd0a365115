/**
 * Noise on a reserve that earns interest r, with claims paid at once. Discounted to the start of a wait, the reserve is
 * x + c(1 − e^{−rt})/r less a Brownian motion in the time τ = (1 − e^{−2rt})/2r, so its end is drawn exactly. In τ the
 * premium is a curve. Near ruin it is cut into chords, and the bridge decides on each.
 */
import { normal } from '../random/ziggurat.js'
import { grown, timeToGrow } from './drift.js'
import { bridgeCrosses, crossingShare, type Flow, girsanov, type Noise } from './flow.js'
import type { Payout } from './payout.js'
import type { Segment } from './premium.js'

/** A chord is within this share of the noise over its length, which moves ψ by about as small a share. */
const CHORD_ERROR = 1e-5
/** A wait is taken in pieces over which the interest is at most this, so that no discount underflows. */
const MOST_INTEREST = 1
/** The noise never strays further than this many standard deviations. */
const REACH = 7

export class InterestFlow implements Flow {
  girsanovDrift: number
  logRatio = 0

  constructor(
    public reserve: number,
    private readonly premium: Segment,
    readonly payout: Payout,
    private readonly source: Noise,
  ) {
    this.girsanovDrift = source.girsanovDrift
  }

  advance(duration: number): number {
    const { rate, slope: interest } = this.premium
    const { volatility } = this.source
    const { girsanovDrift } = this
    // A stream for each wait keeps neighbouring models in step, though they cut the wait differently.
    const random = this.source.random.fork()
    const pieces = Math.max(1, Math.ceil((interest * duration) / MOST_INTEREST))
    const length = duration / pieces
    const whole = grown(-2 * interest, length)
    const growth = Math.exp(interest * length)
    const [bend, outflow] = [(Math.abs(rate) * interest * growth ** 3) / 8, Math.max(0, -rate) * growth]
    for (let piece = 0; piece < pieces && this.reserve < Infinity; piece++) {
      let rest = girsanovDrift * whole + Math.sqrt(whole) * normal(random)
      let [start, earned] = [this.reserve, 0]
      for (let left = whole, step = whole; left > 0; step = Math.min(left, 2 * step)) {
        // Ruin is out of reach where the noise and a negative premium cannot use up the reserve.
        while (
          bend * step * Math.sqrt(step) > CHORD_ERROR * volatility &&
          start <
            (volatility * Math.max(0, rest / left) + outflow) * step + REACH * volatility * Math.sqrt(step)
        )
          step /= 2
        const change =
          step === left ? rest : (rest * step) / left + Math.sqrt(step * (1 - step / left)) * normal(random)
        const chord = rate * grown(-interest, timeToGrow(-2 * interest, whole - left + step)) - earned
        const [end, variance] = [start + chord - volatility * change, volatility ** 2 * step]
        if (bridgeCrosses(start, end, variance, random.uniform())) {
          const share = start > 0 ? crossingShare(start, end, variance, random) : 0
          this.logRatio += girsanov(girsanovDrift, share * step, (start + share * chord) / volatility)
          this.reserve = 0
          return piece * length + timeToGrow(-2 * interest, whole - left + share * step)
        }
        this.logRatio += girsanov(girsanovDrift, step, change)
        start = end
        earned += chord
        rest -= change
        left -= step
      }
      this.reserve = start * growth
    }
    return Infinity
  }
}
