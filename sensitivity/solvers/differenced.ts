import type { Model } from '../../models/model.js'
import { neighbours } from '../../models/tangent.js'
import type { Derivative } from '../core/question.js'

/** A first derivative of a formula for ψ, by a central difference of its logarithm. The elasticity is good to about 1e-8. */
export function differenceOf(
  logRuin: (model: Model) => number,
  model: Model,
  { parameter }: Derivative,
): number {
  const { below, above, span } = neighbours(model, parameter)
  const psi = Math.exp(logRuin(model))
  return psi === 0 ? 0 : (psi * (logRuin(above) - logRuin(below))) / span
}
