/**
 * State-dependent importance sampling (after Blanchet and Glynn), guided by the solved ψ of the nearest Lévy model. The
 * model's own claims always come at their full rate, and the guide only adds to them, so no way to ruin is made rarer.
 * A path that has come to weigh next to nothing is ended by Russian roulette, so a long horizon costs nothing.
 */
import { typicalClaim } from '../../../models/laws/quantiles.js'
import { lazy } from '../../../models/lazy.js'
import { durationOf, expectedClaims, hasNoise, type Model } from '../../../models/model.js'
import { prefixLength } from '../../../models/numerics/roots.js'
import { RecordedClaims, type Restartable } from '../../../models/process/claims.js'
import { flowOf, ruleOf } from '../../../models/process/dynamics.js'
import type { Flow } from '../../../models/process/flow.js'
import { endless, type Stop } from '../../../models/process/follow.js'
import { measureAt } from '../../../models/process/measure.js'
import type { Payout } from '../../../models/process/payout.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import type { Extra } from '../functional.js'
import type { Sampling } from '../sampler.js'
import { type GuidedArrivals, guidedArrivals, Wait } from './arrivals.js'
import { Guide } from './gains.js'
import { LEAST_LOG } from './importance.js'

/** A path is played for when its weight times h is below this share of h at the start, and is then worth twice that. */
const LOG_FAINT = Math.log(0.04)
/** The noise's drift is chosen afresh at most this often between two claims. */
const MOST_NOISE_STEPS = 64
/** Ruin usually comes before the margin has earned the capital this often. */
const EARNINGS = 3
/** A guided claim costs as much as this many plain ones, and a path as many again. */
const COST = 5

/** A path is kept in memory, and this many claims take some hundreds of megabytes. */
const MOST_STEPS = 2e6

/** A claim, and the wait after it. */
class Step extends Wait {
  time = 0.5
  paid = 0.5
  /** The log likelihood ratio of the claims up to this one, and of the roulette after it. */
  upToClaim = 0.5
  ofRoulette = 0.5
  noiseSteps = 1
}

class GuidedClaims implements Restartable {
  time = 0.5
  size = 0.5
  jitter = 0.5
  /** The flow that is asking for claims. A neighbouring model's may outlive the centre's, and is then guided for itself. */
  flow!: Flow
  /** Entry 0 is the start. They are written over by each path. */
  readonly steps = [new Step()]
  private count = 0
  private readonly drawWait: (wait: Wait) => void
  private readonly premiumAt: (reserve: number) => number

  constructor(
    private readonly model: Model,
    private readonly guide: Guide,
    private readonly arrivals: GuidedArrivals,
    private readonly plain: Draws,
    private readonly random: Random,
  ) {
    this.drawWait = arrivals.start(random)
    this.premiumAt = ruleOf(model).at
  }

  restart(): this {
    const [first] = this.steps
    this.time = this.count = first.time = first.paid = first.upToClaim = 0
    this.jitter = this.random.uniform()
    return this
  }

  /** The reserve that the guide reads, after claims of this total. */
  reserveOf({ reserve, payout }: Flow, paid: number): number {
    return reserve - payout.unpaid + (1 - this.guide.share) * paid + this.guide.float
  }

  advance(): void {
    const { model, guide, flow, random } = this
    const step = this.steps[this.count]
    step.reserve = this.reserveOf(flow, step.paid)
    step.premium = this.premiumAt(flow.reserve)
    step.timeLeft = model.horizon + guide.start().later - step.time
    step.longest = Math.max(0.5, model.dynamics.maxClaims - this.count) / model.claimRate
    const { logImportance, noiseStep } = this.arrivals.gainsAfter(step, 0)
    step.knownFor = noiseStep
    const faintness = LOG_FAINT - (step.upToClaim + flow.logRatio + logImportance - guide.start().logPsi)
    // Where h has underflowed it falls no further, and would let a path go on for ever.
    const chance = faintness > 0 || logImportance <= LEAST_LOG ? Math.exp(-Math.max(0, faintness)) / 2 : 1
    if (this.count > MOST_STEPS) throw endless()
    const survives = step.time < Infinity && (chance === 1 || random.uniform() < chance)
    step.ofRoulette = survives ? (chance === 1 ? 0 : -Math.log(chance)) : -Infinity
    if (survives) this.drawWait(step)
    else step.duration = Infinity
    const span = Math.min(step.duration, step.timeLeft)
    step.noiseSteps =
      survives && span > noiseStep ? Math.min(MOST_NOISE_STEPS, Math.ceil(span / noiseStep)) : 1

    const next = (this.steps[++this.count] ??= new Step())
    this.time = next.time = step.time + step.duration
    this.size = survives ? this.sizeUnder(step.gains) : 0
    next.paid = step.paid + this.size
    next.upToClaim = survives
      ? step.upToClaim + step.ofRoulette + step.logRatio - guide.logGain(step.gains, this.size)
      : -Infinity
  }

