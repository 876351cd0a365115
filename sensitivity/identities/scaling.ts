/**
 * ψ does not depend on the units of time or of money. Differentiating that by the unit gives
 *
 *   λ∂_λ + c∂_c + δ∂_δ + (σ/2)∂_σ = t∂_t + d∂_d   and   u∂_u + c∂_c + σ∂_σ + s∂_s = 0,
 *
 * applied to ψ, with δ the interest, t the horizon, d the settlement's time scale and s the claims' scale.
 */
import type { Model } from '../../models/model.js'
import { entriesOf, isParameter, rescaled } from '../../models/parameters.js'
import type { Dimension } from '../../models/units.js'
import { type Check, termOf } from './check.js'
import { bestSimulation, type ByMethod, renamed } from './probes.js'

/** A power of two, so that a reserve which lands exactly on 0 still does. */
const FACTOR = 16

/** The identity among derivatives, if the gradient has every number that the unit moves. No parameter scales a treaty's price. */
function differential(identity: string, unit: keyof Dimension, model: Model, gradient: ByMethod): Check[] {
  const entries = entriesOf(model).filter(({ dimension, takes }) => dimension[unit] !== 0 || takes)
  if (model.spec.reinsurance || !entries.every(isParameter)) return []
  const terms = entries
    .map(({ path, value, dimension, isLogarithm }) => {
      const output = 1 + gradient.derivatives.findIndex(({ parameter }) => parameter.path === path)
      return termOf(gradient, output, dimension[unit] * (isLogarithm ? 1 : value))
    })
    .filter(({ weight }) => weight !== 0)
  if (terms.some(({ output }) => output === 0)) return []
  const [first, ...rest] = terms
  return [
    {
      identity,
      subject: `the elasticities by ${gradient.method} cancel`,
      found: rest.map((term) => ({ ...term, weight: -term.weight })),
      expected: [first],
      unit: termOf(gradient),
    },
  ]
}

export function scaling(model: Model, psi: ByMethod, gradients: readonly ByMethod[]): Check[] {
  return (['time', 'money'] as const).flatMap((unit) => {
    const identity = `${unit} scaling`
    const other = bestSimulation(
      unit === 'time' ? rescaled(model, 1, FACTOR) : rescaled(model, FACTOR, 1),
      [],
    )
    const inOtherUnits = (probe: ByMethod): Check => ({
      identity,
      subject: `ψ: ${probe.method} in other units against ${psi.method}`,
      found: [termOf(renamed(identity, probe))],
      expected: [termOf(psi)],
    })
    return [
      ...(other ? [inOtherUnits(other)] : []),
      ...gradients.flatMap((gradient) => differential(identity, unit, model, gradient)),
    ]
  })
}
