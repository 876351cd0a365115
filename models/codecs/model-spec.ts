/** A model as its file gives it. */
import type * as t from 'io-ts'
import {
  checked,
  described,
  exactlyOne,
  mapping,
  nonNegative,
  numberThat,
  positive,
  text,
} from './combinators.js'
import { PremiumSpec, SettlementSpec } from './dynamics-spec.js'
import { FitSpec } from './fit-spec.js'
import { LawSpec } from './law-spec.js'
import { TreatySpec } from './treaty-spec.js'

export const ModelSpec = checked(
  mapping(
    {
      claims: described(LawSpec, 'The law of the size of a claim.'),
      premium: described(PremiumSpec, 'A rate in money, a loading on the expected claims, or a rule.'),
      capital: described(nonNegative, 'The reserve at the start.'),
    },
    {
      claimRate: described(nonNegative, 'Claims in a unit of time, as a Poisson rate.'),
      arrivals: described(LawSpec, 'In place of claimRate: the law of the wait between claims.'),
      horizon: described(positive, 'Only ruin up to this time counts. Absent means for ever.'),
      maxClaims: numberThat('a whole number above 0', (x) => Number.isSafeInteger(x) && x > 0, {
        type: 'integer',
        minimum: 1,
        description: 'Only ruin by this many claims counts.',
      }),
      volatility: described(nonNegative, 'The σ of an added Brownian motion.'),
      settlement: described(SettlementSpec, 'The delay in paying a claim.'),
      reinsurance: described(TreatySpec, 'Excess of loss, quota share, or both.'),
      fit: described(FitSpec, 'What ruinwise fit leaves for the report.'),
      $schema: text,
    },
  ),
  exactlyOne('claimRate', 'arrivals'),
)

export type ModelSpec = t.TypeOf<typeof ModelSpec>
