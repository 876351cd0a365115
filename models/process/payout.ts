/** The claims that have arisen on a path and are still being paid: a shot noise. */
import type { SettlementFunction, SettlementSpec } from '../parts/settlement.js'
import { failure, RuinwiseError } from '../failure.js'
import { decayed } from '../numerics/decay.js'

export interface Payout {
  readonly unpaid: number
  /** Until the next change, payments run at rate × e^{−decay × t}. The rate is NaN where that form does not hold. */
  readonly rate: number
  readonly decay: number
  /** The age at which a claim is paid in full, to rounding. Infinite where that is not known. */
  readonly settledAfter: number
  untilChange(): number
  /** Takes on a claim, and returns what is paid at once. */
  add(size: number): number
  /** What will be paid within a time that does not pass the next change. */
  due(duration: number): number
  /** Lets such a time pass, and returns what was paid. */
  pass(duration: number): number
  /** True only if the claims already open will use up this reserve and the premium that comes in meanwhile. */
  exhausts(reserve: number, premium: number): boolean
  /** Roughly the least new claim after which they would, erring low. It is 0 where that is not known. */
  headroom(reserve: number, premium: number): number
  copy(): Payout
}

export const IMMEDIATE: Payout = {
  unpaid: 0,
  rate: 0,
  decay: 0,
  settledAfter: 0,
  untilChange: () => Infinity,
  add: (size) => size,
  due: () => 0,
  pass: () => 0,
  exhausts: () => false,
  headroom: (reserve) => reserve,
  copy: () => IMMEDIATE,
}

/** After this many mean delays, what is left of a claim is below its last bit. */
const LAST_BIT = 53 * Math.LN2

class Decaying implements Payout {
  /** It starts as a number, so that the engine updates it in place. */
  unpaid = 0

  constructor(
    readonly decay: number,
    unpaid = 0,
  ) {
    this.unpaid = unpaid
  }

  get rate(): number {
    return this.unpaid * this.decay
  }

  get settledAfter(): number {
    return LAST_BIT / this.decay
  }

  untilChange(): number {
    return Infinity
  }

  add(size: number): number {
    this.unpaid += size
    return 0
  }

  due(duration: number): number {
    return this.unpaid * (1 - decayed(this.decay * duration))
  }

  pass(duration: number): number {
    const paid = this.due(duration)
    this.unpaid -= paid
    return paid
  }

  /** The reserve is lowest when the payments have slowed to the premium. */
  exhausts(reserve: number, premium: number): boolean {
    const left = premium / this.decay
    const spare = this.unpaid - left - reserve
    return spare > 0 && spare > left * Math.log(this.unpaid / left)
  }

  /** That condition is w − 1 − log w > x, with w the unpaid and x the reserve over `left`. This is a Padé form of its root. */
  headroom(reserve: number, premium: number): number {
    const left = premium / this.decay
    const root = Math.sqrt(2 * reserve * left)
    return reserve + left + (6 * left * root) / (6 * left + root) - this.unpaid
  }

  copy(): Payout {
    return new Decaying(this.decay, this.unpaid)
  }
}

/** At `after` a claim's arrival, the rate of its payment changes by `change` × its size. */
interface Corner {
  readonly after: number
  readonly change: number
}

/** Looking further ahead for a certain ruin costs more than it saves. */
const MOST_LOOKS = 64

/** Claims pass each corner in their order of arrival, so one pointer for each corner finds the next change. */
class Scheduled implements Payout {
  readonly decay = 0
  unpaid = 0
  rate = 0
  private clock = 0
  private arrivals: number[] = []
  private sizes: number[] = []
  private ahead: number[]

  constructor(
    private readonly corners: readonly Corner[],
    private readonly atOnce: number,
    /** Room for the pointers of a look ahead, which copies share. */
    private readonly looked = new Int32Array(corners.length),
  ) {
    this.ahead = corners.map(() => 0)
  }

  get settledAfter(): number {
    return this.corners[this.corners.length - 1].after
  }

  untilChange(): number {
    let next = Infinity
    for (let j = 0; j < this.corners.length; j++) {
      if (this.ahead[j] < this.sizes.length)
        next = Math.min(next, this.arrivals[this.ahead[j]] - this.clock + this.corners[j].after)
    }
    return Math.max(0, next)
  }

  add(size: number): number {
    this.arrivals.push(this.clock)
    this.sizes.push(size)
    this.unpaid += size * (1 - this.atOnce)
    this.pass(0)
    return size * this.atOnce
  }

  due(duration: number): number {
    return this.rate * duration
  }

  pass(duration: number): number {
    const { corners, ahead, arrivals, sizes } = this
    const paid = this.due(duration)
    this.unpaid -= paid
    for (let j = 0; j < corners.length; j++) {
      while (ahead[j] < sizes.length && arrivals[ahead[j]] - this.clock + corners[j].after <= duration) {
        this.rate += corners[j].change * sizes[ahead[j]++]
      }
    }
    this.clock += duration
    if (ahead[corners.length - 1] === sizes.length) this.rate = this.unpaid = 0
    this.rate = Math.max(0, this.rate)
    return paid
  }

  exhausts(reserve: number, premium: number): boolean {
    return (this.rate > premium || !this.isCrowded()) && this.lookAhead(reserve, premium) < 0
  }

  headroom(reserve: number, premium: number): number {
    return this.isCrowded() ? 0 : this.lookAhead(reserve, premium)
  }

