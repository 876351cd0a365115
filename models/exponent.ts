/** The Laplace exponent of a model whose reserve is a Lévy process, and its derivative by a parameter. */
import type { Model } from './model.js'
import type { Tangent } from './tangent.js'
import { claimsTangentTerm, claimsTerm } from './transforms/claims.js'
import { brownianTerm, sumOfTerms, type Term } from './transforms/term.js'

const volatilityOf = ({ dynamics }: Model): number => dynamics.volatility

export const exponentOf = (model: Model): Term =>
  sumOfTerms([
    [1, brownianTerm(model.premium, volatilityOf(model) ** 2 / 2)],
    [model.claimRate, claimsTerm(model.claims)],
  ])

/** Undefined where the law of the claims has no derivative. */
export function exponentTangent(model: Model, tangent: Tangent): Term | undefined {
  const ofLaw = tangent.claims ? claimsTangentTerm(model.claims, tangent.claims) : sumOfTerms([])
  return (
    ofLaw &&
    sumOfTerms([
      [1, brownianTerm(tangent.premium, volatilityOf(model) * tangent.volatility)],
      [tangent.claimRate, claimsTerm(model.claims)],
      [model.claimRate, ofLaw],
    ])
  )
}
