/** A family of laws as a model file gives it. Parameter names are those of R and actuar. */
import {
  anyOf,
  type Codec,
  codec,
  isMapping,
  positive,
  type Complaint,
  type Fields,
  literal,
  type Mapping,
  mapping,
  nonNegative,
} from '../codecs/combinators.js'
import { type Listed, parameter } from '../parameter.js'
import { PURE } from '../units.js'
import { brief } from '../wording.js'
import type { Law } from './law.js'

export const LAW_LIMITS = { phases: 100, components: 100, values: 10_000_000, nesting: 8 } as const

export interface Family<Spec> {
  readonly codec: Codec<Spec>
  /** Its name in a sentence, where that is not the name in the file. */
  readonly title?: string
  readonly hasAtoms?: boolean
  build(spec: NoInfer<Spec>, components: readonly Law[]): Law
  /** Its own numbers, by their paths within the law, which is taken to be one of money. */
  entries(spec: NoInfer<Spec>): Listed[]
}

/** Infers the type of the spec from the codec. */
export const family = <Spec>(definition: Family<Spec>): Family<Spec> => definition

/** The mapping of a law. Every law takes `above`. */
export const lawOf = <N extends string, R extends Fields, O extends Fields>(
  name: N,
  required: R,
  optional: O,
): Codec<Mapping<R & { law: Codec<N> }, O & { above: Codec<number> }>> =>
  mapping({ law: literal(name), ...required }, { ...optional, above: nonNegative })

/**
 * The codec of a family that also takes its mean and its coefficient of variation, in place of its usual parameters.
 * Its type stays that of the usual ones, which programs rely on, so ask `momentsIn` first.
 */
export function orByMoments<Spec extends { readonly law: string }>(
  usual: Codec<Spec>,
  name: Spec['law'],
  cv: Codec<number>,
): Codec<Spec> {
  const byMoments = lawOf(name, { mean: positive, cv }, {}) as unknown as Codec<Spec>
  return codec<Spec>(
    usual.name,
    (value, context) =>
      (isMapping(value) && (value.mean ?? value.cv ?? undefined) !== undefined ? byMoments : usual).validate(
        value,
        context,
      ),
    anyOf([usual, byMoments]),
  )
}

export const momentsIn = (spec: object): ByMoments<string> | undefined =>
  'cv' in spec ? (spec as ByMoments<string>) : undefined

export interface ByMoments<Name> {
  readonly law: Name
  readonly mean: number
  readonly cv: number
  readonly above?: number | undefined
}

/** Parameters above 0, each with its power of money. */
export const withPowers =
  (powers: Readonly<Record<string, number>>) =>
  (spec: object): Listed[] =>
    Object.entries(spec).flatMap(([key, value]) =>
      key in powers && typeof value === 'number'
        ? [parameter(key, value, { money: powers[key], time: 0 })]
        : [],
    )

/** A share of 0 or 1 fixes the law's structure, so it is no parameter. */
export const shares = (key: string, values: readonly number[]): Listed[] =>
  values.filter((share) => share > 0).length < 2
    ? []
    : values.flatMap((share, i) =>
        share > 0 ? [parameter(`${key}.${i}`, share, PURE, { high: 1, role: 'share' })] : [],
      )

/** Shares typed to six decimals, such as thirds, still count as adding up to 1. */
const SUM_TOLERANCE = 1e-5

export function addsUpToOne(key: string, shares: readonly number[]): Complaint | undefined {
  const sum = shares.reduce((a, b) => a + b, 0)
  return Math.abs(sum - 1) <= SUM_TOLERANCE
    ? undefined
    : [key, `must add up to 1, but add up to ${brief(sum)}`]
}
