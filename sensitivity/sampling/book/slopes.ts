/** What one path of a book adds to a derivative. */
import { lawAt } from '../../../models/book.js'
import { tail } from '../../../models/laws/law.js'
import type { Neighbour } from '../../gradients/book.js'
import type { Layout } from './layout.js'
import type { BookPath } from './paths.js'
import type { Payoff } from './payoffs.js'
import { shortfallOf } from './shortfall.js'

/** A path's term of a derivative, given its shortfall and the event at which that is. */
export type Slope = (path: BookPath, shortfall: number, worstAt: number) => number

type Node = readonly [weight: number, neighbour: Neighbour]

/** Over a tiny step to a neighbour, the payoff moves as its smooth form does. */
export const smoothSlope =
  (near: Neighbour, step: number, { of, smooth, isMoving, baseline }: Payoff): Slope =>
  (path, shortfall, worstAt) => {
    const value = of(shortfall) - baseline
    const byLikelihood = value === 0 ? 0 : value * near.logRatio(path)
    return (
      (byLikelihood + (isMoving(shortfall) ? smooth(near.shortfall(path, worstAt)) - smooth(shortfall) : 0)) /
      step
    )
  }

/** Where only a claim can ruin, ψ grows with the horizon at the rate of those that would ruin a path which has lasted. */
export function byLastClaim(layout: Layout): Slope | undefined {
  const { model, lines, cuts, rates, growth } = layout
  const { horizon, capital, premium, dynamics } = model
  const last = cuts[rates.length - 1]
  const isEarning =
    premium * (horizon - last) + (growth ? growth(horizon) - growth(last) : 0) > 0 &&
    lines.every(({ trend }) => trend.premium >= 0)
  const isPoisson = !dynamics.interarrivalTimes && dynamics.maxClaims === Infinity
  if (!layout.isAdditive || layout.isNoisy || model.calendar.isYearEnd || !isEarning || !isPoisson)
    return undefined
  const [lossOf, laws] = [shortfallOf(layout, false), lines.map((line) => lawAt(line, horizon))]
  const final = lines.map(({ trend }, i) => rates[rates.length - 1][i] * Math.exp(trend.claimRate * horizon))
  return (path, shortfall) => {
    const reserve = shortfall > 0 ? Infinity : capital - lossOf(path)
    return reserve === Infinity
      ? 0
      : laws.reduce((sum, law, i) => sum + final[i] * path.factorOf(i, last) * tail(law, reserve), 0)
  }
}

/** Over a wide stencil, the payoff itself is differenced. */
export const wideSlope =
  (nodes: readonly Node[], { of, baseline }: Payoff): Slope =>
  (path) =>
    nodes.reduce((sum, [weight, near]) => {
      const value = of(near.shortfall(path)) - baseline
      return value === 0 ? sum : sum + weight * value * Math.exp(near.logRatio(path))
    }, 0)
