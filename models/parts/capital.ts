import { CLASSICAL } from '../capabilities.js'
import { described, nonNegative } from '../codecs/combinators.js'
import { typicalClaim } from '../laws/quantiles.js'
import { parameter } from '../parameter.js'
import { MONEY } from '../units.js'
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
