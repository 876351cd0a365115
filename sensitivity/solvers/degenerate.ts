/** Models whose ψ has a closed form whatever the claim law: certain ruin, no claims, and no capital. */
import { isClassical } from '../../models/capabilities.js'
import { tail } from '../../models/laws/law.js'
import { layerMean } from '../../models/laws/layer.js'
import { hasHorizon, isRuinCertain, isRuinImpossible, lossRatio, type Model } from '../../models/model.js'
import { fallingFactorial } from '../../models/numerics/combinatorics.js'
import { type Derivative, isByClaimRate, isByLossRatio } from '../core/question.js'

export interface Formula {
  value(): number
  has(derivative: Derivative): boolean
  derivative(derivative: Derivative): number
}

/** Where only the lack of capital makes it so, ψ does fall with the capital, at a rate for which there is no formula here. */
const certain = (model: Model): Formula => ({
  value: () => 1,
  has: ({ tangent }) => tangent.capital === 0 || isRuinCertain({ ...model, capital: 1 }),
  derivative: () => 0,
})

/** ∫ P(Z > u + cs) ds up to the horizon: the chance of ruin for each unit of a tiny claim rate. */
const ruinByOneClaim = ({ claims, capital, premium, horizon }: Model): number =>
  layerMean(claims, capital, capital + premium * horizon) / premium

const noClaims = (model: Model): Formula => ({
  value: () => 0,
  has: (derivative) =>
    !isByClaimRate(derivative) || (derivative.order === 1 && ruinByOneClaim(model) < Infinity),
  derivative: (derivative) => (isByClaimRate(derivative) ? ruinByOneClaim(model) : 0),
})

/** ψ(0) = ρ, and cψ′(0) = λ(ρ − 1) P(Z > 0). */
function noCapital(model: Model): Formula {
  const { claimRate, claims, premium } = model
  const ratio = lossRatio(model)
  return {
    value: () => ratio,
    has: (derivative) => derivative.order === 1 || isByLossRatio(derivative),
    derivative: ({ tangent, order }) => {
      const byPremium = ratio * fallingFactorial(-1, order) * (tangent.premium / premium) ** order
      if (order > 1) return byPremium
      const byLaw = tangent.claims?.mean ?? tangent.capital * (ratio - 1) * tail(claims, 0)
      return byPremium + (tangent.claimRate * claims.mean + claimRate * byLaw) / premium
    },
  }
}

const impossible: Formula = {
  value: () => 0,
  has: (derivative) => !isByClaimRate(derivative),
  derivative: () => 0,
}

/** No method is needed for these, and few could run. */
export const isTrivial = (model: Model): boolean => isRuinCertain(model) || isRuinImpossible(model)

export function degenerateFormula(model: Model): Formula | undefined {
  if (isRuinCertain(model)) return certain(model)
  if (isRuinImpossible(model)) return !isClassical(model) ? impossible : noClaims(model)
  return model.capital === 0 && !hasHorizon(model) && isClassical(model) ? noCapital(model) : undefined
}
