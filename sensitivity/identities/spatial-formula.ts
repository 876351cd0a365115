/**
 * Closed forms for geometric models. The origin is uncovered with chance e^{−λ E|grain|}. The typical Voronoi cell
 * has mean size 1/λ; in the plane, perimeter 4/√λ and 6 vertices; in space, surface (256π/3)^⅓ Γ(5/3) λ^−⅔ and
 * 96π²/35 vertices (Meijering).
 */
import { meanGrainVolume } from '../../models/geometry/boolean.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { eventOf, type GeometrySpec } from '../../models/geometry/spec.js'
import { buildLaw } from '../../models/laws/build.js'
import { fallingFactorial } from '../../models/numerics/combinatorics.js'
import { logGamma } from '../../models/numerics/special.js'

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
