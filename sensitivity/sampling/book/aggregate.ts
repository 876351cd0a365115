/**
 * A line's small losses in aggregate. What it pays of them is carried by a drift, by noise, and by stand-in claims of one
 * size, which have the same first three cumulants in each cell of time. Larger losses are drawn, and pass through its terms.
 */
import { grown, lawAt, type Line, linesOf, paidOf } from '../../../models/book.js'
import { type Law, tail } from '../../../models/laws/law.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import { keeping } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { partialMoment, standInSize, withStandIns } from '../../../models/process/small-claims.js'
import { isYearly } from '../../../models/reinsurance/terms.js'
import { keptUnder } from '../../../models/treaty.js'
import { WORTHWHILE } from '../stand-in.js'

/** A model and its neighbours share it. */
export interface Aggregate {
  /** The largest loss that is small, at the level of time 0. A stand-in is drawn as a loss of half of it. */
  readonly threshold: number
  /** The stand-ins for each loss. */
  readonly standIns: number
}

/** In one cell: the size of a stand-in, and what is left of the mean and the variance for each loss. */
export interface SmallClaims {
  readonly size: number
  readonly mean: number
  readonly variance: number
}

export const NO_SMALL_CLAIMS: SmallClaims = { size: 0, mean: 0, variance: 0 }

/** Where a line pays little of any loss, all up to twice the size with this tail are small. */
const RARE = 1e-12
const HALVINGS = 50
/** Small claims stay below this share of such a retention, and so below it in a neighbouring model too. */
const CLEAR = 0.9

const [moments, drawn] = [keeping<number[]>(8), keeping<ReturnType<typeof withStandIns>>(8)]

/** The first four moments of what is paid at a time, with 0 for a large loss. */
function momentsAt(line: Line, threshold: number, time: number): number[] {
  const [law, top, large] = [lawAt(line, time), paidOf(line, threshold, time), tail(line.losses, threshold)]
  return moments(law, [top, large], () =>
    [1, 2, 3, 4].map((n) => top && top ** n * (partialMoment(law, top, n) + tail(law, top) - large)),
  )
}

/** Under yearly terms, the aggregate is what the layers leave of the small claims. */
const asNet = (line: Line): Line =>
  line.yearly?.isCeded
    ? { ...line, covers: [...line.yearly.policy, keptUnder(line.yearly.retainedShare, [])] }
    : line

/** No small claim may reach a layer whose year is followed. */
function isClear(line: Line, loss: number, time: number): boolean {
  const { yearly } = line
  if (!yearly) return true
  const share = yearly.retainedShare * paidOf({ ...line, covers: yearly.policy }, loss, time)
  return yearly.layers.every(
    // With no `plain` layers, the covers show none of them.
    (layer) =>
      share <= CLEAR * layer.retention || !(yearly.isCeded ?? (isYearly(layer) || yearly.plain.length === 0)),
  )
}

function aggregateOf(line: Line, most: number, horizon: number): Aggregate | undefined {
  const time = line.trend.claims > 0 ? horizon : 0
  let [threshold, beyond] = [0, 2 * tailQuantile(line.losses, Math.log(RARE))]
  for (let k = 0; k < HALVINGS; k++) {
    const middle = (threshold + beyond) / 2
    if (paidOf(line, middle, time) <= most && isClear(line, middle, time)) threshold = middle
    else beyond = middle
  }
  const [, , third, fourth] = momentsAt(line, threshold, time)
  const standIns = third / standInSize(most, fourth / third) ** 3
  return standIns > 0 && standIns + tail(line.losses, threshold) <= WORTHWHILE
    ? { threshold, standIns }
    : undefined
}

/** For each line, the aggregate of its claims up to a size, where that leaves far fewer of them. */
export const aggregatesOf = (model: Model, most: number | undefined): (Aggregate | undefined)[] =>
  linesOf(model).map((line) =>
    most === undefined || line.claimRate === 0 ? undefined : aggregateOf(asNet(line), most, model.horizon),
  )

/** The law of the losses that are drawn, and how many there are for each of the line's. */
export const drawnOf = (losses: Law, { threshold, standIns }: Aggregate): { law: Law; share: number } =>
  drawn(losses, [threshold, standIns], () => withStandIns(losses, threshold, standIns, threshold / 2))

/** Terms bite differently as losses grow, and are taken as at the middle of the cell. */
export function smallClaimsIn(line: Line, aggregate: Aggregate, from: number, to: number): SmallClaims {
  const { claimRate: ofRate, claims: ofSize } = line.trend
  const time = line.covers.length > 0 ? (from + to) / 2 : 0
  const [first, second, third] = momentsAt(asNet(line), aggregate.threshold, time).map(
    (moment, k) =>
      (moment * Math.exp(-(k + 1) * ofSize * time) * grown(ofRate + (k + 1) * ofSize, from, to)) /
      grown(ofRate, from, to),
  )
  const size = Math.cbrt(Math.max(0, third) / aggregate.standIns)
  return {
    size,
    mean: first - aggregate.standIns * size,
    variance: Math.max(0, second - aggregate.standIns * size * size),
  }
}
