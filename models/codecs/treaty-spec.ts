import type * as t from 'io-ts'
import { checked, mapping, numberThat, positive } from './combinators.js'

/** A loading of −1 is cover for free. */
const loading = numberThat('a number of at least -1', (x) => x >= -1 && x <= 1e100, { minimum: -1 })
const retainedShare = numberThat('a share above 0 and at most 1', (x) => x >= 1e-100 && x <= 1, {
  exclusiveMinimum: 0,
  maximum: 1,
})

export const TreatySpec = checked(
  mapping({ loading }, { retention: positive, limit: positive, retainedShare }),
  (treaty) => {
    if (treaty.retention !== undefined) return undefined
    if (treaty.limit !== undefined) return ['limit', 'a limit needs a retention']
    return treaty.retainedShare === undefined ? ['', 'give a retention, a retainedShare, or both'] : undefined
  },
)

export type TreatySpec = t.TypeOf<typeof TreatySpec>
