/** A model as its file gives it. */
import type * as t from 'io-ts'
import { checked, exactlyOne, mapping, nonNegative, numberThat, positive } from './combinators.js'
import { PremiumSpec, SettlementSpec } from './dynamics-spec.js'
import { FitSpec } from './fit-spec.js'
import { LawSpec } from './law-spec.js'
import { TreatySpec } from './treaty-spec.js'

export const ModelSpec = checked(
  mapping(
    { claims: LawSpec, premium: PremiumSpec, capital: nonNegative },
    {
      claimRate: nonNegative,
      arrivals: LawSpec,
      horizon: positive,
      maxClaims: numberThat('a whole number above 0', (x) => Number.isSafeInteger(x) && x > 0),
      volatility: nonNegative,
      settlement: SettlementSpec,
      reinsurance: TreatySpec,
      fit: FitSpec,
    },
  ),
  exactlyOne('claimRate', 'arrivals'),
)

export type ModelSpec = t.TypeOf<typeof ModelSpec>
