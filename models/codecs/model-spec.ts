/** A model as its file gives it. */
import type * as t from 'io-ts'
import {
  type Codec,
  codec,
  isMapping,
  mapping,
  nonNegative,
  numberThat,
  positive,
  refuse,
} from './combinators.js'
import { FitSpec } from './fit-spec.js'
import { LawSpec } from './law-spec.js'

const Loading = mapping({ loading: numberThat('a number above -1', (x) => x > -1 && x <= 1e100) }, {})

type PremiumSpec = number | t.TypeOf<typeof Loading>

const PremiumSpec: Codec<PremiumSpec> = codec<PremiumSpec>('a premium', (value, context) => {
  if (typeof value === 'number') return positive.validate(value, context)
  return isMapping(value)
    ? Loading.validate(value, context)
    : refuse('a rate above 0, or {loading}', value, context)
})

export const ModelSpec = mapping(
  { claimRate: nonNegative, claims: LawSpec, premium: PremiumSpec, capital: nonNegative },
  { horizon: positive, fit: FitSpec },
)

export type ModelSpec = t.TypeOf<typeof ModelSpec>
