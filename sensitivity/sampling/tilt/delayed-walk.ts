/** Stretches of a tilted path of delayed claims, with their likelihood ratio and controls. Net is the reserve less what is unpaid. */
import { decayed } from '../../../models/numerics/decay.js'
import type { Flow } from '../../../models/process/flow.js'
import { endless, MOST_CLAIMS } from '../../../models/process/follow.js'
import type { Measure } from '../../../models/process/measure.js'
import { elapse } from '../../../models/process/payout.js'
import type { Draws } from '../../../models/random/sampler.js'
import type { DelayedValue } from './delayed-value.js'

/** The claims of one leap. Their record stays in the first cache, and a longer way takes several leaps. */
const LONGEST_LEAP = 1024

export class Walker {
  /** Of the latest stretch. */
  logRatio = 0.5
  /** The change in the rough value over the latest stretch. Its mean is 0. */
  martingale = 0.5
  /** Sums of mean zero, since they were last cleared: the claims' number, e^{−θz} for the close ones, and the totals of all and of those. */
  readonly controls = new Float64Array(4)
  private time = 0.5
  private paid = 0.5
  private count = 0
  private readonly leapGaps = new Float64Array(LONGEST_LEAP)
  private readonly leapSizes = new Float64Array(LONGEST_LEAP)

  constructor(
    private readonly gaps: Draws,
    private readonly sizes: Draws,
    private readonly measure: Measure,
    private readonly premium: number,
    private readonly value: DelayedValue,
    /** A claim is close to ruin if the net is below this. */
    private readonly close: number,
  ) {}

  /** Goes on until ruin is certain, and says so, or until the net is below `pause`. */
  walk(flow: Flow, pause: number): boolean {
    const { gaps, sizes, premium, value, close, controls } = this
    const { theta, eta, rate, outflow, mgf } = this.measure
    const { payout } = flow
    this.time = this.paid = this.count = 0
    let martingale = 0
    let closeCount = 0
    let closePaid = 0
    let closeRatio = 0
    let net = flow.reserve - payout.unpaid
    let headroom = net > value.far ? 0 : payout.headroom(flow.reserve, premium)
    let isRuined: boolean
    for (;;) {
      let size: number
      if (net > value.far) {
        size = this.leap(flow, net)
        net = flow.reserve - payout.unpaid
        headroom = payout.headroom(flow.reserve, premium)
      } else {
        const gap = gaps.next()
        martingale += value.overGap(headroom, net, gap)
        const ruin = flow.advance(gap)
        isRuined = ruin < Infinity
        this.time += isRuined ? ruin : gap
        if (isRuined) break
        size = sizes.next()
        net += premium * gap
        const ratio = decayed(theta * size)
        headroom = payout.headroom(flow.reserve, premium)
        martingale += value.overClaim(headroom, net, size, ratio)
        if (net < close) {
          closeCount++
          closePaid += size
          closeRatio += ratio
        }
      }
      if (++this.count > MOST_CLAIMS) throw endless()
      this.paid += size
      flow.reserve -= payout.add(size)
      net -= size
      headroom -= size
      isRuined = net < 0 && (flow.reserve < 0 || (headroom < 0 && payout.exhausts(flow.reserve, premium)))
      if (isRuined || net < pause) break
    }
    const { time, paid, count } = this
    this.logRatio = eta * time - theta * paid
    this.martingale = martingale
    controls[0] += count - rate * time
    controls[1] += closeRatio - closeCount / mgf
    controls[2] += paid - outflow * time
    controls[3] += closePaid - (closeCount * outflow) / rate
    return isRuined
  }

  /**
   * There is no ruin while the net is positive, so far from it only the net is followed. The payout then learns of the
   * claims that are still open. Leaves the flow just before the claim that ends the leap, and returns that claim.
   */
  private leap(flow: Flow, from: number): number {
    const { gaps, sizes, premium, leapGaps, leapSizes } = this
    const { far } = this.value
    let time = 0
    let paid = 0
    let last = 0
    for (; ; last++) {
      time += leapGaps[last] = gaps.next()
      const size = (leapSizes[last] = sizes.next())
      if (from + premium * time - paid - size <= far || last === LONGEST_LEAP - 1) break
      paid += size
    }
    const { payout } = flow
    const { settledAfter } = payout
    let first = last
    let age = 0
    while (first > 0 && age + leapGaps[first] < settledAfter) age += leapGaps[first--]
    elapse(payout, time - age)
    for (let k = first; k < last; k++) {
      payout.add(leapSizes[k])
      elapse(payout, leapGaps[k + 1])
    }
    flow.reserve = from + premium * time - paid + payout.unpaid
    this.time += time
    this.paid += paid
    this.count += last
    return leapSizes[last]
  }
}
