/** One path of claims, as a neighbouring model would have had it: each wait and each size keeps its quantile. */
import type { Law } from '../../models/laws/law.js'
import { tailQuantile } from '../../models/laws/quantiles.js'
import type { Model } from '../../models/model.js'
import type { ClaimSource, RecordedClaims } from '../../models/process/claims.js'
import type { Stop } from '../../models/process/follow.js'
import { interarrivalTimesOf } from '../../models/process/measure.js'
import { type Random, streamOf } from '../../models/random/stream.js'

/** `uniform` says where within an atom a value lies. */
type Mapping = (x: number, uniform: number) => number

/** The least break that moves, if the laws agree below it, as under two retentions. Most claims are then left as they are. */
function sameBelow(from: Law, to: Law): number {
  const edge = from.breaks.reduce(
    (least, x, i) => (x === to.breaks[i] ? least : Math.min(least, x, to.breaks[i] ?? 0)),
    Infinity,
  )
  const agree = (share: number): boolean => from.logTail(share * edge) === to.logTail(share * edge)
  return edge < Infinity && [0.01, 0.5, 1 - 1e-9].every(agree) ? edge : 0
}

export function quantileMap(from: Law, to: Law): Mapping {
  if (from === to) return (x) => x
  const same = sameBelow(from, to)
  return (x, uniform) => {
    if (x < same || x === Infinity) return x
    const mass = from.mass(x)
    const logP = mass > 0 ? Math.log(Math.exp(from.logTail(x)) + uniform * mass) : from.logTail(x)
    return logP < 0 ? tailQuantile(to, logP) : to.min
  }
}

export interface Coupling {
  readonly wait: Mapping
  readonly resize: Mapping
}

const isWarped = (from: Model, to: Model): boolean =>
  from.dynamics.interarrivalTimes !== to.dynamics.interarrivalTimes || from.claimRate !== to.claimRate

export const couplingOf = (from: Model, to: Model): Coupling => ({
  wait: isWarped(from, to) ? quantileMap(interarrivalTimesOf(from), interarrivalTimesOf(to)) : (x) => x,
  resize: quantileMap(from.claims, to.claims),
})

export class CoupledClaims implements ClaimSource {
  time = 0.5
  size = 0.5
  jitter = 0.5
  private before = 0.5
  private base!: RecordedClaims
  private random!: Random
  private readonly wait: Mapping
  private readonly unwait: Mapping
  private readonly resize: Mapping
  private readonly isWarped: boolean

  constructor(from: Model, to: Model) {
    this.isWarped = isWarped(from, to)
    ;({ wait: this.wait, resize: this.resize } = couplingOf(from, to))
    this.unwait = couplingOf(to, from).wait
  }

  replay(base: RecordedClaims): this {
    this.base = base.replay()
    this.time = this.before = 0
    this.jitter = base.jitter
    this.random = streamOf(1 - base.jitter)
    return this
  }

  advance(): void {
    const { base, random } = this
    base.advance()
    this.time = this.isWarped ? this.time + this.wait(base.time - this.before, random.uniform()) : base.time
    this.before = base.time
    this.size = this.resize(base.size, random.uniform())
  }

  /** Restates a stop in terms of the claims that were drawn, to which the likelihood ratio belongs. */
  rebase(stop: Stop): void {
    const { times, sizes } = this.base
    stop.paid = 0
    for (let k = 0; k < stop.count; k++) stop.paid += sizes[k]
    if (!this.isWarped) return
    const last = stop.count === 0 ? 0 : times[stop.count - 1]
    stop.until = Number.isNaN(stop.next) ? last : last + this.unwait(stop.until - stop.last, 0)
    stop.last = last
    if (!Number.isNaN(stop.next)) stop.next = times[stop.count]
  }
}
