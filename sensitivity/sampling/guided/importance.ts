/**
 * The importance function h(reserve, time left): ψ of a Lévy model, solved roughly on a grid as paths come to need it.
 * Its errors cost variance, and never bias.
 */
import { typicalClaim } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import { byOneClaim, hasDigit, roughly } from '../../solvers/nearest.js'

/** Nodes lie this many to an octave of the reserve, from this share of the capital up; and one to an octave of the time. */
const [TO_AN_OCTAVE, NEAREST] = [2, 2 ** -7]
/** Where log h falls by more than this between nodes, as at a retention, their gap is halved, at most so often and so far down. */
const [STEEP, HALVINGS, LEAST_REFINED] = [3, 2, -25]
/** Below this, a logarithm of h stands for 0. */
export const LEAST_LOG = -690

export interface Importance {
  /** The least reserve above 0 that has a node. It is a power of two. */
  readonly unit: number
  /** log h. It never rises with the reserve, and is 0 below zero. */
  at(reserve: number, timeLeft: number): number
}

export const unitOf = ({ capital, claims }: Model): number =>
  2 ** Math.floor(Math.log2(NEAREST * Math.max(capital, typicalClaim(claims))))

/** It depends on the capital only by `unitOf`. */
export function importanceOf(levy: Model): Importance {
  const unit = unitOf(levy)
  const reserves = [0]
  const reserveAt = (i: number): number => {
    while (reserves.length <= i) reserves.push(unit * 2 ** ((reserves.length - 1) / TO_AN_OCTAVE))
    return reserves[i]
  }

  /** log ψ, or minus the log of its upper bound where it has no digit. */
  const solved = (capital: number, horizon: number): number => {
    const found = roughly({ ...levy, capital, horizon })
    return hasDigit(found) ? Math.log(found.value) : Math.max(Number.MIN_VALUE, -Math.log(found.high))
  }

  const columns: number[][] = []
  const node = (i: number, j: number): number => {
    const logs = (columns[j] ??= [])
    for (let k = logs.length; k <= i; k++) {
      const [reserve, time, before] = [reserveAt(k), levy.horizon / 2 ** j, logs[k - 1] ?? 0]
      const found = before > LEAST_LOG ? solved(reserve, time) : LEAST_LOG
      // Beyond the transform's digits, h goes on as it fell before, until one claim decides.
      const straight =
        k < 2
          ? -found
          : before +
            ((before - logs[k - 2]) * (reserve - reserveAt(k - 1))) / (reserveAt(k - 1) - reserveAt(k - 2))
      const guess = (): number =>
        Math.max(Math.min(straight, -found), Math.log(byOneClaim(levy, reserve, time)) || -Infinity)
      logs.push(Math.max(LEAST_LOG, Math.min(before, found <= 0 ? found : guess())))
    }
    return logs[i]
  }

  const middles = new Map<number, number>()
  const along = (reserve: number, j: number): number => {
    const i = reserve < unit ? 0 : 1 + Math.floor(TO_AN_OCTAVE * Math.log2(reserve / unit))
    if (reserve <= reserveAt(i)) return node(i, j)
    let [low, high, atLow, atHigh] = [reserveAt(i), reserveAt(i + 1), node(i, j), node(i + 1, j)]
    // A key's last bits say which halves were taken.
    for (let key = 1; key < 2 ** HALVINGS && atLow - atHigh > STEEP && atLow > LEAST_REFINED;) {
      const [middle, place] = [(low + high) / 2, (8192 * j + i) * 2 ** HALVINGS + key]
      const found = middles.get(place) ?? solved(middle, levy.horizon / 2 ** j)
      middles.set(place, found)
      const atMiddle = found <= 0 ? Math.max(atHigh, Math.min(atLow, found)) : (atLow + atHigh) / 2
      if (reserve < middle) [high, atHigh, key] = [middle, atMiddle, 2 * key]
      else [low, atLow, key] = [middle, atMiddle, 2 * key + 1]
    }
    return atLow + ((reserve - low) / (high - low)) * (atHigh - atLow)
  }
  return {
    unit,
    at: (reserve, timeLeft) => {
      if (reserve < 0) return 0
      const octaves = Math.max(0, Math.log2(levy.horizon / timeLeft))
      const j = Math.floor(octaves)
      const longer = along(reserve, j)
      return j === octaves ? longer : longer + (octaves - j) * (along(reserve, j + 1) - longer)
    },
  }
}
