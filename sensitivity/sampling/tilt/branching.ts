/**
 * ψ alone, for delayed Poisson claims with a constant premium and no horizon. It is Torrisi's estimator with less variance:
 *
 * - More claims can only hasten ruin. So a path stops as soon as the open ones make ruin certain, and its
 *   likelihood ratio is taken there.
 * - That ratio depends only on the last stretch of a long path, which is therefore run several times from one state.
 * - The claims that arrive close to ruin decide it, and their compensated sums are controls.
 */
import type { Model } from '../../../models/model.js'
import { hasFarClaims } from '../../../models/laws/far-draws.js'
import { lazy } from '../../../models/lazy.js'
import { decayed } from '../../../models/numerics/decay.js'
import { flowOf } from '../../../models/process/dynamics.js'
import type { Flow } from '../../../models/process/flow.js'
import { endless, MOST_CLAIMS } from '../../../models/process/follow.js'
import { arrivalsUnder, type Measure } from '../../../models/process/measure.js'
import { Draws } from '../../../models/random/sampler.js'
import { columns, type Estimator } from '../../core/estimator.js'
import { claimsToRuin, meanDelay } from './choice.js'

const MOST_BRANCHES = 16

/** Runs stretches of paths under one measure. */
class Walker {
  /** Of the latest stretch. */
  logRatio = 0.5
  /** Sums of mean zero, since they were last cleared: the claims' number, e^{−θz} for the close ones, and the totals of all and of those. */
  readonly controls = new Float64Array(4)

  constructor(
    private readonly gaps: Draws,
    private readonly sizes: Draws,
    private readonly measure: Measure,
    private readonly premium: number,
    /** A claim is close to ruin if the reserve less what is unpaid is below this. */
    private readonly close: number,
  ) {}

  /** Goes on until ruin is certain, and says so, or until the reserve less what is unpaid is below `pause`. */
  walk(flow: Flow, pause: number): boolean {
    const { gaps, sizes, premium, close, controls } = this
    const { theta, eta, rate, outflow, mgf } = this.measure
    const { payout } = flow
    let time = 0
    let count = 0
    let paid = 0
    let closeCount = 0
    let closePaid = 0
    let closeRatio = 0
    let isRuined: boolean
    for (;;) {
      const gap = gaps.next()
      const ruin = flow.advance(gap)
      isRuined = ruin < Infinity
      time += isRuined ? ruin : gap
      if (isRuined) break
      const size = sizes.next()
      const net = flow.reserve - payout.unpaid
      if (net < close) {
        closeCount++
        closePaid += size
        closeRatio += decayed(theta * size)
      }
      if (++count > MOST_CLAIMS) throw endless()
      paid += size
      flow.reserve -= payout.add(size)
      isRuined = net < size && (flow.reserve < 0 || payout.exhausts(flow.reserve, premium))
      if (isRuined || net - size < pause) break
    }
    this.logRatio = eta * time - theta * paid
    controls[0] += count - rate * time
    controls[1] += closeRatio - closeCount / mgf
    controls[2] += paid - outflow * time
    controls[3] += closePaid - (closeCount * outflow) / rate
    return isRuined
  }
}

export function branching(model: Model, measure: Measure, ceiling: number): Estimator {
  const [before, after] = claimsToRuin(model, measure)
  const branches = Math.max(1, Math.min(MOST_BRANCHES, Math.floor((2 * before) / after)))
  const meanSize = measure.outflow / measure.rate
  const close = meanSize - model.premium * meanDelay(model)
  const arrivals = lazy(() => arrivalsUnder(model, measure))
  const start = flowOf(model)
  const width = hasFarClaims(model.claims, measure.theta) ? 2 : 4
  return {
    outputs: 1,
    controls: width,
    work: 2 * (4 + before + branches * after),
    averages: branches,
    ceiling,
    sample: (random, paths) => {
      const [gaps, sizes] = [new Draws(arrivals().gaps, random), new Draws(arrivals().sizes, random)]
      const walker = new Walker(gaps, sizes, measure, model.premium, close)
      const [values, ...controls] = columns(1 + width, paths)
      for (let i = 0; i < paths; i++) {
        const trunk = start(() => random)
        const isRuined = model.capital > meanSize && walker.walk(trunk, meanSize)
        const logRatio = model.capital > meanSize ? walker.logRatio : 0
        walker.controls.fill(0)
        if (isRuined) values[i] = Math.exp(logRatio)
        for (let k = 0; k < branches && !isRuined; k++) {
          walker.walk(trunk.copy?.() ?? trunk, -Infinity)
          values[i] += Math.exp(logRatio + walker.logRatio) / branches
        }
        for (let k = 0; k < controls.length; k++) controls[k][i] = walker.controls[k]
      }
      return [values, ...controls]
    },
  }
}
