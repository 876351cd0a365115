/** The list of quantities. */
import { profit } from './quantities/profit.js'
import type { Quantity } from './quantities/quantity.js'
import { ruin } from './quantities/ruin.js'

export const QUANTITIES: readonly Quantity[] = [ruin, profit]

export const quantityNamed = (name: string | undefined): Quantity =>
  QUANTITIES.find((quantity) => quantity.name === name) ?? ruin
