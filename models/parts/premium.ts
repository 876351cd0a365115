/** The premium before any deduction. In the library, it may also be a function. */
import * as E from 'fp-ts/lib/Either.js'
import type * as t from 'io-ts'
import { CLASSICAL, classicalBut } from '../capabilities.js'
import {
  anyOf,
  ascends,
  checked,
  codec,
  described,
  isMapping,
  listOf,
  mapping,
  MOST_KNOTS,
  nonNegative,
  numberThat,
  positive,
  refuse,
} from '../codecs/combinators.js'
import { badInput } from '../failure.js'
import { typicalClaim } from '../laws/quantiles.js'
import { levyMean } from '../levy/measure.js'
import type { Model } from '../model.js'
import { ascending, type Listed, type Parameter, parameter } from '../parameter.js'
import { isConstant, mapRates, type PremiumInMoney, ratesOf } from '../process/premium.js'
import { brownianTerm } from '../transforms/term.js'
import { MONEY, MONEY_PER_TIME, PER_TIME, PURE } from '../units.js'
import type { Part } from './part.js'

const premiumForms = {
  loading: mapping(
    { loading: numberThat('a number above -1', (x) => x > -1 && x <= 1e100, { exclusiveMinimum: -1 }) },
    { interest: nonNegative },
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

const PremiumSpec = codec<PremiumSpec>(
  'a premium',
  (value, context) => {
    if (typeof value === 'number') return positive.validate(value, context)
    if (typeof value === 'function') return E.right(value as PremiumFunction)
    if (!isMapping(value))
      return refuse('a rate above 0, {loading}, {rate, interest}, {bands} or {curve}', value, context)
    const form =
      Object.entries(premiumForms).find(([key]) => (value[key] ?? undefined) !== undefined)?.[1] ??
      premiumForms.rate
    return E.flatMap(
      anyForm.validate(value, context),
      () => form.validate(value, context) as t.Validation<PremiumSpec>,
    )
  },
  anyOf([positive, ...Object.values(premiumForms)]),
)

/** A loading is on the claims before reinsurance. */
function inMoney(premium: PremiumSpec, expected: number): PremiumInMoney {
  if (typeof premium !== 'object' || !('loading' in premium)) return premium
  const [rate, { interest }] = [(1 + premium.loading) * expected, premium]
  if (expected > 0 && expected < Infinity) return interest === undefined ? rate : { rate, interest }
  const why = expected === 0 ? 'no claims are expected' : 'the mean claim is infinite'
  throw badInput(`premium.loading: ${why}, so give the premium as a rate`)
}

const scale = ({ claims, claimRate }: Model): number => typicalClaim(claims) * claimRate || 1

const rateAt = (path: string, rate: number, traits?: Partial<Parameter>): Listed =>
  parameter(path, rate, MONEY_PER_TIME, { scale, ...traits })

/** The rate at a reserve of 0. The rates at other reserves move with it. */
function level({ gross, netShare, horizon }: Model): Listed {
  const rates = ratesOf(gross.premium)
  return rateAt('premium', rates[0], {
    low: rates[0] - Math.min(...rates),
    isSmoothAtZero: horizon < Infinity,
    tangent: { premium: netShare },
    set: (spec, value) => ({ ...spec, premium: mapRates(gross.premium, (rate) => rate - rates[0] + value) }),
  })
}

const interestOf = (spec: PremiumSpec): { interest?: number } =>
  typeof spec === 'object' && 'interest' in spec && spec.interest !== undefined
    ? { interest: spec.interest }
    : {}

const loadingOf = ({ gross, netShare }: Model, value: number): Listed =>
  parameter('premium.loading', value, PURE, {
    low: -1,
    role: 'loading',
    tangent: { premium: netShare * gross.claims },
    set: (spec, loading) => ({ ...spec, premium: { loading, ...interestOf(gross.premium) } }),
  })

function entries(spec: PremiumSpec, model: Model): Listed[] {
  if (typeof spec === 'function') return [{ path: 'premium', dimension: MONEY_PER_TIME, takes: [MONEY] }]
  if (typeof spec === 'number') return [level(model)]
  const scale = ({ premium, capital, claims }: Model): number => premium / (capital + typicalClaim(claims))
  const interest = Object.values(interestOf(spec)).map((value) =>
    parameter('premium.interest', value, PER_TIME, { closed: 0, role: 'interest', scale }),
  )
  if ('loading' in spec) return [level(model), loadingOf(model, spec.loading), ...interest]
  if ('rate' in spec)
    return [rateAt('premium.rate', spec.rate, { tangent: { premium: model.netShare } }), ...interest]
  const edges =
    'bands' in spec
      ? spec.bands.map(({ from }, i) =>
          parameter(`premium.bands.${i}.from`, from, MONEY, { role: 'edge', kinks: 'step' }),
        )
      : spec.curve.map(({ reserve }, i) =>
          parameter(`premium.curve.${i}.reserve`, reserve, MONEY, { role: 'edge' }),
        )
  const key = 'bands' in spec ? 'bands' : 'curve'
  return [...ratesOf(spec).map((rate, i) => rateAt(`premium.${key}.${i}.rate`, rate)), ...ascending(edges)]
}

export const premium: Part<PremiumSpec> = {
  codec: described(PremiumSpec, 'A rate in money, a loading on the expected claims, or a rule.'),
  build: (spec, { claimRate, claims, levy }) => {
    const expected = (claimRate && claimRate * claims.mean) + levyMean(levy)
    const income = inMoney(spec, expected)
    return { income, gross: { premium: income, claims: expected } }
  },
  keeps: (spec) => (isConstant(spec) ? CLASSICAL : classicalBut('constantPremium')),
  entries,
  implied: (spec, model) => {
    const { premium, claims } = model.gross
    const hasLoading = (isConstant(spec) || 'interest' in interestOf(spec)) && claims > 0 && claims < Infinity
    return [level(model), ...(hasLoading ? [loadingOf(model, ratesOf(premium)[0] / claims - 1)] : [])]
  },
  optional: ['premium.interest'],
  terms: ({ premium }) => [[1, brownianTerm(premium)]],
  tangentTerms: (_, { premium }) => [[1, brownianTerm(premium)]],
}
