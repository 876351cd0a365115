/** Poisson claims up to a horizon, some paths with extra claims that make ruin by many small ones typical. See ../boost.ts. */
import { tail } from '../../models/laws/law.js'
import { tailQuantile, typicalClaim } from '../../models/laws/quantiles.js'
import type { Model } from '../../models/model.js'
import { RecordedClaims, type Restartable } from '../../models/process/claims.js'
import { Draws } from '../../models/random/sampler.js'
import type { Random } from '../../models/random/stream.js'
import { exponential } from '../../models/random/ziggurat.js'
import { type Boost, type Boosts, boostsFor, logGainOf } from '../boost.js'
import type { Functional } from './functional.js'

function boostsOf(
  { claimRate, claims, capital, premium, horizon }: Model,
  usesOwn: boolean,
): Boosts | undefined {
  const [expected, earned] = [claimRate * horizon, premium * horizon]
  const margin = Math.max(0, premium - claimRate * claims.mean)
  const valueWith = (size: number): number => {
    const needed = (share: number): number =>
      tail(claims, Math.max(size, capital + share * margin * horizon - size))
    return Math.min(1, (expected * (needed(0.02) + 3 * needed(0.2) + 6 * needed(0.7))) / 10)
  }
  return boostsFor(
    { survival: (x) => tail(claims, x), inverse: (p) => tailQuantile(claims, Math.log(p)) },
    {
      top: Math.min(claims.max, (capital + margin * horizon) / 2),
      typical: typicalClaim(claims),
      valueWith,
      count: expected,
      oneMore: 1 / expected,
      usesOwn,
      valueAt: (survival) => Math.min(1, expected * survival),
      // The tilt must make ruin typical by the horizon, and be at least the adjustment coefficient.
      excess: ({ first, mass, plain }, theta) =>
        Math.min(
          Math.log((expected * first) / (capital + earned)),
          Math.log((claimRate * (theta > 0 ? (mass - plain) / theta : first)) / premium),
        ),
      chance: (theta, { mass, plain, second }) =>
        Math.exp(expected * (mass - plain) - theta * (capital + earned)) /
        (1 + theta * Math.sqrt(2 * Math.PI * expected * second)),
    },
  )
}

class BoostedClaims implements Restartable {
  time = 0.5
  size = 0.5
  jitter = 0.5
  private boost: Boost | undefined
  private readonly cells: number[] = []
  private count = 0

  constructor(
    private readonly model: Model,
    private readonly boosts: Boosts,
    private readonly sizes: Draws,
    private readonly random: Random,
  ) {}

  restart(): this {
    this.time = this.count = 0
    this.jitter = this.random.uniform()
    this.boost = this.boosts.pick(this.random)
    return this
  }

  advance(): void {
    const { boost, random } = this
    const { claimRate, horizon } = this.model
    const gain = 1 + (boost?.extra ?? 0)
    this.time += exponential(random) / (claimRate * gain)
    if (boost && this.time > horizon) {
      // The weight covers the time up to the horizon, so a longer one must see the model's own claims from there on.
      ;[this.time, this.boost] = [horizon, undefined]
      return this.advance()
    }
    this.size = boost && random.uniform() * gain > 1 ? boost.draw(random) : this.sizes.next()
    if (this.time <= horizon) this.cells[this.count++] = this.boosts.cellOf(this.size)
  }

  /** Once the path has been drawn to the horizon. */
  weight(): number {
    const { claimRate, horizon } = this.model
    return this.boosts.weight(
      (boost) => logGainOf(boost, this.cells, this.count) - claimRate * horizon * boost.extra,
    )
  }
}

/** The functional with boosted paths, if it needs them. It must look at all claims up to its horizon. */
export function boosted<F extends Functional>(functional: F, usesOwn = false): F {
  const { model, claimsPerPath } = functional
  const boosts = boostsOf(model, usesOwn)
  if (!boosts) return functional
  const extra =
    (model.claimRate * model.horizon * boosts.all.reduce((sum, boost) => sum + boost.extra, 0)) /
    boosts.all.length
  return {
    ...functional,
    isWeighted: true,
    claimsPerPath: 2 * claimsPerPath + 8 * extra,
    paths: (random) => {
      const spare = new Draws(model.claims.sampler(0), random)
      const fresh = new BoostedClaims(model, boosts, spare, random)
      return {
        fresh,
        spare,
        path: new RecordedClaims(fresh),
        tree: { share: () => fresh.weight(), branch: () => false },
      }
    },
  }
}
