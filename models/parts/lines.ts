/** Several lines that share the capital. Each is a model of its own, and at time 0 their claims pool to one mixture. */
import * as t from 'io-ts'
import { CLASSICAL } from '../capabilities.js'
import { checked, codec, described, isMapping, mapping, refuse, schemaOf } from '../codecs/combinators.js'
import type { ModelSpec } from '../codecs/model-spec.js'
import { RuinwiseError } from '../failure.js'
import type { Law } from '../laws/law.js'
import { mixture } from '../laws/mixture.js'
import { keeping } from '../lazy.js'
import type { Model } from '../model.js'
import { parameter } from '../parameter.js'
import { mapRates, type PremiumInMoney, ratesOf } from '../process/premium.js'
import { hasYearlyTerms, termsOf } from '../reinsurance/terms.js'
import { MONEY_PER_TIME } from '../units.js'
import { quote } from '../wording.js'
import { claimRate } from './arrivals.js'
import { mixing, season, trend } from './calendar.js'
import { claims } from './claims.js'
import { expenses } from './expenses.js'
import type { Part } from './part.js'
import { policy } from './policy.js'
import { premium } from './premium.js'
import { treaty } from './treaty.js'

export const MOST_LINES = 500

const required = { claimRate: claimRate.codec, claims: claims.codec, premium: premium.codec }
const optional = {
  policy: policy.codec,
  expenses: expenses.codec,
  reinsurance: treaty.codec,
  mixing: mixing.codec,
  season: season.codec,
  trend: trend.codec,
}

export const LINE_KEYS = Object.keys({ ...required, ...optional })

const LineSpec = checked(mapping(required, optional), ({ premium }) =>
  typeof premium === 'function' || (isMapping(premium) && ('bands' in premium || 'curve' in premium))
    ? ['premium', 'a line has no reserve of its own, so give a rate or a loading, with or without interest']
    : undefined,
)

export type LinesSpec = Readonly<Record<string, t.TypeOf<typeof LineSpec>>>

/** A name stands in paths and in lists of them. */
const NAME = /^[^.,=\s\p{C}]([^.,=\p{C}]*[^.,=\s\p{C}])?$/u

const LinesSpec = codec<LinesSpec>(
  'lines',
  (value, context) => {
    const names = isMapping(value) ? Object.keys(value) : []
    if (names.length === 0 || names.length > MOST_LINES)
      return refuse(`a mapping from names to 1 to ${MOST_LINES} lines`, value, context)
    const odd = names.find((name) => !NAME.test(name) || name === '__proto__')
    if (odd !== undefined)
      return t.failure(
        value,
        context,
        `a name may not hold a dot, a comma or =, nor end in a space; found ${quote(odd)}`,
      )
    return mapping(Object.fromEntries(names.map((name) => [name, LineSpec])), {}).validate(value, context)
  },
  { type: 'object', additionalProperties: schemaOf(LineSpec), minProperties: 1, maxProperties: MOST_LINES },
)

/** The line that such a model is. */
export const lineSpecOf = ({ spec }: Model): object =>
  Object.fromEntries(Object.entries(spec).filter(([key]) => LINE_KEYS.includes(key)))

/** A change to one line must leave the others, and a change to a premium the pooled law, as the very same objects. */
const built = keeping<Model>(4)
const pooled = keeping<Law>(8)
const numbers = new WeakMap<Law, number>()
let lastNumber = 0

const numberOf = (law: Law): number => numbers.get(law) ?? (numbers.set(law, ++lastNumber), lastNumber)

function lineOf(
  name: string,
  spec: LinesSpec[string],
  commonCv: number,
  build: (spec: ModelSpec, commonCv: number) => Model,
): Model {
  try {
    // Only the price of yearly terms depends on the common factor.
    const cv = spec.reinsurance && hasYearlyTerms(termsOf(spec.reinsurance)) ? commonCv : 0
    return built(spec, [cv], () => build({ ...spec, capital: 0, horizon: 1 }, cv))
  } catch (error) {
    if (!(error instanceof RuinwiseError)) throw error
    throw new RuinwiseError({ kind: error.kind, message: `lines.${name}.${error.message}` })
  }
}

const grossOf = (line: Model): number => ratesOf(line.gross.premium)[0]

export const lines: Part<LinesSpec> = {
  codec: described(
    LinesSpec,
    'Lines of business by name, each with its own claims, premium and terms. They share the capital.',
  ),
  build: (spec, { calendar }, build) => {
    const lines = Object.entries(spec).map(([name, own]) => ({
      name,
      model: lineOf(name, own, calendar.mixing?.cv ?? 0, build),
    }))
    const models = lines.map(({ model }) => model)
    const total = (of: (line: Model) => number): number => models.reduce((sum, line) => sum + of(line), 0)
    const [rates, laws] = [models.map((line) => line.claimRate), models.map((line) => line.claims)]
    const interest = total(({ dynamics }) => dynamics.rule?.segments?.[0].slope ?? 0)
    const inMoney = (rate: number): PremiumInMoney =>
      models.some(({ dynamics }) => dynamics.rule) ? { rate, interest } : rate
    const claims =
      laws.length === 1 || rates.every((rate) => rate === 0)
        ? laws[0]
        : pooled(laws[0], [...rates, ...laws.map(numberOf)], () => mixture(rates, laws))
    return {
      lines,
      claimRate: total((line) => line.claimRate),
      claims,
      losses: claims,
      income: inMoney(total((line) => line.premium)),
      gross: { premium: inMoney(total(grossOf)), claims: total(({ gross }) => gross.claims) },
      deductions: [...new Set(models.flatMap(({ deductions }) => deductions))],
      netShare: total((line) => line.netShare * grossOf(line)) / total(grossOf),
      treaty: { cost: total(({ treaty }) => treaty.cost), ceded: total(({ treaty }) => treaty.ceded) },
    }
  },
  keeps: (_, { lines }) =>
    CLASSICAL.filter((kept) => lines.every(({ model }) => model.capabilities.includes(kept))),
  // The whole premium, which moves every line's by one factor.
  implied: (_, book) => [
    parameter('premium', grossOf(book), MONEY_PER_TIME, {
      part: 'premium',
      tangent: { premium: book.netShare },
      set: (spec, value) => {
        const scaled = book.lines.map(({ name, model }) => {
          const premium = mapRates(model.gross.premium, (rate) => (rate * value) / grossOf(book))
          return [name, { ...spec.lines?.[name], premium }]
        })
        return { ...spec, lines: Object.fromEntries(scaled) as LinesSpec }
      },
    }),
  ],
}
