/**
 * A test of a declared stopping set: with the points inside it kept and all others drawn afresh, the value and
 * the set must stay as they are. It can show that a set is wrong, and never that it is right.
 */
import { toFailure } from '../../models/failure.js'
import { byDistance, type Evaluation, type Point, type Points } from '../../models/geometry/functional.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { poissonProcess, widen } from '../../models/geometry/process.js'
import { contains, reach, type Region, root, volume } from '../../models/geometry/region.js'
import type { Random } from '../../models/random/stream.js'
import { brief } from '../../models/wording.js'

/** The fresh points come at these multiples of the intensity, so that a gap shows by a gain or by a loss. */
const CROWDING = [1, 4, 0.25]
const ROUNDING = 1e-8

function spliced(inner: Points, outer: Points, stoppingSet: readonly Region[], model: SpatialModel): Points {
  const { dimension } = model.functional
  const isInside = ({ position }: Point): boolean => stoppingSet.some((region) => contains(region, position))
  let sorted: readonly Point[] = []
  const points: Points = {
    within: (region) =>
      [
        ...inner.within(region).filter(isInside),
        ...outer.within(region).filter((point) => !isInside(point)),
      ].sort(byDistance),
    nearest: (rank) => {
      if (sorted.length <= rank)
        sorted = widen(points, rank, dimension, root((rank + 1) / model.intensity, dimension))
      return sorted[rank]
    },
  }
  return points
}

const differ = (a: number, b: number): boolean =>
  Math.abs(a - b) > ROUNDING * Math.max(Math.abs(a), Math.abs(b))

function changeBetween(before: Evaluation, after: Evaluation): string | undefined {
  if (differ(before.value, after.value))
    return `changed the value from ${brief(before.value)} to ${brief(after.value)}`
  const total = ({ stoppingSet }: Evaluation, size: (region: Region) => number): number =>
    stoppingSet.reduce((sum, region) => sum + size(region), 0)
  const hasMoved = [volume, reach].some((size) => differ(total(before, size), total(after, size)))
  return hasMoved ? 'changed the set itself' : undefined
}

/** Each call of the result tries one path, and says what went wrong on it. */
export function stoppingSetTrial(model: SpatialModel): (random: Random) => string | undefined {
  const { functional, intensity } = model
  const start = poissonProcess(functional, intensity)
  const others = CROWDING.map((factor) => poissonProcess(functional, factor * intensity))
  return (random) => {
    const points = start(random)
    const before = functional.evaluate(points)
    const again = changeBetween(before, functional.evaluate(points))
    if (again) return `the functional depends on more than the points: a second evaluation ${again}`
    for (const other of others) {
      let change: string | undefined
      try {
        const mixed = spliced(points, other(random), before.stoppingSet, model)
        change = changeBetween(before, functional.evaluate(mixed))
      } catch (error) {
        change = `made the functional fail (${toFailure(error).message})`
      }
      if (change) return `the stopping set is wrongly declared: changing the points outside it ${change}`
    }
    return undefined
  }
}
