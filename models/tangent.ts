/** A parameter as a direction: how fast each part of the model moves when the parameter does. */
import { type LawTangent, lawTangent } from './laws/tangent.js'
import { expectedClaims, type Model } from './model.js'
import { moved, type Parameter } from './parameters.js'

export interface Tangent {
  readonly claimRate: number
  readonly premium: number
  readonly capital: number
  readonly horizon: number
  readonly claims?: LawTangent
}

/** The model a little to either side of a parameter's value, `span` apart. */
export interface Neighbours {
  readonly below: Model
  readonly above: Model
  readonly span: number
}

/** Near the cube root of the rounding error, which is best for a central difference. */
const RELATIVE_STEP = 2 ** -18

const STILL: Tangent = { claimRate: 0, premium: 0, capital: 0, horizon: 0 }

/** The distance over which a parameter makes a difference: to the nearer end of its range. */
export function reachOf(model: Model, { path, value, low, high }: Parameter): number {
  const distances = [value - low, high - value].filter((distance) => distance > 0 && distance < Infinity)
  if (path.includes('.rates.')) return Math.abs(value)
  if (distances.length > 0) return Math.min(...distances)
  if (path === 'claimRate') return model.premium / model.claims.mean
  return path === 'capital' ? model.claims.mean : 1
}

export function neighbours(model: Model, parameter: Parameter): Neighbours {
  const { path, value } = parameter
  const at = (step: number): Neighbours => ({
    below: moved(model, path, value - step),
    above: moved(model, path, value + step),
    span: value + step - (value - step),
  })
  const step = RELATIVE_STEP * reachOf(model, parameter)
  const first = at(step)
  // Close to an infinite mean, the law changes far faster than its parameter.
  const change = Math.abs(Math.log(first.above.claims.mean / first.below.claims.mean))
  const isSteep = Number.isFinite(model.claims.mean) && change > 32 * RELATIVE_STEP
  return isSteep ? at(step * Math.max(1e-4, (8 * RELATIVE_STEP) / change)) : first
}

export function tangent(model: Model, parameter: Parameter): Tangent {
  const { path } = parameter
  if (path === 'premium.loading') return { ...STILL, premium: expectedClaims(model) }
  if (!path.startsWith('claims.')) return { ...STILL, [path]: 1 }
  const { below, above, span } = neighbours(model, parameter)
  return { ...STILL, claims: lawTangent(model.claims, below.claims, above.claims, span) }
}
