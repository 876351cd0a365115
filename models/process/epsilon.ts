import { buildModel, type Model } from '../model.js'
import type { PremiumSpec } from '../parts/premium.js'

/** x ↦ b(εx). */
function stretched(spec: PremiumSpec, epsilon: number): PremiumSpec {
  if (typeof spec === 'function') return (reserve) => spec(epsilon * reserve)
  if (typeof spec === 'number' || 'loading' in spec) return spec
  if ('rate' in spec) return { ...spec, interest: spec.interest && spec.interest * epsilon }
  if ('bands' in spec) return { bands: spec.bands.map((band) => ({ ...band, from: band.from / epsilon })) }
  return { curve: spec.curve.map((knot) => ({ ...knot, reserve: knot.reserve / epsilon })) }
}

/** Ganesh, Macci and Torrisi's scaled model. In units of ε its claims are as they were, and all else is 1/ε times as far. */
export function inSmallClaims({ spec, warnings }: Model, epsilon: number): Model {
  const scaled = {
    ...spec,
    premium: stretched(spec.premium, epsilon),
    capital: spec.capital / epsilon,
    horizon: spec.horizon && spec.horizon / epsilon,
  }
  return { ...buildModel(scaled), warnings }
}
