import { CLASSICAL } from '../capabilities.js'
import { described, nonNegative } from '../codecs/combinators.js'
import { typicalClaim } from '../laws/quantiles.js'
import { parameter } from '../parameter.js'
import { PER_TIME } from '../units.js'
import type { Part } from './part.js'

export const claimRate: Part<number> = {
  codec: described(nonNegative, 'Claims in a unit of time, as a Poisson rate.'),
  build: (claimRate) => ({ claimRate }),
  keeps: () => CLASSICAL,
  entries: (rate) => [
    parameter('claimRate', rate, PER_TIME, {
      closed: 0,
      scale: ({ premium, claims }) => premium / typicalClaim(claims),
      tangent: { claimRate: 1 },
    }),
  ],
}
