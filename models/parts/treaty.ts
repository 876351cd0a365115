import { CLASSICAL } from '../capabilities.js'
import { described } from '../codecs/combinators.js'
import { layerMean } from '../laws/layer.js'
import { mapRates } from '../process/premium.js'
import { entriesOf } from '../reinsurance/entries.js'
import { coversOf, programmeOf } from '../reinsurance/programme.js'
import { hasYearlyTerms, termsOf, topOf, TreatySpec } from '../reinsurance/terms.js'
import { keptUnder, shareOf } from '../treaty.js'
import type { Part } from './part.js'

export type { TreatySpec }

export const treaty: Part<TreatySpec> = {
  codec: described(TreatySpec, 'A quota share, layers of excess of loss, and a stop-loss.'),
  build: (spec, { claimRate, claims, income, deductions, covers, calendar, commonCv, interarrivalTimes }) => {
    const cvs = interarrivalTimes ? undefined : [calendar.mixing?.cv ?? 0, commonCv].filter((cv) => cv > 0)
    const programme = programmeOf(termsOf(spec), { claimRate, claims, covers, cvs })
    const { retainedShare, plain } = programme
    const [cover, share] = [keptUnder(retainedShare, plain), shareOf(claims, retainedShare)]
    const ceded = plain.reduce(
      (sum, layer) => sum + layerMean(share, layer.retention, topOf(layer)),
      retainedShare === 1 ? 0 : (1 - retainedShare) * claims.mean,
    )
    const cost = coversOf(programme).reduce((sum, { price }) => sum + price, 0)
    return {
      claims: cover.law(claims),
      covers: [...covers, cover],
      programme,
      treaty: { ceded: claimRate * ceded, cost },
      income: cost !== 0 ? mapRates(income, (rate) => rate - cost) : income,
      deductions: cost > 0 ? [...deductions, 'reinsurance'] : deductions,
    }
  },
  keeps: (spec) => (hasYearlyTerms(termsOf(spec)) ? [] : CLASSICAL),
  entries: (_, model) => (model.programme ? entriesOf(model.programme, model) : []),
  optional: [
    'retainedShare',
    'retention',
    'limit',
    'aggregateDeductible',
    'aggregateLimit',
    'stopLoss.limit',
  ].map((key) => `reinsurance.${key}`),
}
