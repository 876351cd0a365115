/** What a path of a book comes to under dividends or injections: the discounted sum, or for ψ a shortfall that is above 0 at ruin. */
import { streamOf } from '../../../models/random/stream.js'
import type { Quantity } from '../../quantities/quantity.js'
import { controlledFor, valueOf } from '../controlled.js'
import type { Kept } from './kept.js'
import type { Layout } from './layout.js'
import type { Shortfall } from './shortfall.js'

export function byControlled({ model, growth }: Layout, quantity: Quantity, kept: Kept): Shortfall {
  const reserve = controlledFor(model, quantity)
  return (path) => {
    reserve.start(streamOf(path.jitter))
    let least = Infinity
    for (let k = 0, cell = -1, claims = 0; k < path.count && !reserve.isOver; k++) {
      if (k === 0 || path.lines[k - 1] < 0) kept.enter(++cell)
      const [before, time] = [reserve.time, Math.min(path.times[k], model.horizon)]
      // What growth adds to the premium comes in halfway through the wait.
      if (growth) reserve.advanceTo((before + time) / 2)
      if (growth) reserve.pay(growth(before) - growth(time))
      reserve.advanceTo(time)
      if (path.times[k] > model.horizon || (path.lines[k] >= 0 && claims++ === model.dynamics.maxClaims))
        break
      if (path.lines[k] < 0) continue
      reserve.claim(kept.of(path, k, cell))
      reserve.pay(kept.premium)
      least = Math.min(least, reserve.reserve)
    }
    return quantity.accrual
      ? valueOf(reserve, quantity)
      : reserve.isRuined
        ? Infinity
        : -Math.min(least, reserve.reserve)
  }
}
