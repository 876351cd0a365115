/** The Laplace exponent of a model whose reserve is a Lévy process, and its derivative by a parameter. */
import type { Model } from './model.js'
import { PARTS } from './parts/list.js'
import type { Tangent } from './tangent.js'
import { sumOfTerms, type Term } from './transforms/term.js'

export const exponentOf = (model: Model): Term =>
  sumOfTerms(Object.values(PARTS).flatMap((part) => part.terms?.(model) ?? []))

/** Undefined where a part has no derivative. */
export function exponentTangent(model: Model, tangent: Tangent): Term | undefined {
  const terms = Object.values(PARTS).map((part) =>
    part.tangentTerms ? part.tangentTerms(model, tangent) : [],
  )
  return terms.every((some) => some !== undefined) ? sumOfTerms(terms.flat()) : undefined
}
