/**
 * ψ does not depend on the units of time or of money. Differentiating that by the unit gives
 *
 *   λ∂_λ + c∂_c + δ∂_δ + (σ/2)∂_σ = t∂_t + d∂_d   and   u∂_u + c∂_c + σ∂_σ + s∂_s = 0,
 *
 * applied to ψ, with δ the interest, t the horizon, d the settlement's time scale and s the claims' scale.
 */
import { isMapping } from '../../models/codecs/combinators.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { buildModel, grossPremium, type Model } from '../../models/model.js'
import { valueAt } from '../../models/paths.js'
import { type Check, termOf } from './check.js'
import { bestSimulation, type ByMethod, renamed } from './probes.js'
import { rescaled } from './rescale.js'

type Rescale = (spec: ModelSpec, factor: number) => ModelSpec

const UNITS: Readonly<Record<string, Rescale>> = {
  'time scaling': (spec, factor) => rescaled(spec, 1, factor),
  'money scaling': (spec, factor) => rescaled(spec, factor, 1),
}

/** A power of two, so that a reserve which lands exactly on 0 still does. */
const FACTOR = 16
const NUDGE = 1e-5

/** The paths of all numbers. One observed value above 0 stands for the whole list. */
function pathsIn(data: unknown, path: string): string[] {
  if (typeof data === 'number') return [path]
  if (Array.isArray(data) && path.endsWith('.values')) return [`${path}.${data.findIndex((x) => x > 0)}`]
  return isMapping(data) || Array.isArray(data)
    ? Object.entries(data).flatMap(([key, entry]) => pathsIn(entry, path ? `${path}.${key}` : key))
    : []
}

/** A treaty's price and a function have no parameter that would scale them. */
const isSpelledOut = ({ spec }: Model): boolean =>
  !spec.reinsurance && Object.values(spec).every((entry) => typeof entry !== 'function')

/** The identity among derivatives, if the gradient has every number that the unit moves. */
function differential(identity: string, model: Model, gradient: ByMethod): Check[] {
  const { premium } = model.spec
  const spec =
    isMapping(premium) && 'loading' in premium ? { ...model.spec, premium: grossPremium(model) } : model.spec
  const [below, above] = [1 - NUDGE, 1 + NUDGE].map((factor) => UNITS[identity](spec, factor))
  const terms = pathsIn(above, '')
    .map((path) => ({
      path,
      weight: (Number(valueAt(above, path)) - Number(valueAt(below, path))) / (2 * NUDGE),
    }))
    .filter(({ weight }) => weight !== 0)
    .map(({ path, weight }) =>
      termOf(
        gradient,
        1 + gradient.derivatives.findIndex(({ parameter }) => parameter.path === path),
        weight,
      ),
    )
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
  return Object.entries(UNITS).flatMap(([identity, rescale]) => {
    const other = bestSimulation(buildModel(rescale(model.spec, FACTOR)), [])
    const inOtherUnits = (probe: ByMethod): Check => ({
      identity,
      subject: `ψ: ${probe.method} in other units against ${psi.method}`,
      found: [termOf(renamed(identity, probe))],
      expected: [termOf(psi)],
    })
    return [
      ...(other ? [inOtherUnits(other)] : []),
      ...(isSpelledOut(model)
        ? gradients.flatMap((gradient) => differential(identity, model, gradient))
        : []),
    ]
  })
}
