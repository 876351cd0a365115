import type { Quantity } from './quantity.js'

/** ψ, the probability that the reserve falls below zero by the horizon. */
export const ruin: Quantity = {
  name: 'ruin',
  symbol: 'ψ',
  title: 'Ruin probability',
  range: [0, 1],
  stopsAtRuin: true,
  pays: ({ isRuined }) => Number(isRuined),
}
