/**
 * Claims whose tilt is chosen afresh after each one, from the state of the path. The likelihood ratio is the
 * product of those of the single steps, so the estimate is unbiased for any choice.
 *
 * Where the premium falls with the reserve, each round trip across the fall multiplies that ratio, and its variance
 * can be infinite. So a path whose ratio has outgrown the potential is split in two, each with half its share.
 */
import type { Model } from '../../../models/model.js'
import { lazy } from '../../../models/lazy.js'
import { type Arrivals, RecordedClaims, type Restartable } from '../../../models/process/claims.js'
import { flowOf } from '../../../models/process/dynamics.js'
import type { Flow } from '../../../models/process/flow.js'
import { endless, type Stop } from '../../../models/process/follow.js'
import { arrivalsUnder, type Measure, measureAt } from '../../../models/process/measure.js'
import { waitRatio } from '../../../models/process/ratio.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { type Sampling } from '../sampler.js'
import { CoupledReserves } from '../../gradients/coupled-reserves.js'

export interface TiltRule {
  readonly levels: readonly Measure[]
  levelAt(reserve: number, time: number): number
  /** The log likelihood ratio that a path should have in this state. Without it, paths are not split. */
  potential?(reserve: number, unpaid: number, time: number): number
  /** From a higher reserve the levels cannot bring a path back, and ruin is too rare to count. */
  readonly safeAbove?: number
  readonly claimsPerPath: number
  readonly ceiling: number
}

/** A path splits when its ratio, over the potential and times its share, passes e to this power. */
const SPLIT_AT = 1.5
/** A branch that takes this many claims beyond an allowance for those expected is taken to be endless. */
const MOST_CLAIMS = 1e6
/** So is a path whose branches take this many together. At a thin margin above a fall, a sound one may take 1e6. */
const MOST_IN_ALL = 8e6

/** What happened at each claim of the present branch. Entry 0 is the start. */
interface Step {
  readonly time: number
  readonly size: number
  readonly logRatio: number
  /** The measure under which it and the wait before it were drawn. */
  readonly level: number
}

class TiltedClaims implements Restartable {
  time = 0.5
  size = 0.5
  jitter = 0.5
  readonly steps: Step[] = []
  /** Branches still to be run: after how many claims each parts, and how often it has been halved by then. */
  private readonly forks: { readonly count: number; readonly depth: number }[] = []
  private readonly draws: (readonly [Draws, Draws] | undefined)[] = []
  /** The flow that is asking for claims. A neighbouring model's may outlive the centre's, and then steers for itself. */
  guide!: Flow
  maySplit = false
  depth = 0
  private spent = 0

  constructor(
    private readonly tiltRule: TiltRule,
    private readonly arrivals: readonly (() => Arrivals)[],
    private readonly random: Random,
    private readonly coupledReserves: CoupledReserves | undefined,
  ) {}

  restart(): this {
    this.jitter = this.random.uniform()
    this.time = this.depth = this.spent = this.steps.length = this.forks.length = 0
    this.steps.push({ time: 0, size: 0, logRatio: 0, level: 0 })
    this.coupledReserves?.restart()
    return this
  }

  /** Goes back to the latest fork, and returns the number of claims before it. */
  branch(): number | undefined {
    const fork = this.forks.pop()
    if (!fork) return undefined
    this.steps.length = fork.count + 1
    ;[this.time, this.depth] = [this.steps[fork.count].time, fork.depth]
    this.spent += fork.count
    const { coupledReserves, steps } = this
    coupledReserves?.restart()
    for (let k = 1; coupledReserves && k < steps.length; k++)
      coupledReserves.add(steps[k].time - steps[k - 1].time, steps[k].size)
    return fork.count
  }

  advance(): void {
    const { steps, tiltRule, random } = this
    const guide = this.coupledReserves?.lowest(this.guide) ?? this.guide
    const { logRatio } = steps[steps.length - 1]
    if (this.maySplit && tiltRule.potential) {
      const excess = logRatio - tiltRule.potential(guide.reserve, guide.payout.unpaid, this.time)
      while (excess - this.depth * Math.LN2 > SPLIT_AT)
        this.forks.push({ count: steps.length - 1, depth: ++this.depth })
    }
    const longest = MOST_CLAIMS + Math.min(2 * MOST_CLAIMS, 50 * tiltRule.claimsPerPath)
    if (++this.spent > MOST_IN_ALL || steps.length > longest) throw endless()
    const level = tiltRule.levelAt(guide.reserve, this.time)
    const { theta, eta, mgf, logDiscount } = tiltRule.levels[level]
    const [gaps, sizes] = (this.draws[level] ??= [
      new Draws(this.arrivals[level]().gaps, random),
      new Draws(this.arrivals[level]().sizes, random),
    ])
    const gap = gaps.next()
    this.size = sizes.next()
    this.time += gap
    this.coupledReserves?.add(gap, this.size)
    steps.push({
      time: this.time,
      size: this.size,
      logRatio: logRatio + eta * gap - theta * this.size + Math.log(mgf) + logDiscount,
      level,
    })
  }
}

export function stateDependentTilt(model: Model, tiltRule: TiltRule): Sampling {
  const arrivals = tiltRule.levels.map((measure) => lazy(() => arrivalsUnder(model, measure)))
  const ofWaits = tiltRule.levels.map((measure) => waitRatio(model.dynamics.interarrivalTimes, measure))
  // Chunks run one at a time, so the claims of the latest are those that a ratio is asked of.
  let latest: TiltedClaims
  const logRatio = (stop: Stop): number =>
    latest.steps[stop.count].logRatio +
    (Number.isNaN(stop.next) ? 0 : ofWaits[latest.steps[stop.count + 1].level](stop))
  return {
    tilt: measureAt(model, 0),
    isPoisson: false,
    claimsPerPath: 3 * tiltRule.claimsPerPath,
    ceiling: tiltRule.ceiling,
    flowOf,
    safeAbove: tiltRule.safeAbove ?? Infinity,
    logRatio,
    watch: (flow, isCentre) => {
      latest.guide = flow
      latest.maySplit = isCentre
    },
    paths: (random, neighbours = []) => {
      const coupledReserves =
        tiltRule.potential && neighbours.length > 0 ? new CoupledReserves(model, neighbours) : undefined
      const fresh = (latest = new TiltedClaims(tiltRule, arrivals, random, coupledReserves))
      const path = new RecordedClaims(fresh)
      const branch = (): boolean => {
        const count = fresh.branch()
        if (count !== undefined) path.truncate(count)
        return count !== undefined
      }
      return {
        fresh,
        path,
        spare: new Draws(arrivals[0]().sizes, random),
        tree: { share: () => 2 ** -fresh.depth, branch },
      }
    },
  }
}
