/** A delay in paying a claim. In the library, it may also be a function. */
import * as E from 'fp-ts/lib/Either.js'
import type * as t from 'io-ts'
import { classicalBut } from '../capabilities.js'
import {
  anyOf,
  ascends,
  checked,
  codec,
  described,
  isMapping,
  listOf,
  literal,
  mapping,
  MOST_KNOTS,
  nonNegative,
  oneOf,
  positive,
  refuse,
} from '../codecs/combinators.js'
import { ascending, parameter } from '../parameter.js'
import { emptyPayout } from '../process/payout.js'
import { MONEY, TIME } from '../units.js'
import type { Part } from './part.js'

const patterns = {
  exponential: mapping({ pattern: literal('exponential'), mean: positive }, {}),
  linear: mapping({ pattern: literal('linear'), duration: positive }, {}),
  schedule: checked(
    mapping(
      {
        pattern: literal('schedule'),
        times: listOf(nonNegative, MOST_KNOTS),
        paid: listOf(nonNegative, MOST_KNOTS),
      },
      {},
    ),
    ({ times, paid }) => {
      if (paid.length !== times.length)
        return ['paid', `expected one share for each of the ${times.length} times, found ${paid.length}`]
      const falling = paid.findIndex((share, i) => share < paid[i - 1])
      if (falling >= 0) return [`paid.${falling}`, 'shares are cumulative, so they cannot fall']
      if (Math.abs(paid[paid.length - 1] - 1) > 1e-9)
        return ['paid', `shares are cumulative and must end at 1, found ${paid.at(-1)}`]
      return ascends(times, (i) => `times.${i}`)
    },
  ),
}

/** H(t, z): how much of a claim of size z has been paid a time t after it arose. It rises to z. */
export type SettlementFunction = (elapsed: number, size: number) => number

export type SettlementSpec = SettlementFunction | t.TypeOf<(typeof patterns)[keyof typeof patterns]>

const Pattern = oneOf('pattern', Object.keys(patterns) as (keyof typeof patterns)[])

const SettlementSpec = codec<SettlementSpec>(
  'a settlement',
  (value, context) => {
    if (typeof value === 'function') return E.right(value as SettlementFunction)
    if (!isMapping(value)) return refuse('a mapping such as {pattern: exponential, mean: 2}', value, context)
    return E.flatMap(
      Pattern.validate(value.pattern, [...context, { key: 'pattern', type: Pattern }]),
      (name) => patterns[name].validate(value, context) as t.Validation<SettlementSpec>,
    )
  },
  anyOf(Object.values(patterns)),
)

export const settlement: Part<SettlementSpec> = {
  codec: described(SettlementSpec, 'The delay in paying a claim.'),
  build: (spec) => ({ settlement: emptyPayout(spec) }),
  keeps: () => classicalBut('immediatePayment'),
  entries: (spec) => {
    if (typeof spec === 'function') return [{ path: 'settlement', dimension: MONEY, takes: [TIME, MONEY] }]
    if (spec.pattern === 'exponential') return [parameter('settlement.mean', spec.mean, TIME)]
    if (spec.pattern === 'linear') return [parameter('settlement.duration', spec.duration, TIME)]
    const paid = spec.paid.map((share, i) => parameter(`settlement.paid.${i}`, share))
    return [
      ...ascending(spec.times.map((time, i) => parameter(`settlement.times.${i}`, time, TIME))),
      ...ascending(paid, 1),
    ]
  },
}
