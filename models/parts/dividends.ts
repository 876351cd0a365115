/** What is paid out of the reserve, and how payments are valued. */
import type * as t from 'io-ts'
import { CLASSICAL, classicalBut } from '../capabilities.js'
import { described, mapping, nonNegative, positive } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { MONEY, PER_TIME } from '../units.js'
import type { Part } from './part.js'

const DividendsSpec = mapping({ barrier: positive }, {})

export const dividends: Part<t.TypeOf<typeof DividendsSpec>> = {
  codec: described(DividendsSpec, 'Whatever the reserve has above the barrier is paid out.'),
  build: ({ barrier }) => ({ barrier }),
  keeps: () => classicalBut('independentClaims'),
  entries: ({ barrier }) => [parameter('dividends.barrier', barrier, MONEY)],
  optional: ['dividends.barrier'],
}

export const discount: Part<number> = {
  codec: described(
    nonNegative,
    'The force of interest at which the deficit, dividends and injections are discounted.',
  ),
  build: (discount) => ({ discount }),
  keeps: () => CLASSICAL,
  entries: (force) => (force > 0 ? [parameter('discount', force, PER_TIME)] : []),
  optional: ['discount'],
}