  /** Whether the open claims and a new one have more corners ahead than a look takes in. */
  private isCrowded(): boolean {
    let corners = 0
    for (let j = 0; j < this.ahead.length; j++) corners += this.sizes.length + 1 - this.ahead[j]
    return corners > MOST_LOOKS
  }

  /**
   * The least, over the corners ahead, of the reserve over the share of a new claim that is paid by then.
   * Both are linear in between. It is negative if the reserve runs out with no new claim.
   */
  private lookAhead(reserve: number, premium: number): number {
    const { corners, arrivals, sizes, clock, looked } = this
    for (let j = 0; j < corners.length; j++) looked[j] = this.ahead[j]
    let time = 0
    let { rate } = this
    let left = reserve
    let share = this.atOnce
    let pace = corners[0].change
    let least = share > 0 ? left / share : Infinity
    for (let look = 0, own = 1; look < MOST_LOOKS && own < corners.length; look++) {
      let first = -1
      let next = corners[own].after
      for (let j = 1; j < corners.length; j++) {
        if (looked[j] === sizes.length) continue
        const at = arrivals[looked[j]] - clock + corners[j].after
        if (at >= next) continue
        first = j
        next = at
      }
      left -= (rate - premium) * (next - time)
      if (left < 0) return left
      share += pace * (next - time)
      if (left < least * share) least = left / share
      if (first < 0) pace += corners[own++].change
      else rate += corners[first].change * sizes[looked[first]++]
      time = next
    }
    return least
  }

  copy(): Payout {
    const settled = this.ahead[this.corners.length - 1]
    const copy = new Scheduled(this.corners, this.atOnce, this.looked)
    copy.unpaid = this.unpaid
    copy.rate = this.rate
    copy.clock = this.clock
    copy.arrivals = this.arrivals.slice(settled)
    copy.sizes = this.sizes.slice(settled)
    for (let j = 0; j < this.ahead.length; j++) copy.ahead[j] = this.ahead[j] - settled
    return copy
  }
}

/** A claim counts as settled once less than this share of it is left, and the rest is then paid. */
const SETTLED = 1e-9
const MOST_OPEN = 5000

interface Open {
  readonly age: number
  readonly size: number
  readonly paid: number
}

class Custom implements Payout {
  readonly rate = NaN
  readonly decay = 0
  readonly settledAfter = Infinity

  constructor(
    private readonly H: SettlementFunction,
    private open: Open[] = [],
  ) {}

  get unpaid(): number {
    return this.open.reduce((sum, { size, paid }) => sum + size - paid, 0)
  }

  untilChange(): number {
    return Infinity
  }

  add(size: number): number {
    if (this.open.length >= MOST_OPEN) {
      throw new RuinwiseError(
        failure('input', `settlement: over ${MOST_OPEN} claims are open at once. H(t, z) must rise to z`),
      )
    }
    const paid = this.paidBy({ age: 0, size, paid: 0 }, 0)
    this.open.push({ age: 0, size, paid })
    return paid
  }

  due(duration: number): number {
    return this.open.reduce((sum, claim) => sum + this.paidBy(claim, duration) - claim.paid, 0)
  }

  pass(duration: number): number {
    const before = this.open
    const after = before.map((claim) => ({
      age: claim.age + duration,
      size: claim.size,
      paid: this.paidBy(claim, duration),
    }))
    this.open = after.filter(({ size, paid }) => paid < size)
    return after.reduce((sum, { paid }, i) => sum + paid - before[i].paid, 0)
  }

  exhausts(): boolean {
    return false
  }

  headroom(): number {
    return 0
  }

  copy(): Payout {
    return new Custom(this.H, [...this.open])
  }

  private paidBy({ age, size, paid: before }: Open, duration: number): number {
    const paid = this.H(age + duration, size)
    if (paid >= before - SETTLED * size && paid <= size * (1 + SETTLED))
      return paid > size * (1 - SETTLED) ? size : Math.max(before, paid)
    throw new RuinwiseError(
      failure(
        'input',
        `settlement: H(t, z) must rise from 0 to z, but H(${age + duration}, ${size}) is ${paid}`,
      ),
    )
  }
}

function scheduled(givenTimes: readonly number[], givenPaid: readonly number[]): Payout {
  const [times, paid] =
    givenTimes[0] > 0
      ? [
          [0, ...givenTimes],
          [0, ...givenPaid],
        ]
      : [givenTimes, givenPaid]
  const rate = (i: number): number =>
    i < 0 || i >= times.length - 1 ? 0 : (paid[i + 1] - paid[i]) / (times[i + 1] - times[i])
  return new Scheduled(
    times.map((after, i) => ({ after, change: rate(i) - rate(i - 1) })),
    paid[0],
  )
}

/** A payout with no claims yet. Each path takes a copy. */
export function emptyPayout(spec: SettlementSpec): Payout {
  if (typeof spec === 'function') return new Custom(spec)
  if (spec.pattern === 'exponential') return new Decaying(1 / spec.mean)
  return spec.pattern === 'linear' ? scheduled([spec.duration], [1]) : scheduled(spec.times, spec.paid)
}

/** Lets any time pass, through all the changes within it. */
export function elapse(payout: Payout, elapsed: number): void {
  for (let left = elapsed; left > 0;) {
    const step = Math.min(left, payout.untilChange())
    payout.pass(step)
    left -= step
  }
}

/** The share of a claim that has been paid a time after it arose. */
export function paidShare(empty: Payout, size: number, elapsed: number): number {
  const payout = empty.copy()
  payout.add(size)
  elapse(payout, elapsed)
  return 1 - payout.unpaid / size
}
