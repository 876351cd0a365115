/** The claims that have arisen on a path and are still being paid: a shot noise. */
import type { SettlementFunction, SettlementSpec } from '../parts/settlement.js'
import { failure, RuinwiseError } from '../failure.js'
import { decayed } from '../numerics/decay.js'

export interface Payout {
  readonly unpaid: number
  /** Until the next change, payments run at rate × e^{−decay × t}. The rate is NaN where that form does not hold. */
  readonly rate: number
  readonly decay: number
  untilChange(): number
  /** Takes on a claim, and returns what is paid at once. */
  add(size: number): number
  /** What will be paid within a time that does not pass the next change. */
  due(duration: number): number
  /** Lets such a time pass, and returns what was paid. */
  pass(duration: number): number
  /** True only if the claims already open will use up this reserve and the premium that comes in meanwhile. */
  exhausts(reserve: number, premium: number): boolean
  copy(): Payout
}

export const IMMEDIATE: Payout = {
  unpaid: 0,
  rate: 0,
  decay: 0,
  untilChange: () => Infinity,
  add: (size) => size,
  due: () => 0,
  pass: () => 0,
  exhausts: () => false,
  copy: () => IMMEDIATE,
}

class Decaying implements Payout {
  constructor(
    readonly decay: number,
    public unpaid = 0,
  ) {}

  get rate(): number {
    return this.unpaid * this.decay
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
const MOST_LOOKS = 16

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
  ) {
    this.ahead = corners.map(() => 0)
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
    if (!(this.rate > premium)) return false
    const { corners, arrivals, sizes, clock } = this
    const ahead = this.ahead.slice()
    for (
      let look = 0, time = 0, rate = this.rate, left = reserve;
      look < MOST_LOOKS && rate > premium;
      look++
    ) {
      let first = -1
      let next = Infinity
      for (let j = 0; j < corners.length; j++) {
        const at = ahead[j] < sizes.length ? arrivals[ahead[j]] - clock + corners[j].after : Infinity
        if (at >= next) continue
        first = j
        next = at
      }
      if (first < 0) break
      if ((left -= (rate - premium) * (next - time)) < 0) return true
      rate += corners[first].change * sizes[ahead[first]++]
      time = next
    }
    return false
  }

  copy(): Payout {
    const settled = this.ahead[this.corners.length - 1]
    return Object.assign(new Scheduled(this.corners, this.atOnce), {
      unpaid: this.unpaid,
      rate: this.rate,
      clock: this.clock,
      arrivals: this.arrivals.slice(settled),
      sizes: this.sizes.slice(settled),
      ahead: this.ahead.map((index) => index - settled),
    })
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

/** The share of a claim that has been paid a time after it arose. */
export function paidShare(empty: Payout, size: number, elapsed: number): number {
  const payout = empty.copy()
  payout.add(size)
  for (let left = elapsed; left > 0;) {
    const step = Math.min(left, payout.untilChange())
    payout.pass(step)
    left -= step
  }
  return 1 - payout.unpaid / size
}
