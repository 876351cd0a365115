/** A book as its paths see it: cells of time in which each line's rate is a constant times its trend, and lines with their small claims in aggregate. */
import { cutsOf, grown, growthOf, type Line, linesOf, seasonAt } from '../../../models/book.js'
import { has } from '../../../models/capabilities.js'
import { hasNoise, type Model } from '../../../models/model.js'
import type { Mixing } from '../../../models/parts/calendar.js'
import { aggregating } from '../../../models/process/small-claims.js'

/** Where a drift follows a trend, it is taken as constant for this part of a year. */
const PARTS_UNDER_A_TREND = 48

export interface SimulatedLine extends Line {
  /** The mean and the variance of its small claims in a unit of time, at time 0. */
  readonly outflow: number
  readonly variance: number
}

/** Replaces a line's small claims, or leaves the line as it is. */
export type Aggregate = (line: Model) => Model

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
  /** The premium is constant and claims are paid at once, so the reserve is a sum. */
  readonly isAdditive: boolean
  readonly isNoisy: boolean
}

/** For each line, its aggregate up to a threshold where that is exact in time and leaves far fewer claims. */
export const aggregatesOf = (
  model: Model,
  threshold: number | undefined,
  worthwhile: number,
): (Aggregate | undefined)[] =>
  linesOf(model).map(({ model: line, covers }) => {
    if (
      threshold === undefined ||
      line.claimRate === 0 ||
      (line.spec.trend?.claims !== undefined && covers.length > 0)
    )
      return undefined
    const aggregate = aggregating(line, threshold)
    return aggregate(line).claimRate <= worthwhile * line.claimRate ? aggregate : undefined
  })

function simulated(line: Line, aggregate: Aggregate | undefined): SimulatedLine {
  if (!aggregate) return { ...line, outflow: 0, variance: 0 }
  const { claimRate, claims, premium, dynamics } = aggregate(line.model)
  const variance = dynamics.volatility ** 2 - line.model.dynamics.volatility ** 2
  return { ...line, claimRate, losses: claims, covers: [], outflow: line.model.premium - premium, variance }
}

/** A neighbour of a model takes that model's cuts. */
export function layoutOf(
  model: Model,
  aggregates: readonly (Aggregate | undefined)[],
  given?: readonly number[],
): Layout {
  const lines = linesOf(model).map((line, i) => simulated(line, aggregates[i]))
  const isAdditive = !model.dynamics.rule && !model.dynamics.settlement
  const isNoisy = isAdditive && (hasNoise(model) || aggregates.some(Boolean))
  const hasTrend = lines.some(({ model: { spec } }) => spec.trend !== undefined)
  const parts = has(model, 'independentClaims') ? [] : [1, ...lines.map(({ season }) => season.length)]
  const cuts =
    given ??
    cutsOf(hasTrend && (isNoisy || !isAdditive) ? [...parts, PARTS_UNDER_A_TREND] : parts, 0, model.horizon)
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
    isNoisy,
  }
}

/** The claims and the cuts on a path, on average. */
export const eventsOf = ({ exposures }: Layout): number =>
  exposures.reduce((sum, row) => row.reduce((a, b) => a + b, sum + row.length), 0)
