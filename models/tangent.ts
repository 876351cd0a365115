/** A parameter as a direction: how fast each part of the model moves when the parameter does. */
import { has } from './capabilities.js'
import { type LawTangent, lawTangent } from './laws/tangent.js'
import type { Levy } from './levy/measure.js'
import { hasNoise, type Model } from './model.js'
import { moved, type Parameter } from './parameters.js'

export interface Tangent {
  readonly claimRate: number
  readonly premium: number
  readonly capital: number
  readonly horizon: number
  readonly volatility: number
  readonly claims?: LawTangent
  readonly levy?: Partial<Levy>
}

/** The model a little to either side of a parameter's value, `span` apart. */
export interface Neighbours {
  readonly below: Model
  readonly above: Model
  readonly span: number
}

/** Near the cube root of the rounding error, which is best for a central difference. */
const RELATIVE_STEP = 2 ** -18

const STILL: Tangent = { claimRate: 0, premium: 0, capital: 0, horizon: 0, volatility: 0 }

/** The distance over which a parameter makes a difference: to the nearer end of its range. */
export function reachOf(model: Model, { value, low, high, isRelative, scale }: Parameter): number {
  if (isRelative) return Math.abs(value)
  const distances = [value - low, high - value].filter((distance) => distance > 0 && distance < Infinity)
  return distances.length > 0 ? Math.min(...distances) : (scale?.(model) ?? 1)
}

/** A tiny capital, or premium under a horizon, changes ψ over no shorter a distance than one of 0 does. */
export const leastReach = (model: Model, parameter: Parameter): number =>
  parameter.isSmoothAtZero && !hasNoise(model) ? reachOf(model, { ...parameter, value: parameter.low }) : 0

export function neighbours(model: Model, parameter: Parameter): Neighbours {
  const { path, value, high, closed } = parameter
  // A retained share above 1 would push claims into the layer, which no real change of the share does.
  // A horizon may end with a year or a season, and its slope is then that from below.
  const top =
    closed === high ? high : parameter.part === 'horizon' && !has(model, 'noCalendar') ? value : Infinity
  const at = (step: number): Neighbours => ({
    below: moved(model, path, value - step),
    above: moved(model, path, Math.min(top, value + step)),
    span: Math.min(top, value + step) - (value - step),
  })
  const step = RELATIVE_STEP * Math.max(reachOf(model, parameter), leastReach(model, parameter))
  const first = at(step)
  // Close to an infinite mean, the law changes far faster than its parameter.
  const change = Math.abs(Math.log(first.above.claims.mean / first.below.claims.mean))
  const isSteep = Number.isFinite(model.claims.mean) && change > 32 * RELATIVE_STEP
  return isSteep ? at(step * Math.max(1e-4, (8 * RELATIVE_STEP) / change)) : first
}

/** How a model that is made from another moves, read off its neighbours. */
export function tangentBetween(centre: Model, { below, above, span }: Neighbours): Tangent {
  const slope = (read: (at: Model) => number): number => (read(above) - read(below)) / span || 0
  return {
    claimRate: slope(({ claimRate }) => claimRate),
    premium: slope(({ premium }) => premium),
    capital: slope(({ capital }) => capital),
    horizon: slope(({ horizon }) => horizon),
    volatility: slope(({ dynamics }) => dynamics.volatility),
    ...(below.claims !== above.claims && {
      claims: lawTangent(centre.claims, below.claims, above.claims, span),
    }),
  }
}

export function tangent(model: Model, parameter: Parameter): Tangent {
  if (model.origin) return tangentBetween(model, neighbours(model, parameter))
  if (parameter.within) {
    const own = tangent(parameter.within.line, parameter.within.own)
    if (!own.claims && own.claimRate === 0) return own
    const { below, above, span } = neighbours(model, parameter)
    return { ...own, claims: lawTangent(model.claims, below.claims, above.claims, span) }
  }
  const isCover = parameter.role === 'cover'
  if (parameter.part !== 'claims' && parameter.part !== 'policy' && !isCover)
    return { ...STILL, ...parameter.tangent }
  const { below, above, span } = neighbours(model, parameter)
  const premium = isCover ? (below.treaty.cost - above.treaty.cost) / span : 0
  return { ...STILL, premium, claims: lawTangent(model.claims, below.claims, above.claims, span) }
}
