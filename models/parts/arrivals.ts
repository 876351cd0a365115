/** When claims come: at a Poisson rate or after waits of any law, and how many of them count. */
import { CLASSICAL, classicalBut } from '../capabilities.js'
import { described, nonNegative, numberThat } from '../codecs/combinators.js'
import { LawSpec } from '../codecs/law-spec.js'
import { badInput } from '../failure.js'
import { buildLaw, lawEntries } from '../laws/build.js'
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

export const arrivals: Part<LawSpec> = {
  codec: described(LawSpec, 'In place of claimRate: the law of the wait between claims.'),
  build: (spec) => {
    const interarrivalTimes = buildLaw(spec, 'arrivals')
    if (interarrivalTimes.mean === Infinity)
      throw badInput('arrivals: the mean time between claims must be finite')
    return { interarrivalTimes, claimRate: 1 / interarrivalTimes.mean }
  },
  keeps: () => classicalBut('poissonArrivals'),
  entries: (spec) =>
    lawEntries(spec, 'arrivals.').map((one) => ({
      ...one,
      dimension: { money: 0, time: one.dimension.money },
    })),
}

export const maxClaims: Part<number> = {
  codec: numberThat('a whole number above 0', (x) => Number.isSafeInteger(x) && x > 0, {
    type: 'integer',
    minimum: 1,
    description: 'Only ruin by this many claims counts.',
  }),
  build: (maxClaims) => ({ maxClaims }),
  keeps: () => classicalBut('poissonArrivals'),
}
