import type * as t from 'io-ts'
import { CLASSICAL } from '../capabilities.js'
import { checked, described, mapping, numberThat, positive } from '../codecs/combinators.js'
import { type Parameter, parameter } from '../parameter.js'
import { mapRates } from '../process/premium.js'
import { ceding, keptOf } from '../treaty.js'
import { MONEY, PURE } from '../units.js'
import type { Part } from './part.js'

/** A loading of −1 is cover for free. */
const loading = numberThat('a number of at least -1', (x) => x >= -1 && x <= 1e100, { minimum: -1 })
const retainedShare = numberThat('a share above 0 and at most 1', (x) => x >= 1e-100 && x <= 1, {
  exclusiveMinimum: 0,
  maximum: 1,
})

const TreatySpec = checked(
  mapping({ loading }, { retention: positive, limit: positive, retainedShare }),
  (treaty) => {
    if (treaty.retention !== undefined) return undefined
    if (treaty.limit !== undefined) return ['limit', 'a limit needs a retention']
    return treaty.retainedShare === undefined ? ['', 'give a retention, a retainedShare, or both'] : undefined
  },
)

export type TreatySpec = t.TypeOf<typeof TreatySpec>

const [SHARE, RETENTION, LIMIT] = ['retainedShare', 'retention', 'limit'].map((key) => `reinsurance.${key}`)
const COVER = { role: 'cover', kinks: 'atoms' } as const

export const treaty: Part<TreatySpec> = {
  codec: described(TreatySpec, 'Excess of loss, quota share, or both.'),
  build: (spec, { claimRate, claims, income, deductions, covers }) => {
    const { kept, ceded } = ceding(claims, spec)
    const cost = (1 + spec.loading) * (claimRate * ceded)
    return {
      claims: kept,
      covers: [...covers, { law: (law) => ceding(law, spec).kept, size: (size) => keptOf(size, spec) }],
      treaty: { ceded: claimRate * ceded, cost },
      income: cost > 0 ? mapRates(income, (rate) => rate - cost) : income,
      deductions: cost > 0 ? [...deductions, 'reinsurance'] : deductions,
    }
  },
  keeps: () => CLASSICAL,
  entries: ({ retainedShare, retention, limit, loading }, { treaty, covers, losses, calendar }) => {
    const largest: Parameter['plateau'] = (ranges) =>
      (ranges[SHARE]?.[1] ?? retainedShare ?? 1) *
      covers
        .slice(0, -1)
        .reduce((size, cover) => cover.size(size), calendar.trend.claims > 0 ? Infinity : losses.max)
    const beyond: Parameter['plateau'] = (ranges) =>
      largest(ranges) - (ranges[RETENTION]?.[0] ?? retention ?? 0)
    return [
      retainedShare !== undefined &&
        parameter(SHARE, retainedShare, PURE, { ...COVER, high: 1, closed: 1, isRelative: true }),
      retention !== undefined && parameter(RETENTION, retention, MONEY, { ...COVER, plateau: largest }),
      limit !== undefined && parameter(LIMIT, limit, MONEY, { ...COVER, plateau: beyond }),
      parameter('reinsurance.loading', loading, PURE, {
        low: -1,
        role: 'loading',
        tangent: { premium: -treaty.ceded },
      }),
    ].filter((one) => one !== false)
  },
  optional: [SHARE, RETENTION, LIMIT],
}
