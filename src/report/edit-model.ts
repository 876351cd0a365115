/** Changes to a model that are more than one number. As with `withParameter`, prices stay fixed in money. */
import { decode } from '../../models/codecs/combinators.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { atTreatyCost, findParameter, withParameter } from '../../models/parameters.js'
import { replaceAt } from '../../models/paths.js'

export function withEntry(model: Model, path: string, value: unknown): Model {
  // Setting a parameter to what it is turns loadings into money.
  const priced = orThrow(withParameter('capital', orThrow(findParameter(model, 'capital')).value)(model))
  return atTreatyCost(orThrow(decode(ModelSpec)(replaceAt(priced.spec, path, value))), model.treaty.cost)
}

/** The power of the unit in which each key of a law is measured. The others are pure numbers. */
const DIMENSION: Readonly<Record<string, number>> = {
  mean: 1,
  scale: 1,
  min: 1,
  max: 1,
  value: 1,
  values: 1,
  above: 1,
  rate: -1,
  rates: -1,
}

const times = (entry: unknown, factor: number): unknown =>
  Array.isArray(entry)
    ? entry.map((item) => times(item, factor))
    : typeof entry === 'number'
      ? entry * factor
      : entry

/** The law of `factor` × Z. */
export function scaled(law: LawSpec, factor: number): LawSpec {
  const entries = Object.entries(law).map(([key, entry]) => [
    key,
    times(entry, factor ** (DIMENSION[key] ?? 0)),
  ])
  return {
    ...Object.fromEntries(entries),
    ...(law.law === 'lognormal' && { meanlog: law.meanlog + Math.log(factor) }),
    ...(law.law === 'inverseGaussian' && { shape: law.shape * factor }),
    ...(law.law === 'mixture' && { components: law.components.map((part) => scaled(part, factor)) }),
  } as LawSpec
}

export interface Part {
  readonly law: LawSpec
  readonly path: string
  /** Its share of the claims. Undefined within a mixture that has a threshold. */
  readonly share: number | undefined
}

/** The laws that a law is mixed from. */
export const partsOf = (law: LawSpec, path: string): Part[] =>
  law.law === 'mixture'
    ? law.components
        .flatMap((part, i) => (law.weights[i] > 0 ? [{ part, i }] : []))
        .flatMap(({ part, i }) =>
          partsOf(part, `${path}.components.${i}`).map((inner) => ({
            ...inner,
            share: law.above === undefined ? inner.share && inner.share * law.weights[i] : undefined,
          })),
        )
    : [{ law, path, share: 1 }]
