import { classicalBut } from '../capabilities.js'
import { numberThat } from '../codecs/combinators.js'
import type { Part } from './part.js'

export const maxClaims: Part<number> = {
  codec: numberThat('a whole number above 0', (x) => Number.isSafeInteger(x) && x > 0, {
    type: 'integer',
    minimum: 1,
    description: 'Only ruin by this many claims counts.',
  }),
  build: (maxClaims) => ({ maxClaims }),
  keeps: () => classicalBut('poissonArrivals'),
}
