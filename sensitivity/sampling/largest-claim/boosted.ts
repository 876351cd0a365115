/**
 * Some paths get extra claims that make ruin by many small ones typical. See ../boost.ts.
 * A path's weight covers what has been drawn when it is taken. Whatever is drawn later follows the model's own law.
 */
import { type Law, mgf } from '../../../models/laws/law.js'
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { RecordedClaims, type Restartable } from '../../../models/process/claims.js'
import { lastTime } from '../../../models/process/follow.js'
import { Draws, type Sampler } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { exponential } from '../../../models/random/ziggurat.js'
import { type Boost, type Boosts, logGainOf } from '../../boost.js'
import type { Functional } from '../functional.js'
import { boostsOf, durationOf, hastening } from './ruin-modes.js'

/** Waits are tilted by at most this many times the claim rate. */
const MOST_HASTE = 30
/** Even under its boost, ruin by many claims may show on only one path in this many. */
const SURPRISE = 100

/** The times of claims, under a boost or none. */
interface Clock {
  next(time: number, boost: Boost | undefined): number
  /** The log of a boost's density over the model's, less the claims' gains. `count` claims came in time, and the last at `time`. */
  logRatio(boost: Boost, count: number, time: number): number
}

const poissonClock =
  ({ claimRate, horizon }: Model) =>
  (random: Random): Clock => ({
    next: (time, boost) => {
      const next = time + exponential(random) / (claimRate * (1 + (boost?.extra ?? 0)))
      return boost && next > horizon ? horizon + exponential(random) / claimRate : next
    },
    logRatio: ({ extra }, _, time) => -claimRate * Math.min(time, horizon) * extra,
  })

function renewalClock(model: Model, interarrivalTimes: Law, boosts: Boosts): (random: Random) => Clock {
  const hasten = hastening(model)
  const tilts = boosts.all.map(({ extra }) => {
    const eta = Math.min(MOST_HASTE * model.claimRate, hasten(extra)[0])
    return { eta, logDiscount: Math.log(mgf(interarrivalTimes, -eta)) }
  })
  const samplers = lazy((): Sampler[] =>
    [0, ...tilts.map(({ eta }) => -eta)].map((t) => interarrivalTimes.sampler(t)),
  )
  return (random) => {
    const gaps = samplers().map((sampler) => new Draws(sampler, random))
    return {
      next: (time, boost) => time + gaps[boost ? 1 + boosts.all.indexOf(boost) : 0].next(),
      logRatio: (boost, count, time) => {
        const { eta, logDiscount } = tilts[boosts.all.indexOf(boost)]
        const drawn = count + Number(time > lastTime(model.horizon))
        return -eta * time - drawn * logDiscount - count * Math.log1p(boost.extra)
      },
    }
  }
}

class BoostedClaims implements Restartable {
  time = 0.5
  size = 0.5
  jitter = 0.5
  private boost: Boost | undefined
  private readonly cells: number[] = []
  private count = 0
  /** The time of the last claim that the weight covers. */
  private covered = 0.5

  constructor(
    private readonly horizon: number,
    private readonly boosts: Boosts,
    private readonly clock: Clock,
    private readonly sizes: Draws,
    private readonly random: Random,
  ) {}

  restart(): this {
    this.time = this.covered = this.count = 0
    this.jitter = this.random.uniform()
    this.boost = this.boosts.pick(this.random)
    return this
  }

  advance(): void {
    const { horizon, random } = this
    this.time = this.clock.next(this.time, this.boost)
    if (this.covered <= horizon) this.covered = this.time
    if (this.time > horizon) this.boost = undefined
    const { boost } = this
    this.size = boost && random.uniform() * (1 + boost.extra) > 1 ? boost.draw(random) : this.sizes.next()
    if (this.time <= horizon) this.cells[this.count++] = this.boosts.cellOf(this.size)
  }

  weight(): number {
    const { cells, count, covered, clock } = this
    this.boost = undefined
    return this.boosts.weight(
      (boost) => logGainOf(boost, cells, count) + clock.logRatio(boost, count, covered),
    )
  }
}

/** The functional with boosted paths, if it needs them. It must look at all claims that count. */
export function boosted<F extends Functional>(functional: F, usesOwn = false): F {
  const { model, claimsPerPath } = functional
  const boosts = boostsOf(model, usesOwn)
  if (!boosts) return functional
  const [interarrivalTimes, horizon] = [model.dynamics.interarrivalTimes, lastTime(model.horizon)]
  const clock = interarrivalTimes
    ? renewalClock(model, interarrivalTimes, boosts)
    : poissonClock({ ...model, horizon })
  const extra = boosts.all.reduce((sum, boost) => sum + boost.extra, 0) / boosts.all.length
  const added =
    model.claimRate * durationOf(model) * (interarrivalTimes ? Math.min(extra, MOST_HASTE) : extra)
  return {
    ...functional,
    isWeighted: true,
    surprise: boosts.isTilted ? SURPRISE : 0,
    claimsPerPath: 2 * claimsPerPath + 8 * Math.min(added, model.dynamics.maxClaims),
    paths: (random) => {
      const spare = new Draws(model.claims.sampler(0), random)
      const fresh = new BoostedClaims(horizon, boosts, clock(random), spare, random)
      return {
        fresh,
        spare,
        path: new RecordedClaims(fresh),
        tree: { share: () => fresh.weight(), branch: () => false },
      }
    },
  }
}
