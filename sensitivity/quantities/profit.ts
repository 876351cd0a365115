import { earned } from '../../models/book.js'
import { levyMean } from '../../models/levy/measure.js'
import { expectedLosses, hasHorizon } from '../../models/model.js'
import { expectedOf } from '../solvers/book/recoveries.js'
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
    (expectedLosses(model) === Infinity && 'the mean claim is infinite, and so is the expected loss'),
  formula: (model) => {
    const expected = (model.dynamics.rule ?? model.dynamics.settlement) ? undefined : expectedOf(model)
    return (
      expected &&
      earned(model) -
        expected.claims -
        expected.reinstatements -
        levyMean(model.dynamics.levy) * model.horizon
    )
  },
}
