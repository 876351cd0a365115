/**
 * A reserve that pays out what it has above a barrier, and that may be held at zero by injections of capital.
 *
 * Payments are discounted by a staircase with a random offset, whose mean is e^{−δt}. So only their sums between events are
 * needed, and every path ends once the staircase reaches 0.
 */
import type { Model } from '../model.js'
import type { Random } from '../random/stream.js'
import { normal } from '../random/ziggurat.js'
import { flowOf, isDiscretised, ruleOf } from './dynamics.js'
import { bridgeTop, type Flow } from './flow.js'
import { endless, MOST_CLAIMS } from './follow.js'
import { piecewise, type PremiumRule } from './premium.js'

export const STAIRS = 32
/** With noise, a step's standard deviation and its drift are at most this share of the barrier, so that none meets both ends. */
const OF_THE_BARRIER = 1 / 8
/** Where the drift varies, a step may misjudge it by this share of the noise over that step. */
const DRIFT_ERROR = 0.01

/** Above the barrier the premium stays as it is there, so that all which a path gains beyond it is dividend. */
function heldAt(rule: PremiumRule, barrier: number): PremiumRule {
  if (barrier === Infinity) return rule
  if (!rule.segments) return { ...rule, at: (reserve) => rule.at(Math.min(reserve, barrier)) }
  return piecewise([
    ...rule.segments.filter(({ from }) => from < barrier),
    { from: barrier, rate: rule.at(barrier), slope: 0 },
  ])
}

/** Why such a reserve cannot be followed, if it cannot. */
export const whyUncontrolled = ({ dynamics: { settlement } }: Model): string | false =>
  settlement !== undefined && Number.isNaN(settlement.rate) && 'it needs a built-in pattern of settlement'

/** With noise it then moves in short steps, which leaves a small bias. */
export const isStepped = (model: Model): boolean =>
  isDiscretised(model) || (model.dynamics.volatility > 0 && model.dynamics.rule !== undefined)

export class Controlled {
  /** Discounted. */
  dividends = 0.5
  injections = 0.5
  deficit = 0.5
  /** It has been ruined, or nothing further counts. */
  isOver = false
  isRuined = false
  time = 0.5
  private flow!: Flow
  private random!: Random
  private stair = 0
  private offset = 0.5
  private nextStair = 0.5
  private steps = 0
  private readonly rule: PremiumRule
  private readonly begin: ReturnType<typeof flowOf>

  /** With `injects`, it goes on from zero where it would be ruined. */
  constructor(
    private readonly model: Model,
    private readonly injects: boolean,
    private readonly discount: number,
  ) {
    const { dynamics } = model
    this.rule = heldAt(ruleOf(model), dynamics.barrier)
    this.begin = flowOf({
      ...model,
      dynamics: { ...dynamics, volatility: 0, rule: dynamics.rule && this.rule },
    })
  }

  get reserve(): number {
    return this.flow.reserve
  }

  start(random: Random): void {
    this.random = random
    this.flow = this.begin(() => random)
    this.dividends = this.injections = this.deficit = this.time = this.steps = 0
    this.isOver = this.isRuined = false
    this.offset = random.uniform()
    this.stair = STAIRS + 1
    this.descend()
    this.pay(0)
  }

  /** Lets time pass with no claim. */
  advanceTo(until: number): void {
    const own = this.random.fork()
    while (!this.isOver && this.time < until) {
      if (++this.steps > MOST_CLAIMS) throw endless()
      const end = Math.min(until, this.nextStair)
      const longest = Math.min(end - this.time, this.flow.payout.untilChange())
      const taken = this.model.dynamics.volatility > 0 ? this.diffuse(longest, own) : this.drift(longest)
      this.time = taken === end - this.time ? end : this.time + taken
      if (this.time === this.nextStair) this.descend()
    }
  }

  claim(size: number): void {
    this.pay(this.flow.payout.add(size))
  }

  /** An amount that leaves the reserve at once. One that is negative comes in. */
  pay(amount: number): void {
    const { flow } = this
    const { barrier } = this.model.dynamics
    if (this.isOver) return
    flow.reserve -= amount
    if (flow.reserve > barrier) {
      this.dividends += (this.stair / STAIRS) * (flow.reserve - barrier)
      flow.reserve = barrier
    } else if (flow.reserve < 0) {
      this.fallShort(-flow.reserve, -flow.reserve)
      flow.reserve = 0
    }
  }

  private descend(): void {
    this.isOver ||= --this.stair === 0
    this.nextStair =
      this.discount > 0 ? Math.log(STAIRS / (this.stair - this.offset)) / this.discount : Infinity
  }

  private fallShort(injection: number, deficit: number): void {
    if (this.injects) this.injections += (this.stair / STAIRS) * injection
    else [this.deficit, this.isOver, this.isRuined] = [(this.stair / STAIRS) * deficit, true, true]
  }

  /** Payments never speed up within a step, so the reserve is highest at one of its ends. Returns the time taken. */
  private drift(duration: number): number {
    const { flow } = this
    const { payout } = flow
    const premium = this.rule.at(0)
    if (flow.reserve === 0 && payout.rate > premium * (1 + 1e-9)) {
      const held = Math.min(
        duration,
        payout.decay > 0 ? Math.log(payout.rate / premium) / payout.decay : Infinity,
      )
      this.fallShort(payout.pass(held) - premium * held, 0)
      return held
    }
    const ruin = flow.advance(duration)
    if (ruin < Infinity) {
      flow.reserve = 0
      this.fallShort(0, 0)
    }
    this.pay(0)
    return Math.min(duration, ruin)
  }

  private diffuse(duration: number, random: Random): number {
    const { flow, rule } = this
    const [{ payout, reserve }, { volatility, barrier }] = [flow, this.model.dynamics]
    const rate = rule.at(reserve)
    const isTooLong = (step: number): boolean => {
      const [spread, paid] = [volatility * Math.sqrt(step), payout.due(step)]
      const byRule =
        Math.abs(rule.at(reserve + 3 * spread + rate * step) - rule.at(reserve - 3 * spread - paid)) / 6
      return (
        Math.max(spread, Math.abs(rate * step - paid)) > OF_THE_BARRIER * barrier ||
        byRule * step + Math.abs(payout.due(step / 2) - paid / 2) > DRIFT_ERROR * spread
      )
    }
    let step = duration
    while (isTooLong(step) && this.time + step / 2 > this.time) step /= 2
    const change = volatility * Math.sqrt(step) * normal(random) - payout.pass(step)
    const rise = change + step * rule.at(reserve + (change + step * rate) / 2)
    const [variance, uniform] = [volatility * volatility * step, random.uniform()]
    const isHigh = 2 * reserve + rise > barrier
    const beyond = isHigh
      ? reserve + bridgeTop(rise, variance, uniform) - barrier
      : bridgeTop(-rise, variance, uniform) - reserve
    flow.reserve += rise - (isHigh ? 1 : -1) * Math.max(0, beyond)
    if (beyond > 0 && isHigh) this.dividends += (this.stair / STAIRS) * beyond
    else if (beyond > 0) this.fallShort(beyond, 0)
    this.pay(0)
    return step
  }
}
