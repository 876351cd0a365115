import { classicalBut } from '../capabilities.js'
import { described } from '../codecs/combinators.js'
import { LawSpec } from '../codecs/law-spec.js'
import { badInput } from '../failure.js'
import { buildLaw, lawEntries } from '../laws/build.js'
import type { Part } from './part.js'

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
