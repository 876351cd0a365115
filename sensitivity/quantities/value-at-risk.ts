/** Figures of the tail of the loss: the capital less the reserve at the horizon, with ruin ignored. */
import { expectedLosses, hasHorizon } from '../../models/model.js'
import type { Quantity } from './quantity.js'

/** That of Solvency II. */
export const DEFAULT_LEVEL = 0.995

const ofLoss = {
  range: [-Infinity, Infinity],
  stopsAtRuin: false,
  pays: ({ gain }) => -gain,
} satisfies Partial<Quantity>

const percent = (level: number): string => `${Number((100 * level).toPrecision(12))} %`

export const valueAtRisk = (level = DEFAULT_LEVEL): Quantity => ({
  ...ofLoss,
  name: 'var',
  symbol: 'the value at risk',
  title: `Value at risk at ${percent(level)}`,
  tail: { level, figure: 'quantile' },
  atLevel: valueAtRisk,
  whyNot: (model) => !hasHorizon(model) && 'the value at risk needs a horizon',
})

export const tailValueAtRisk = (level = DEFAULT_LEVEL): Quantity => ({
  ...ofLoss,
  name: 'tvar',
  symbol: 'the tail value at risk',
  title: `Tail value at risk at ${percent(level)}`,
  tail: { level, figure: 'tailMean' },
  atLevel: tailValueAtRisk,
  whyNot: (model) =>
    (!hasHorizon(model) && 'the tail value at risk needs a horizon') ||
    (expectedLosses(model) === Infinity && 'the mean claim is infinite, and so is the tail value at risk'),
})
