import { earned } from '../../models/book.js'
import { expectedClaims, hasHorizon } from '../../models/model.js'
import { meansOf } from '../solvers/book/distribution.js'
import type { Quantity } from './quantity.js'

/** The mean of the reserve at the horizon less the capital, with ruin ignored. */
export const profit: Quantity = {
  name: 'profit',
  symbol: 'the profit',
  title: 'Expected profit',
  range: [-Infinity, Infinity],
  stopsAtRuin: false,
  pays: ({ gain }) => gain,
  whyNot: (model) =>
    (!hasHorizon(model) && 'the profit needs a horizon') ||
    (expectedClaims(model) === Infinity && 'the mean claim is infinite, and so is the expected loss'),
  formula: (model) => {
    const { rule, settlement, interarrivalTimes } = model.dynamics
    return (rule ?? settlement ?? interarrivalTimes)
      ? undefined
      : meansOf(model).reduce((left, mean) => left - mean, earned(model))
  },
}
