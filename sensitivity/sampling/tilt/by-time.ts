/**
 * The tilt for delayed claims when ruin must come by the horizon t. Only the share H(t − s) of a claim at time s
 * is paid by then, so that claim is tilted by Θ H(t − s), where Θ makes the expected payments u + ct.
 */
import * as E from 'fp-ts/lib/Either.js'
import type { Model } from '../../../models/model.js'
import { lazy } from '../../../models/lazy.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import { type Measure, measureAt, measureWhere } from '../../../models/process/measure.js'
import { paidShare, type Payout } from '../../../models/process/payout.js'
import type { TiltRule } from './state-dependent.js'

/** Shares are rounded up to a multiple of one over this, which keeps the likelihood ratio bounded. */
const LEVELS = 16
const CELLS = 256

/** Undefined where the tilt `slowest` leaves time enough. */
export function byTime(model: Model, settlement: Payout, slowest: Measure): TiltRule | undefined {
  const { capital, claims, horizon } = model
  const width = horizon / CELLS
  const shares = Array.from({ length: CELLS + 1 }, (_, k) =>
    paidShare(settlement, claims.mean, horizon - k * width),
  )
  const cells = shares.map((share) => Math.ceil((LEVELS * Math.max(0, share - 1e-9)) / shares[0]))
  const levelsAt = (top: number): (() => Measure)[] =>
    Array.from({ length: LEVELS + 1 }, (_, k) => lazy(() => measureAt(model, (top * k) / LEVELS)))
  const overHorizon = (top: number, f: (measure: Measure, share: number) => number): number => {
    const levels = levelsAt(top)
    return cells
      .slice(0, CELLS)
      .reduce((sum, level, k) => sum + width * f(levels[level](), (shares[k] + shares[k + 1]) / 2), 0)
  }
  const needed = capital + ruleOf(model).at(capital / 2) * horizon
  const excess = (top: number): number =>
    Math.log(overHorizon(top, ({ outflow }, share) => outflow * share) / needed)
  if (!(shares[0] > 0) || excess(slowest.theta) >= 0) return undefined
  const found = measureWhere(model, excess)
  if (E.isLeft(found)) return undefined
  const top = found.right.theta
  return {
    levels: levelsAt(top).map((level) => level()),
    levelAt: (_, time) => cells[Math.min(CELLS, Math.floor(time / width))],
    claimsPerPath: overHorizon(top, ({ rate }) => rate),
    ceiling: Math.exp(overHorizon(top, ({ eta }) => eta) - (top / shares[0]) * needed),
  }
}
