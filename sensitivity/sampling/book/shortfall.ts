/** What a path of a book comes to: for ψ, how far the reserve falls below zero where ruin counts; otherwise the loss at the horizon. */
import { flowOf } from '../../../models/process/dynamics.js'
import { bridgeTop } from '../../../models/process/flow.js'
import { ignoringRuin } from '../../../models/process/ignoring-ruin.js'
import { streamOf } from '../../../models/random/stream.js'
import type { Quantity } from '../../quantities/quantity.js'
import { ruin } from '../../quantities/ruin.js'
import { byControlled } from './controlled.js'
import { endsPassed, isWithin, type Passage, topAcross } from './bridge.js'
import { Kept } from './kept.js'
import type { Layout } from './layout.js'
import type { BookPath } from './paths.js'

/** It leaves in the path the event at which it was largest. A neighbour that differs by very little need look `only` there. */
export type Shortfall = (path: BookPath, only?: number) => number

function bySums(layout: Layout, isOfRuin: boolean, kept: Kept): Shortfall {
  const { model, growth, isNoisy, cuts, lines, interest, apart } = layout
  const { premium, horizon, capital, dynamics } = model
  const noises = 1 + apart.length
  const pooled = [...lines.keys()].filter((i) => !apart.includes(i))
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
    let accrued = 0
    let outflow = 0
    let variance = 0
    path.worstAt = -1
    for (let k = 0; k < path.count; k++) {
      const time = Math.min(path.times[k], horizon)
      const isClaim = path.lines[k] >= 0 && path.times[k] <= horizon
      const counts = only < 0 ? isAnyTime || (!isClaim && (time === horizon || time % 1 === 0)) : k === only
      const isFirst = k === 0 || path.lines[k - 1] < 0
      if (isFirst) kept.enter(++cell)
      let earned = accrued + premium * time + (growth && (counts || isNoisy) ? growth(time) : 0)
      let highest = -Infinity
      if (isNoisy) {
        if (isFirst) {
          outflow = 0
          variance = dynamics.volatility ** 2
          for (const i of pooled) {
            const factor = path.factorOf(i, cuts[cell]) / (cuts[cell + 1] - cuts[cell])
            outflow += factor * lines[i].small[cell].mean
            variance += factor * lines[i].small[cell].variance
          }
        }
        let spread = variance * (time - before)
        paid += outflow * (time - before) + Math.sqrt(spread) * path.normals[k * noises]
        let passage: Passage | undefined
        let passed = 0
        for (let c = 1; c < noises; c++) {
          const i = apart[c - 1]
          const account = kept.accounts[i]
          const share = (path.factorOf(i, cuts[cell]) * (time - before)) / (cuts[cell + 1] - cuts[cell])
          const own = share * lines[i].small[cell].variance
          const amount = share * lines[i].small[cell].mean + Math.sqrt(own) * path.normals[k * noises + c]
          const [from, stopLoss] = [account?.left ?? 0, account?.programme.stopLoss]
          const net = account?.smallClaims(amount) ?? amount
          paid += net
          if (isAnyTime && stopLoss && !passage && endsPassed(stopLoss, from, from + amount).length > 0)
            [passage, passed] = [{ stopLoss, from, to: from + amount, variance: own }, net]
          else if (!stopLoss || !isWithin(stopLoss, from + amount)) spread += own
        }
        if (interest > 0) {
          // A reserve below zero earns none.
          const half = (interest * (time - before)) / 2
          const [start, end] = [Math.max(0, capital - loss), capital + earned - paid]
          const added = half * (start + Math.max(0, end + 2 * half * start))
          accrued += added
          earned += added
        }
        const rise = paid - earned - loss
        if (isAnyTime && counts)
          highest =
            loss +
            (passage
              ? topAcross(passage, rise - passed, spread, path.uniforms[k])
              : bridgeTop(rise, spread, path.uniforms[k]))
      }
      const isOver = path.times[k] > horizon || (isClaim && claims++ === mostClaims)
      if (isClaim && !isOver) paid += kept.of(path, k, cell) + kept.premium
      loss = paid - earned
      if (isOfRuin && counts && (loss > worst || highest > worst)) {
        worst = Math.max(loss, highest)
        path.worstAt = k
      }
      if (isOver || k === only) break
      before = time
    }
    return isOfRuin ? worst - capital : loss
  }
}

/** With a premium rule or a delay. For ruin at any time the depth is not known, and is given as infinite. */
function byFlow(layout: Layout, isOfRuin: boolean, kept: Kept): Shortfall {
  const { model, growth } = layout
  const [isAnyTime, mostClaims] = [
    isOfRuin && !model.calendar.isYearEnd,
    isOfRuin ? model.dynamics.maxClaims : Infinity,
  ]
  const followed = isAnyTime ? model : ignoringRuin(model)
  const [start, zero] = [flowOf(followed), followed.capital - model.capital]
  return (path) => {
    const flow = start(() => streamOf(path.jitter))
    let [before, least, claims, cell] = [0, Infinity, 0, -1]
    for (let k = 0; k < path.count; k++) {
      if (k === 0 || path.lines[k - 1] < 0) kept.enter(++cell)
      const time = Math.min(path.times[k], model.horizon)
      // What growth adds to the premium comes in halfway through the wait.
      for (let half = growth ? 0 : 1; half < 2; half++) {
        if (flow.reserve < 0 || flow.advance((time - before) / (growth ? 2 : 1)) < Infinity)
          return isOfRuin ? Infinity : followed.capital - flow.reserve
        if (growth && half === 0) flow.reserve += growth(time) - growth(before)
      }
      const isClaim = path.lines[k] >= 0 && path.times[k] <= model.horizon
      const isOver = path.times[k] > model.horizon || (isClaim && claims++ === mostClaims)
      if (isClaim && !isOver) flow.reserve -= flow.payout.add(kept.of(path, k, cell)) + kept.premium
      if (isAnyTime || (!isClaim && (time === model.horizon || time % 1 === 0)))
        least = Math.min(least, flow.reserve)
      if (isOver) break
      before = time
    }
    return isOfRuin ? zero - least : followed.capital - flow.reserve
  }
}

/** With no quantity it is the loss at the horizon. */
export const shortfallOf = (layout: Layout, quantity?: Quantity, kept = new Kept(layout)): Shortfall =>
  quantity && layout.isControlled
    ? byControlled(layout, quantity, kept)
    : (layout.isAdditive ? bySums : byFlow)(layout, quantity === ruin, kept)
