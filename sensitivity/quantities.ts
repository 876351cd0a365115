/** The list of quantities. */
import { deficit, dividends, injections } from './quantities/discounted.js'
import { profit } from './quantities/profit.js'
import type { Quantity } from './quantities/quantity.js'
import { ruin } from './quantities/ruin.js'
import { tailValueAtRisk, valueAtRisk } from './quantities/value-at-risk.js'

export const QUANTITIES: readonly Quantity[] = [
  ruin,
  profit,
  valueAtRisk(),
  tailValueAtRisk(),
  deficit,
  dividends,
  injections,
]

export function quantityNamed(name: string | undefined, level?: number): Quantity {
  const found = QUANTITIES.find((quantity) => quantity.name === name) ?? ruin
  return level === undefined ? found : (found.atLevel?.(level) ?? found)
}
