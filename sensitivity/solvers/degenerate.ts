/** Models whose ψ has a closed form whatever the claim law: certain ruin, no claims, and no capital. */
import { tail } from '../../models/laws/law.js'
import { hasHorizon, isRuinCertain, isRuinImpossible, lossRatio, type Model } from '../../models/model.js'
import { fallingFactorial } from '../../models/numerics/combinatorics.js'
import { landmarks } from '../../models/numerics/landmarks.js'
import { integrate } from '../../models/numerics/quadrature.js'
import { type Derivative, isByClaimRate, isByLossRatio } from '../question.js'

export interface Formula {
  value(): number
  has(derivative: Derivative): boolean
  derivative(derivative: Derivative): number
}

const certain: Formula = { value: () => 1, has: () => true, derivative: () => 0 }

/** ∫ P(Z > u + cs) ds up to the horizon: the chance of ruin for each unit of a tiny claim rate. */
export function ruinByOneClaim({ claims, capital, premium, horizon }: Model): number {
  const earned = premium * horizon
  const [whole, beyond] = [
    claims.stopLoss(capital),
    earned < Infinity ? claims.stopLoss(capital + earned) : 0,
  ]
  if (earned === Infinity || beyond < 0.999 * whole || whole === 0) return (whole - beyond) / premium
  const span = {
    from: 0,
    to: earned,
    scale: Math.min(earned, claims.mean),
    breaks: claims.breaks.map((x) => x - capital),
  }
  return (
    integrate(
      (x) => tail(claims, capital + x),
      landmarks((x) => claims.logTail(capital + x), span),
    ) / premium
  )
}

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
      if (tangent.premium !== 0)
        return ratio * fallingFactorial(-1, order) * (tangent.premium / premium) ** order
      if (tangent.claimRate !== 0) return order === 1 ? claims.mean / premium : 0
      return (claimRate / premium) * (tangent.claims?.mean ?? (ratio - 1) * tail(claims, 0))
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
  if (isRuinCertain(model)) return certain
  if (isRuinImpossible(model)) return model.dynamics ? impossible : noClaims(model)
  return model.capital === 0 && !hasHorizon(model) && !model.dynamics ? noCapital(model) : undefined
}
