/** Changes to a model that are more than one number. As with `withParameter`, prices stay fixed in money. */
import { decode } from '../../models/codecs/combinators.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { atTreatyCost, pricedSpec } from '../../models/parameters.js'
import { replaceAt } from '../../models/paths.js'

export const withEntry = (model: Model, path: string, value: unknown): Model =>
  atTreatyCost(orThrow(decode(ModelSpec)(replaceAt(pricedSpec(model), path, value))), model.treaty.cost)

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
