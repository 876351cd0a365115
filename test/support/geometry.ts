import { orThrow } from '../../models/failure.js'
import { parseGeometry } from '../../models/geometry/build.js'
import { customModel } from '../../models/geometry/custom.js'
import { byDistance, pointAt } from '../../models/geometry/functional.js'
import { contains } from '../../models/geometry/region.js'
import { chooseSpatial } from '../../sensitivity/spatial/methods.js'
import { readingOf } from './statistics.js'

export const DISCS = { geometry: 'boolean', dimension: 2, radius: { law: 'constant', value: 0.5 } }
export const DISC_AREA = Math.PI / 4
export const COVERED = { ...DISCS, intensity: 0.4, functional: 'covered' }
export const AREA = { geometry: 'voronoi', dimension: 2, intensity: 2, functional: 'area' }

export const geometric = (spec) => orThrow(parseGeometry(spec))
export const custom = (functional, intensity = 1) => orThrow(customModel(functional, intensity))

/** min(1, X₁) on the half-line, whose stopping set grows when a point is removed. */
export const FIRST_POINT = {
  dimension: 1,
  evaluate: (points) => {
    const value = points.within({ low: [0], high: [1] })[0]?.position[0] ?? 1
    return { value, stoppingSet: [{ low: [0], high: [value] }] }
  },
}

/** f and its derivatives, each as { value, standardError }. */
export function spatialAnswers(method, model, orders, paths) {
  const { estimator } = orThrow(chooseSpatial(method, model, orders))
  const { values, standardErrors } = readingOf(estimator, paths, `${method} ${model.quantity}`)
  return values.map((value, i) => ({ value, standardError: standardErrors[i] }))
}

/** A given configuration, as a functional sees one. */
export function listed(positions, marks = []) {
  const all = positions.map((position, i) => pointAt(position, marks[i])).sort(byDistance)
  return {
    within: (region) => all.filter(({ position }) => contains(region, position)),
    nearest: (rank) =>
      all[rank] ??
      pointAt(
        positions[0].map(() => 1e9),
        0,
      ),
  }
}
