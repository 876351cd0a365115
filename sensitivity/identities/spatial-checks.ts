/** Every check that applies to a functional of a Poisson process in space. */
import * as E from 'fp-ts/lib/Either.js'
import { parseGeometry } from '../../models/geometry/build.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { buildLaw, scaledLaw } from '../../models/laws/build.js'
import { meanGrainVolume } from '../../models/geometry/boolean.js'
import { eventOf, type GeometrySpec } from '../../models/geometry/spec.js'
import { fallingFactorial } from '../../models/numerics/combinatorics.js'
import { logGamma } from '../../models/numerics/special.js'
import { chooseSpatial, jobFor, SPATIAL_METHOD_NAMES } from '../spatial/methods.js'
import { agreement, type Check, compared, rounded, type Run } from './check.js'

/*
 * Closed forms for geometric models. The origin is uncovered with chance e^{−λ E|grain|}. The typical Voronoi cell
 * has mean size 1/λ; in the plane, perimeter 4/√λ and 6 vertices; in space, surface (256π/3)^⅓ Γ(5/3) λ^−⅔ and
 * 96π²/35 vertices (Meijering).
 */
/** The mean is factor × λ^power. */
function powerLaw({ functional, dimension }: GeometrySpec): readonly [factor: number, power: number] {
  if (functional === 'perimeter') return [4, -1 / 2]
  if (functional === 'surface') return [Math.cbrt((256 * Math.PI) / 3) * Math.exp(logGamma(5 / 3)), -2 / 3]
  if (functional === 'vertices') return [dimension === 2 ? 6 : (96 * Math.PI ** 2) / 35, 0]
  return [1, -1]
}

/** The mean's derivative of each order by the intensity, where there is a formula. */
export function spatialFormula({ spec, intensity }: SpatialModel): ((order: number) => number) | undefined {
  if (!spec || eventOf(spec) || spec.functional === 'clusterSize') return undefined
  if (spec.radius) {
    const grain = meanGrainVolume(spec.dimension, buildLaw(spec.radius, 'radius'))
    return (order) =>
      order === 0 ? -Math.expm1(-intensity * grain) : -((-grain) ** order) * Math.exp(-intensity * grain)
  }
  const [factor, power] = powerLaw(spec)
  return (order) => factor * fallingFactorial(power, order) * intensity ** (power - order)
}

const STRETCH = 4

const slopesOf = ({ intensity }: SpatialModel, orders: readonly number[]): Run['derivatives'] =>
  orders.map((order) => ({ parameter: { path: 'intensity', value: intensity }, order, scale: intensity }))

function runBy(name: string, model: SpatialModel, orders: readonly number[]): Run[] {
  const choice = chooseSpatial(name, model, orders)
  if (E.isLeft(choice)) return []
  const { method } = choice.right
  const job = jobFor(choice.right, '')
  return [{ method, name: `${method} ${orders.join()}`, job, derivatives: slopesOf(model, orders) }]
}

function byFormula(model: SpatialModel, orders: readonly number[]): Run | undefined {
  const formula = spatialFormula(model)
  return (
    formula && {
      method: 'the formula',
      name: `formula ${orders.join()}`,
      derivatives: slopesOf(model, orders),
      compute: () => [0, ...orders].map(formula).map(rounded),
    }
  )
}

/** Larger grains, and fewer in proportion, make the same picture. */
function inOtherUnits({ spec }: SpatialModel, mean: Run): Check[] {
  if (!spec?.radius) return []
  const intensity = spec.intensity / STRETCH ** spec.dimension
  const other = parseGeometry({ ...spec, intensity, radius: scaledLaw(spec.radius, STRETCH) })
  const [run] = (E.isRight(other) ? runBy('auto', other.right, []) : []) as (Run | undefined)[]
  if (!run) return []
  return compared(
    'space scaling',
    { ...run, name: 'stretched', method: `${run.method} in other units` },
    mean,
    'f',
  )
}

export const spatialChecks = (model: SpatialModel): Check[] =>
  [[], [1], [2]].flatMap((orders) => {
    const [usual] = runBy('auto', model, orders) as (Run | undefined)[]
    if (!usual) return []
    // `crude` differentiates as `asmussen-rubinstein` does, and every method has the same mean.
    const names = SPATIAL_METHOD_NAMES.filter(
      (name) => orders.length > 0 && name !== 'crude' && name !== usual.method,
    )
    const runs = [usual, ...names.flatMap((name) => runBy(name, model, orders))]
    const reference = byFormula(model, orders) ?? usual
    return [
      ...agreement(runs, reference, 'f'),
      ...(orders.length === 0 ? inOtherUnits(model, reference) : []),
    ]
  })
