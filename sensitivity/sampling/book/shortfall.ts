/** What a path of a book comes to: for ψ, how far the reserve falls below zero where ruin counts; otherwise the loss at the horizon. */
import { grown } from '../../../models/book.js'
import { flowOf } from '../../../models/process/dynamics.js'
import { ignoringRuin } from '../../../models/process/ignoring-ruin.js'
import { streamOf } from '../../../models/random/stream.js'
import type { Layout } from './layout.js'
import type { BookPath } from './paths.js'

/** It leaves in the path the event at which it was largest. A neighbour that differs by very little need look `only` there. */
export type Shortfall = (path: BookPath, only?: number) => number

/** For each line, a change of a loss into the one that a neighbouring model would have had. */
export type Resizing = readonly (((loss: number, uniform: number) => number) | undefined)[]

/** What the insurer keeps of the claim that is event k. */
function keptOn({ lines }: Layout, resizing: Resizing): (path: BookPath, k: number) => number {
  return (path, k) => {
    const { trend, covers } = lines[path.lines[k]]
    const resize = resizing[path.lines[k]]
    let size = resize ? resize(path.losses[k], (path.jitter + k * Math.SQRT2) % 1) : path.losses[k]
    if (trend.claims !== 0) size *= Math.exp(trend.claims * path.times[k])
    for (let c = 0; c < covers.length; c++) size = covers[c].size(size)
    return size
  }
}

/** For each cell, the mean and the variance of each line's small claims in a unit of time. */
const smallClaimsOf = ({ lines, cuts, rates }: Layout): (readonly [number, number])[][] =>
  rates.map((row, cell) =>
    lines.map(({ claimRate, outflow, variance, trend }, i) => {
      const mean = (power: number): number =>
        ((row[i] / claimRate || 0) *
          grown(trend.claimRate + power * trend.claims, cuts[cell], cuts[cell + 1])) /
        (cuts[cell + 1] - cuts[cell])
      return [outflow * mean(1), variance * mean(2)]
    }),
  )

function bySums(layout: Layout, isOfRuin: boolean, resizing: Resizing): Shortfall {
  const { model, growth, isNoisy, cuts } = layout
  const { premium, horizon, dynamics } = model
  const [kept, small] = [keptOn(layout, resizing), isNoisy ? smallClaimsOf(layout) : []]
  const [isAnyTime, mostClaims] = [
    isOfRuin && !model.calendar.isYearEnd,
    isOfRuin ? dynamics.maxClaims : Infinity,
  ]
  return (path, only = -1) => {
    let paid = 0
    let loss = 0
    let before = 0
    let worst = isAnyTime && only < 0 ? 0 : -Infinity
    let claims = 0
    let cell = -1
    let outflow = 0
    let variance = 0
    path.worstAt = -1
    for (let k = 0; k < path.count; k++) {
      const time = Math.min(path.times[k], horizon)
      const isClaim = path.lines[k] >= 0 && path.times[k] <= horizon
      const counts = only < 0 ? isAnyTime || (!isClaim && (time === horizon || time % 1 === 0)) : k === only
      const earned = premium * time + (growth && (counts || isNoisy) ? growth(time) : 0)
      let highest = -Infinity
      if (isNoisy) {
        if (k === 0 || path.lines[k - 1] < 0) {
          cell++
          outflow = 0
          variance = dynamics.volatility ** 2
          for (let i = 0; i < small[cell].length; i++) {
            outflow += path.factorOf(i, cuts[cell]) * small[cell][i][0]
            variance += path.factorOf(i, cuts[cell]) * small[cell][i][1]
          }
        }
        const spread = variance * (time - before)
        paid += outflow * (time - before) + Math.sqrt(spread) * path.normals[k]
        const rise = paid - earned - loss
        // The highest point of the Brownian bridge.
        if (isAnyTime && counts)
          highest = loss + (rise + Math.sqrt(rise * rise - 2 * spread * Math.log(path.uniforms[k]))) / 2
      }
      const isOver = path.times[k] > horizon || (isClaim && claims++ === mostClaims)
      if (isClaim && !isOver) paid += kept(path, k)
      loss = paid - earned
      if (isOfRuin && counts && (loss > worst || highest > worst)) {
        worst = Math.max(loss, highest)
        path.worstAt = k
      }
      if (isOver || k === only) break
      before = time
    }
    return isOfRuin ? worst - model.capital : loss
  }
}

/** With a premium rule or a delay. For ruin at any time the depth is not known, and is given as infinite. */
function byFlow(layout: Layout, isOfRuin: boolean, resizing: Resizing): Shortfall {
  const { model, growth } = layout
  const [isAnyTime, mostClaims] = [
    isOfRuin && !model.calendar.isYearEnd,
    isOfRuin ? model.dynamics.maxClaims : Infinity,
  ]
  const followed = isAnyTime ? model : ignoringRuin(model)
  const [start, kept, zero] = [flowOf(followed), keptOn(layout, resizing), followed.capital - model.capital]
  return (path) => {
    const flow = start(() => streamOf(path.jitter))
    let [before, least, claims] = [0, Infinity, 0]
    for (let k = 0; k < path.count; k++) {
      const time = Math.min(path.times[k], model.horizon)
      // What growth adds to the premium comes in halfway through the wait.
      for (let half = growth ? 0 : 1; half < 2; half++) {
        if (flow.reserve < 0 || flow.advance((time - before) / (growth ? 2 : 1)) < Infinity)
          return isOfRuin ? Infinity : followed.capital - flow.reserve
        if (growth && half === 0) flow.reserve += growth(time) - growth(before)
      }
      const isClaim = path.lines[k] >= 0 && path.times[k] <= model.horizon
      const isOver = path.times[k] > model.horizon || (isClaim && claims++ === mostClaims)
      if (isClaim && !isOver) flow.reserve -= flow.payout.add(kept(path, k))
      if (isAnyTime || (!isClaim && (time === model.horizon || time % 1 === 0)))
        least = Math.min(least, flow.reserve)
      if (isOver) break
      before = time
    }
    return isOfRuin ? zero - least : followed.capital - flow.reserve
  }
}

export const shortfallOf = (layout: Layout, isOfRuin: boolean, resizing: Resizing = []): Shortfall =>
  (layout.isAdditive ? bySums : byFlow)(layout, isOfRuin, resizing)
