/** The keys by which a model's time is in years. Each leaves the reserve without stationary, independent increments. */
import type * as t from 'io-ts'
import { CLASSICAL } from '../capabilities.js'
import {
  checked,
  described,
  flag,
  listOf,
  mapping,
  nonNegative,
  numberThat,
  oneOf,
} from '../codecs/combinators.js'
import { badInput } from '../failure.js'
import { parameter } from '../parameter.js'
import { ratesOf } from '../process/premium.js'
import { PURE } from '../units.js'
import type { Draft, Part } from './part.js'

export const MOST_SEASONS = 366
/** Beyond this, most gamma factors are too small for a double. */
const MOST_CV = 5

function needsRate(key: string, { interarrivalTimes }: Draft): void {
  if (interarrivalTimes)
    throw badInput(`${key}: it multiplies a Poisson rate, so give a claimRate in place of arrivals`)
}

const MixingSpec = mapping(
  {
    cv: numberThat(`0, or a number from 1e-6 to ${MOST_CV}`, (x) => x === 0 || (x >= 1e-6 && x <= MOST_CV), {
      minimum: 0,
      maximum: MOST_CV,
    }),
  },
  { persistent: flag },
)

export type Mixing = t.TypeOf<typeof MixingSpec>

export const mixing: Part<Mixing> = {
  codec: described(
    MixingSpec,
    'A gamma factor of mean 1 on the claim rate, drawn each year, or once if persistent.',
  ),
  build: (spec, draft) => {
    needsRate('mixing', draft)
    return { calendar: { ...draft.calendar, mixing: spec.cv > 0 ? spec : undefined } }
  },
  keeps: ({ cv }) => (cv > 0 ? [] : CLASSICAL),
  entries: ({ cv }) => (cv > 0 ? [parameter('mixing.cv', cv, PURE, { high: MOST_CV, closed: MOST_CV })] : []),
  optional: ['mixing.cv'],
}

const SeasonSpec = checked(listOf(nonNegative, MOST_SEASONS), (weights) =>
  weights.some((weight) => weight > 0)
    ? undefined
    : ['', 'at least one part of the year must have claims, but all are 0'],
)

export const season: Part<readonly number[]> = {
  codec: described(SeasonSpec, 'The relative claim rate in equal parts of each year.'),
  build: (weights, draft) => {
    needsRate('season', draft)
    const mean = weights.reduce((sum, weight) => sum + weight, 0) / weights.length
    return { calendar: { ...draft.calendar, season: weights.map((weight) => weight / mean) } }
  },
  entries: (weights) =>
    weights.flatMap((weight, i) => (weight > 0 ? [parameter(`season.${i}`, weight)] : [])),
}

const growth = numberThat('a yearly growth above -1 and at most 10, such as 0.05', (x) => x > -1 && x <= 10, {
  exclusiveMinimum: -1,
  maximum: 10,
})

const TrendSpec = mapping({}, { claimRate: growth, claims: growth, premium: growth })

export const trend: Part<t.TypeOf<typeof TrendSpec>> = {
  codec: described(TrendSpec, 'Yearly growth of the claim rate, of the losses and of the premium.'),
  build: ({ claimRate, claims = 0, premium }, draft) => {
    if (claimRate !== undefined) needsRate('trend.claimRate', draft)
    if (premium !== undefined && (typeof draft.income === 'function' || ratesOf(draft.income).length > 1))
      throw badInput('trend.premium: only a premium of one rate can grow, with or without interest')
    const forces = {
      claimRate: Math.log1p(claimRate ?? 0),
      claims: Math.log1p(claims),
      premium: Math.log1p(premium ?? 0),
    }
    return { calendar: { ...draft.calendar, trend: forces } }
  },
  entries: (spec) =>
    Object.entries(spec).flatMap(([key, value]) =>
      value === undefined ? [] : [parameter(`trend.${key}`, value, PURE, { low: -1, high: 10, closed: 10 })],
    ),
  optional: ['trend.claimRate', 'trend.claims', 'trend.premium'],
}

export const ruinAt: Part<'anyTime' | 'yearEnd'> = {
  codec: described(
    oneOf('ruinAt', ['anyTime', 'yearEnd']),
    'Ruin counts at any time, or only at whole years and at the horizon.',
  ),
  build: (when, { calendar }) => ({ calendar: { ...calendar, isYearEnd: when === 'yearEnd' } }),
  keeps: (when) => (when === 'anyTime' ? CLASSICAL : []),
}
