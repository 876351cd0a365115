/** A law as a model file gives it. Parameter names are those of R and actuar. */
import * as t from 'io-ts'
import { exitRates, reachable } from '../laws/phase-type.js'
import { brief, unknownName } from '../wording.js'
import {
  checked,
  type Codec,
  codec,
  type Complaint,
  exactlyOne,
  isMapping,
  listOf,
  literal,
  type Mapping,
  mapping,
  nonNegative,
  numberThat,
  positive,
  real,
  refuse,
} from './combinators.js'

export const LAW_LIMITS = { phases: 100, components: 100, values: 10_000_000, nesting: 8 } as const

/** Shares typed to six decimals, such as thirds, still count as adding up to 1. */
const SUM_TOLERANCE = 1e-5

/** Beyond these, the gamma law's tail is no longer good to nine digits. */
const gammaShape = numberThat('a number from 1e-4 to 1e5', (x) => x >= 1e-4 && x <= 1e5, {
  minimum: 1e-4,
  maximum: 1e5,
})

const above = { above: nonNegative }

const law = <N extends string, R extends Record<string, t.Mixed>>(
  name: N,
  required: R,
): Codec<Mapping<R & { law: Codec<N> }, typeof above>> => mapping({ law: literal(name), ...required }, above)

function addsUpToOne(key: string, shares: readonly number[]): Complaint | undefined {
  const sum = shares.reduce((a, b) => a + b, 0)
  return Math.abs(sum - 1) <= SUM_TOLERANCE
    ? undefined
    : [key, `must add up to 1, but add up to ${brief(sum)}`]
}

function isSubGenerator(rates: readonly (readonly number[])[], size: number): Complaint | undefined {
  if (rates.length !== size || rates.some((row) => row.length !== size)) {
    return ['rates', `must be ${size} rows of ${size}, to match prob`]
  }
  const exits = exitRates(rates)
  const rounding = rates.map((row, i) => -1e-12 * row[i])
  for (const [i, row] of rates.entries()) {
    const j = row.findIndex((rate, j) => (j === i ? rate >= 0 : rate < 0))
    if (j >= 0)
      return [
        `rates.${i}.${j}`,
        `expected ${j === i ? 'a negative rate on' : 'a rate of at least 0 off'} the diagonal, found ${row[j]}`,
      ]
    if (exits[i] < -rounding[i])
      return [`rates.${i}`, `a row may add up to at most 0, but this one adds up to ${brief(-exits[i])}`]
  }
  const trapped = reachable(
    exits.map((exit, i) => exit > rounding[i]),
    (to, from) => rates[from][to] > 0,
  ).indexOf(false)
  return trapped < 0
    ? undefined
    : [`rates.${trapped}`, 'no exit can be reached from this phase, so the claim would be infinite']
}

const plainLaws = {
  exponential: checked(
    mapping({ law: literal('exponential') }, { rate: positive, mean: positive, scale: positive, ...above }),
    exactlyOne('rate', 'mean', 'scale'),
  ),
  gamma: checked(
    mapping({ law: literal('gamma'), shape: gammaShape }, { rate: positive, scale: positive, ...above }),
    exactlyOne('rate', 'scale'),
  ),
  weibull: law('weibull', { shape: positive, scale: positive }),
  lognormal: law('lognormal', { meanlog: real, sdlog: positive }),
  pareto: law('pareto', { shape: positive, scale: positive }),
  burr: checked(
    mapping(
      { law: literal('burr'), shape1: positive, shape2: positive },
      { scale: positive, rate: positive, ...above },
    ),
    exactlyOne('scale', 'rate'),
  ),
  inverseGaussian: law('inverseGaussian', { mean: positive, shape: positive }),
  uniform: checked(law('uniform', { min: nonNegative, max: positive }), ({ min, max }) =>
    max > min ? undefined : ['max', `expected a number above min (${min}), found ${max}`],
  ),
  constant: law('constant', { value: positive }),
  phaseType: checked(
    law('phaseType', {
      prob: listOf(nonNegative, LAW_LIMITS.phases),
      rates: listOf(listOf(real, LAW_LIMITS.phases), LAW_LIMITS.phases),
    }),
    ({ prob, rates }) => addsUpToOne('prob', prob) ?? isSubGenerator(rates, prob.length),
  ),
  empirical: checked(law('empirical', { values: listOf(nonNegative, LAW_LIMITS.values) }), ({ values }) =>
    values.some((value) => value > 0) ? undefined : ['values', 'at least one claim must be above 0'],
  ),
}

export interface MixtureSpec {
  readonly law: 'mixture'
  readonly weights: readonly number[]
  readonly components: readonly LawSpec[]
  readonly above?: number | undefined
}

export type LawSpec = t.TypeOf<(typeof plainLaws)[keyof typeof plainLaws]> | MixtureSpec

/** Laws nest, so a schema defines them once and refers to that. */
const REFERENCE = { allOf: [{ $ref: '#/definitions/law' }] }

export const LawSpec: Codec<LawSpec> = codec(
  'a law',
  (value, context) => {
    if (!isMapping(value) || typeof value.law !== 'string') {
      return refuse(
        'a mapping with a law and its parameters, such as {law: exponential, mean: 1}',
        value,
        context,
      )
    }
    if (context.filter(({ key }) => key === 'components').length > LAW_LIMITS.nesting) {
      return t.failure(value, context, `mixtures may nest at most ${LAW_LIMITS.nesting} deep`)
    }
    if (!Object.hasOwn(laws, value.law)) {
      return t.failure(
        value,
        t.appendContext(context, 'law', LawSpec),
        unknownName('law', value.law, Object.keys(laws)),
      )
    }
    return laws[value.law as LawSpec['law']].validate(value, context) as t.Validation<LawSpec>
  },
  REFERENCE,
)

export const laws = {
  ...plainLaws,
  mixture: checked(
    law('mixture', {
      weights: listOf(nonNegative, LAW_LIMITS.components),
      components: listOf(LawSpec, LAW_LIMITS.components),
    }),
    ({ weights, components }) =>
      weights.length === components.length
        ? addsUpToOne('weights', weights)
        : [
            'weights',
            `expected one for each of the ${components.length} components, found ${weights.length}`,
          ],
  ),
}
