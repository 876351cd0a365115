/** Flows with no closed form: a user's premium or settlement, and noise on top of a premium rule or a delay. */
import { normal } from '../random/ziggurat.js'
import { bridgeCrosses, crossingShare, type Flow, girsanov, type Noise } from './flow.js'
import { endless } from './follow.js'
import type { Payout } from './payout.js'
import type { PremiumRule } from './premium.js'

/** The error allowed in one step, as a share of the mean claim. Extrapolation leaves far less. */
const TOLERANCE = 1e-5
/** As shares of the time to be covered: the shortest step for accuracy, and the shortest in the search for ruin. */
const SHORTEST = 2 ** -12
const SHARPEST = 2 ** -36
/** With noise, a step may misjudge the drift by this share of the noise over that step. */
const DRIFT_ERROR = 0.01
const MOST_STEPS = 1e7

/** The midpoint rule for x′ = b(x) − paid/duration. */
const stepped = (rule: PremiumRule, x: number, paid: number, duration: number): number =>
  x - paid + duration * rule.at(x + 0.5 * (duration * rule.at(x) - paid))

/** Steps are halved until two half steps agree with the whole, and until the payments of one cannot ruin unseen. */
export class SteppedFlow implements Flow {
  girsanovDrift = 0
  readonly logRatio = 0

  constructor(
    public reserve: number,
    private readonly rule: PremiumRule,
    readonly payout: Payout,
    private readonly scale: number,
  ) {}

  advance(duration: number): number {
    const { rule, payout } = this
    for (let left = duration, longest = duration; left > 0;) {
      const step = Math.min(left, longest, payout.untilChange())
      const x = this.reserve
      const [half, whole] = [payout.due(step / 2), payout.due(step)]
      const coarse = stepped(rule, x, whole, step)
      const middle = stepped(rule, x, half, step / 2)
      const fine = stepped(rule, middle, whole - half, step / 2)
      // At a step of the premium the two can agree by chance, so the rates on the way must agree too.
      const [first, inner, guessed] = [
        rule.at(x),
        rule.at(middle),
        rule.at(x + 0.5 * (step * rule.at(x) - whole)),
      ]
      const bend = (step * (Math.abs(first - 2 * inner + rule.at(fine)) + Math.abs(guessed - inner))) / 8
      const isRough =
        Math.abs(fine - coarse) + bend > TOLERANCE * (this.scale + 1e-3 * x) && step > SHORTEST * duration
      if (isRough || (whole > x && step > SHARPEST * duration)) {
        longest = step / 2
        continue
      }
      payout.pass(step)
      this.reserve = fine + (fine - coarse) / 3
      left -= step
      if (this.reserve < 0) return duration - left
      longest = 1.5 * Math.max(longest, step)
    }
    return Infinity
  }

  copy(): Flow {
    return new SteppedFlow(this.reserve, this.rule, this.payout.copy(), this.scale)
  }
}

/** Steps are short enough for the drift to be nearly constant wherever the noise may lead. Within each, the bridge decides. */
export class NoisyFlow implements Flow {
  girsanovDrift: number
  logRatio = 0
  private steps = 0

  constructor(
    public reserve: number,
    private readonly rule: PremiumRule,
    readonly payout: Payout,
    private readonly source: Noise,
  ) {
    this.girsanovDrift = source.girsanovDrift
  }

  advance(duration: number): number {
    const { volatility } = this.source
    const { girsanovDrift } = this
    // A stream for each gap keeps neighbouring models in step, though they cut the gap differently.
    const random = this.source.random.fork()
    for (let left = duration, longest = duration; left > 0;) {
      let step = Math.min(left, longest, this.payout.untilChange())
      while (this.driftError(step) > DRIFT_ERROR * volatility * Math.sqrt(step) && left - step < left)
        longest = step /= 2
      if (++this.steps > MOST_STEPS) throw endless()
      const start = this.reserve
      const change = girsanovDrift * step + Math.sqrt(step) * normal(random)
      const end = stepped(this.rule, start, this.payout.pass(step) + volatility * change, step)
      const variance = volatility * volatility * step
      if (bridgeCrosses(start, end, variance, random.uniform())) {
        // The step may end at the next claim, so only the crossing itself is a stopping time.
        const share = start > 0 ? crossingShare(start, end, variance, random) : 0
        const crossed = (start + share * (end - start + volatility * change)) / volatility
        this.logRatio += girsanov(girsanovDrift, share * step, crossed)
        this.reserve = 0
        return duration - left + share * step
      }
      this.logRatio += girsanov(girsanovDrift, step, change)
      this.reserve = end
      left -= step
      longest *= 2
    }
    return Infinity
  }

  private driftError(step: number): number {
    const { reserve: x, rule, payout } = this
    const paid = payout.due(step)
    const spread = 3 * this.source.volatility * Math.sqrt(step)
    const here = rule.at(x)
    const byRule =
      (Math.abs(rule.at(x + spread + here * step) - here) + Math.abs(rule.at(x - spread - paid) - here)) / 6
    const isNearRuin = x < 2 * spread + paid
    return byRule * step + (isNearRuin || byRule > 0 ? Math.abs(payout.due(step / 2) - paid / 2) : 0)
  }
}
