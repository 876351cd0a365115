/** Where a path starts, and when it ends. */
import { CLASSICAL } from '../capabilities.js'
import { described, nonNegative, positive } from '../codecs/combinators.js'
import { typicalClaim } from '../laws/quantiles.js'
import { parameter } from '../parameter.js'
import { MONEY, TIME } from '../units.js'
import type { Part } from './part.js'

export const capital: Part<number> = {
  codec: described(nonNegative, 'The reserve at the start.'),
  build: (capital) => ({ capital }),
  keeps: () => CLASSICAL,
  entries: (value) => [
    parameter('capital', value, MONEY, {
      closed: 0,
      scale: ({ claims }) => typicalClaim(claims),
      isSmoothAtZero: true,
      tangent: { capital: 1 },
    }),
  ],
}

export const horizon: Part<number> = {
  codec: described(positive, 'Only ruin up to this time counts. Absent means for ever.'),
  build: (horizon) => ({ horizon }),
  keeps: () => CLASSICAL,
  entries: (value) => [parameter('horizon', value, TIME, { tangent: { horizon: 1 } })],
  optional: ['horizon'],
}
