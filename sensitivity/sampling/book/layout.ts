/** A book as its paths see it: cells of time in which each line's rate is a constant times its trend, and lines with their small claims in aggregate. */
import { cutsOf, grown, growthOf, type Line, linesOf, seasonAt } from '../../../models/book.js'
import { has } from '../../../models/capabilities.js'
import { hasNoise, type Model } from '../../../models/model.js'
import type { Mixing } from '../../../models/parts/calendar.js'
import { interestOf } from '../../../models/process/dynamics.js'
import { type Aggregate, drawnOf, NO_SMALL_CLAIMS, type SmallClaims, smallClaimsIn } from './aggregate.js'

/** Where a drift follows a trend, it is taken as constant for this part of a year. */
const PARTS_UNDER_A_TREND = 48
/** Beside an aggregate, interest is added by the trapezoid rule, in steps that earn at most this share. */
const INTEREST_STEP = 1e-3

/** An event costs this many random steps. */
export const COST = 4

/** Its rate and its losses are those that are drawn. Under yearly terms, its covers stop short of the treaty. */
export interface SimulatedLine extends Line {
  /** A loss up to this is a stand-in. */
  readonly threshold: number
  /** For each cell. Here the mean and the variance are those of the whole cell, with every factor at 1. */
  readonly small: readonly SmallClaims[]
}

export interface Layout {
  readonly model: Model
  readonly lines: readonly SimulatedLine[]
  /** The common factor, then each line's. */
  readonly factors: readonly (Mixing | undefined)[]
  readonly cuts: readonly number[]
  /** For each cell and line: the rate at time 0 under that cell's season, and the claims expected in the cell. */
  readonly rates: readonly Float64Array[]
  readonly exposures: readonly Float64Array[]
  readonly growth: ((time: number) => number) | undefined
  /** The reserve is a sum of premium, claims and this interest. Otherwise it takes a `Flow`. */
  readonly isAdditive: boolean
  readonly interest: number
  /** Dividends or injections act on it. */
  readonly isControlled: boolean
  readonly isNoisy: boolean
  /** The lines whose small claims pass through a treaty's year, and so have a noise of their own after the one that the others share. */
  readonly apart: readonly number[]
}

function simulated(line: Line, aggregate: Aggregate | undefined, cuts: readonly number[]): SimulatedLine {
  const covers = line.yearly?.policy ?? line.covers
  if (!aggregate) return { ...line, covers, threshold: -1, small: cuts.slice(1).map(() => NO_SMALL_CLAIMS) }
  const { law, share } = drawnOf(line.losses, aggregate)
  const small = cuts.slice(1).map((to, k) => {
    const { size, mean, variance } = smallClaimsIn(line, aggregate, cuts[k], to)
    const count =
      line.claimRate * seasonAt(line, (cuts[k] + to) / 2) * grown(line.trend.claimRate, cuts[k], to)
    return { size, mean: count * mean, variance: count * variance }
  })
  return {
    ...line,
    covers,
    claimRate: line.claimRate * share,
    losses: law,
    threshold: aggregate.threshold,
    small,
  }
}

/** A neighbour of a model takes that model's cuts and noises. */
export function layoutOf(
  model: Model,
  aggregates: readonly (Aggregate | undefined)[],
  centre?: Layout,
  isControlled = centre?.isControlled ?? false,
): Layout {
  const [own, hasAggregate] = [linesOf(model), aggregates.some(Boolean)]
  const isAdditive = hasAggregate || (!model.dynamics.rule && !model.dynamics.settlement && !isControlled)
  const [isNoisy, interest] = [isAdditive && (hasNoise(model) || hasAggregate), interestOf(model) ?? 0]
  const hasTrend = own.some(({ model: { spec } }) => spec.trend !== undefined)
  const parts = [
    ...(has(model, 'noCalendar') ? [] : [1, ...own.map(({ season }) => season.length)]),
    ...(hasTrend && (isNoisy || !isAdditive) ? [PARTS_UNDER_A_TREND] : []),
    ...(isAdditive && interest > 0
      ? [PARTS_UNDER_A_TREND * 2 ** Math.ceil(Math.log2(interest / INTEREST_STEP / PARTS_UNDER_A_TREND))]
      : []),
  ]
  const cuts = centre?.cuts ?? cutsOf(parts, 0, model.horizon)
  const lines = own.map((line, i) => simulated(line, aggregates[i], cuts))
  const rates = cuts
    .slice(1)
    .map((to, k) => Float64Array.from(lines, (line) => line.claimRate * seasonAt(line, (cuts[k] + to) / 2)))
  return {
    model,
    lines,
    factors: [model.calendar.mixing, ...lines.map(({ mixing }) => mixing)],
    cuts,
    rates,
    exposures: rates.map((row, k) =>
      row.map((rate, i) => rate * grown(lines[i].trend.claimRate, cuts[k], cuts[k + 1])),
    ),
    growth: growthOf(model),
    isAdditive,
    interest,
    isControlled,
    isNoisy,
    apart:
      centre?.apart ??
      own.flatMap(({ yearly }, i) => (aggregates[i] && (yearly?.stopLoss ?? yearly?.isCeded) ? [i] : [])),
  }
}

/** The claims of a line that are drawn on a path, on average. */
export const expectedOf = ({ exposures }: Layout, line: number): number =>
  exposures.reduce((sum, row) => sum + row[line], 0)

/** The claims and the cuts on a path, on average. */
export const eventsOf = ({ exposures }: Layout): number =>
  exposures.reduce((sum, row) => row.reduce((a, b) => a + b, sum + row.length), 0)
