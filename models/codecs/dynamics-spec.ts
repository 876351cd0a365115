/** The premium rules and settlement patterns of a model file. In the library, either may also be a function. */
import type * as t from 'io-ts'
import {
  anyOf,
  checked,
  type Codec,
  codec,
  type Complaint,
  isMapping,
  listOf,
  literal,
  mapping,
  nonNegative,
  numberThat,
  oneOf,
  positive,
  refuse,
} from './combinators.js'
import * as E from 'fp-ts/lib/Either.js'

const MOST_KNOTS = 100

function ascends(values: readonly number[], keyOf: (index: number) => string): Complaint | undefined {
  const i = values.findIndex((value, k) => k > 0 && value <= values[k - 1])
  return i < 0
    ? undefined
    : [keyOf(i), `expected a number above the one before (${values[i - 1]}), found ${values[i]}`]
}

const premiumForms = {
  loading: mapping(
    { loading: numberThat('a number above -1', (x) => x > -1 && x <= 1e100, { exclusiveMinimum: -1 }) },
    {},
  ),
  bands: checked(
    mapping({ bands: listOf(mapping({ from: nonNegative, rate: nonNegative }, {}), MOST_KNOTS) }, {}),
    ({ bands }) =>
      bands[0].from > 0
        ? ['bands.0.from', `the first band must start at 0, found ${bands[0].from}`]
        : ascends(
            bands.map(({ from }) => from),
            (i) => `bands.${i}.from`,
          ),
  ),
  curve: checked(
    mapping({ curve: listOf(mapping({ reserve: nonNegative, rate: nonNegative }, {}), MOST_KNOTS) }, {}),
    ({ curve }) =>
      ascends(
        curve.map(({ reserve }) => reserve),
        (i) => `curve.${i}.reserve`,
      ),
  ),
  rate: mapping({ rate: positive }, { interest: nonNegative }),
}

/** b(x): the premium rate at a reserve x ≥ 0. */
export type PremiumFunction = (reserve: number) => number

export type PremiumSpec =
  number | PremiumFunction | t.TypeOf<(typeof premiumForms)[keyof typeof premiumForms]>

const anyForm = mapping(
  {},
  Object.fromEntries([...Object.keys(premiumForms), 'interest'].map((key) => [key, codec('any', E.right)])),
)

export const PremiumSpec: Codec<PremiumSpec> = codec<PremiumSpec>(
  'a premium',
  (value, context) => {
    if (typeof value === 'number') return positive.validate(value, context)
    if (typeof value === 'function') return E.right(value as PremiumFunction)
    if (!isMapping(value))
      return refuse('a rate above 0, {loading}, {rate, interest}, {bands} or {curve}', value, context)
    const form =
      Object.entries(premiumForms).find(([key]) => value[key] !== undefined)?.[1] ?? premiumForms.rate
    return E.flatMap(
      anyForm.validate(value, context),
      () => form.validate(value, context) as t.Validation<PremiumSpec>,
    )
  },
  anyOf([positive, ...Object.values(premiumForms)]),
)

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

export const SettlementSpec: Codec<SettlementSpec> = codec<SettlementSpec>(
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
