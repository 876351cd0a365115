/** What one path of a book adds to a derivative. */
import { lawAt } from '../../../models/book.js'
import { tail } from '../../../models/laws/law.js'
import { positiveRoot } from '../../../models/numerics/roots.js'
import type { Neighbour } from '../../gradients/book.js'
import { Kept } from './kept.js'
import type { Layout } from './layout.js'
import type { BookPath } from './paths.js'
import type { Payoff } from './payoffs.js'
import { shortfallOf } from './shortfall.js'

/** Writes a path's term of a derivative under each kernel, given its shortfall and the event at which that is. */
export type Slope = (path: BookPath, shortfall: number, worstAt: number, out: Float64Array) => void

type Node = readonly [weight: number, neighbour: Neighbour]

/** Over a tiny step to a neighbour, from the model or from another, the payoff moves as its smooth form does. */
export const smoothSlope =
  (near: Neighbour, step: number, payoffs: readonly Payoff[], from?: Neighbour): Slope =>
  (path, shortfall, worstAt, out) => {
    const [{ of, isMoving, baseline }] = payoffs
    const value = of(shortfall) - baseline
    out.fill(value === 0 ? 0 : (value * (near.logRatio(path) - (from?.logRatio(path) ?? 0))) / step)
    if (!isMoving(shortfall)) return
    const [before, moved] = [from?.shortfall(path, worstAt) ?? shortfall, near.shortfall(path, worstAt)]
    for (let j = 0; j < out.length; j++)
      out[j] += (payoffs[j].smooth(moved) - payoffs[j].smooth(before)) / step
  }

/** The share to which a size is found. */
const ROUGHLY = 1e-6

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
  const kept = new Kept(layout)
  const [lossOf, laws] = [shortfallOf(layout, undefined, kept), lines.map((line) => lawAt(line, horizon))]
  /** The largest claim, before any yearly terms, that a reserve withstands. */
  const withstood = (i: number, reserve: number): number => {
    const account = kept.accounts[i]
    return account
      ? positiveRoot((size) => account.costOf(size) - reserve, reserve, Infinity, ROUGHLY)
      : reserve
  }
  const final = lines.map(({ trend }, i) => rates[rates.length - 1][i] * Math.exp(trend.claimRate * horizon))
  return (path, shortfall, _, out) => {
    const reserve = shortfall > 0 ? Infinity : capital - lossOf(path)
    out.fill(
      reserve === Infinity
        ? 0
        : laws.reduce(
            (sum, law, i) => sum + final[i] * path.factorOf(i, last) * tail(law, withstood(i, reserve)),
            0,
          ),
    )
  }
}

/** Over a wide stencil, the payoff itself is differenced. */
export const wideSlope =
  (nodes: readonly Node[], { of, baseline }: Payoff): Slope =>
  (path, _, __, out) =>
    out.fill(
      nodes.reduce((sum, [weight, near]) => {
        const value = of(near.shortfall(path)) - baseline
        return value === 0 ? sum : sum + weight * value * Math.exp(near.logRatio(path))
      }, 0),
    )