  /** A further claim at a time that the path has reached, drawn as the guide would draw one there. */
  extraAt(time: number): Extra {
    const step = this.steps[this.indexAt(time)]
    const gains = this.arrivals.gainsAfter(step, time - step.time)
    const size = this.sizeUnder(gains)
    return { size, weight: (1 + gains.extra) * Math.exp(-this.guide.logGain(gains, size)) }
  }

  /** Claims may have been added or removed, so where they are Poisson a stop is placed by its time. */
  logRatio(stop: Stop): number {
    if (this.model.dynamics.interarrivalTimes) {
      const step = this.steps[stop.count]
      return step.upToClaim + (Number.isNaN(stop.next) ? 0 : this.underWay(step, stop))
    }
    const step = this.steps[this.indexAt(stop.until)]
    return step.upToClaim + (stop.until > step.time ? this.underWay(step, { ...stop, last: step.time }) : 0)
  }

  private underWay(step: Step, stop: Stop): number {
    return step.ofRoulette > -Infinity ? step.ofRoulette + this.arrivals.underWay(step, stop) : -Infinity
  }

  private indexAt(time: number): number {
    const { steps, count } = this
    return steps[count].time <= time ? count : prefixLength(count, (k) => steps[k].time <= time) - 1
  }

  private sizeUnder(gains: Wait['gains']): number {
    const isExtra = this.random.uniform() * (1 + gains.extra) > 1
    return isExtra ? this.guide.drawExtra(gains, this.random, this.plain) : this.plain.next()
  }
}

/** A flow whose noise has the drift that the guide gives at its own reserve. Its neighbours cut each wait into the same steps. */
class GuidedFlow implements Flow {
  girsanovDrift = 0
  reserve: number
  logRatio = 0
  readonly payout: Payout
  private waits = 0

  constructor(
    private readonly inner: Flow,
    private readonly claims: GuidedClaims,
    private readonly guide: Guide,
  ) {
    this.reserve = inner.reserve
    this.payout = inner.payout
  }

  advance(duration: number): number {
    const { inner, claims, guide } = this
    const { noiseSteps, paid, timeLeft, longest, ofRoulette } = claims.steps[this.waits++]
    if (ofRoulette === -Infinity) return Infinity
    const length = duration / noiseSteps
    let ruin = Infinity
    inner.reserve = this.reserve
    for (let k = 0; k < noiseSteps && ruin === Infinity; k++) {
      const left = Math.min(longest, Math.max(guide.start().later, timeLeft - k * length))
      inner.girsanovDrift = guide.at(
        Math.min(inner.reserve, claims.reserveOf(inner, paid)),
        left,
      ).girsanovDrift
      ruin = k * length + inner.advance(length)
    }
    this.reserve = inner.reserve
    this.logRatio = inner.logRatio
    return ruin
  }
}

/** About how many claims come before ruin. */
function claimsToRuin(model: Model): number {
  const margin = ruleOf(model).at(model.capital / 2) - expectedClaims(model)
  const time = margin > 0 ? (EARNINGS * (model.capital + typicalClaim(model.claims))) / margin : Infinity
  return model.claimRate * Math.min(durationOf(model), time)
}

/** For a model with claims, whose paths end. */
export function guidedSampling(model: Model): Sampling {
  const parts = lazy(() => {
    const guide = new Guide(model)
    return { guide, arrivals: guidedArrivals(model, guide), sizes: model.claims.sampler(0) }
  })
  // Chunks run one at a time, so the claims of the latest are those that a ratio is asked of.
  let latest: GuidedClaims
  return {
    tilt: measureAt(model, 0),
    isPoisson: false,
    claimsPerPath: COST * (claimsToRuin(model) + COST),
    ceiling: 1,
    flowOf: (followed) => {
      const start = flowOf(followed)
      return hasNoise(followed) ? (random) => new GuidedFlow(start(random), latest, parts().guide) : start
    },
    watch: (flow) => void (latest.flow = flow),
    logRatio: (stop) => latest.logRatio(stop),
    paths: (random) => {
      const { guide, arrivals, sizes } = parts()
      const spare = new Draws(sizes, random)
      const fresh = (latest = new GuidedClaims(model, guide, arrivals, spare, random))
      return { fresh, path: new RecordedClaims(fresh), spare, extraAt: (time) => fresh.extraAt(time) }
    },
  }
}
