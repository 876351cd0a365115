/** How a virtual point is drawn from a stopping set, and a phantom from the points in one. */
import { type Point, pointAt, type Points, type PoissonFunctional } from '../../models/geometry/functional.js'
import {
  contains,
  isBall,
  type Position,
  type Region,
  uniformIn,
  volume,
} from '../../models/geometry/region.js'
import type { Random } from '../../models/random/stream.js'

/** The points of a path that lie in a stopping set, each once. */
export function pointsIn(points: Points, stoppingSet: readonly Region[]): readonly Point[] {
  if (stoppingSet.length === 1) return points.within(stoppingSet[0])
  const found = new Set<Point>()
  for (const region of stoppingSet) for (const point of points.within(region)) found.add(point)
  return [...found]
}

const totalVolume = (regions: readonly Region[]): number =>
  regions.reduce((sum, region) => sum + volume(region), 0)

/** Picks a region by its volume, and a uniform position in it. The volume of their union is never needed. */
export function drawVirtual(
  functional: PoissonFunctional,
  regions: readonly Region[],
  random: Random,
): Point | undefined {
  let rest = random.uniform() * totalVolume(regions)
  if (rest === 0) return undefined
  const region = regions.find((candidate) => (rest -= volume(candidate)) < 0) ?? regions[regions.length - 1]
  return pointAt(uniformIn(region, random), functional.mark?.(random))
}

/** The density of `drawVirtual` at a point. */
export function virtualDensity(regions: readonly Region[], { position }: Point): number {
  const layers = regions.reduce((sum, region) => sum + Number(contains(region, position)), 0)
  return layers === 0 ? 0 : layers / totalVolume(regions)
}

const isSamePosition = (a: Position, b: Position): boolean => a.every((x, i) => x === b[i])

const isSame = (a: Region, b: Region): boolean =>
  isBall(a)
    ? isBall(b) && a.radius === b.radius && isSamePosition(a.centre, b.centre)
    : !isBall(b) && isSamePosition(a.low, b.low) && isSamePosition(a.high, b.high)

/** Gives equal regions one identity, so that a union of stopping sets holds each of them once. */
export function interning(): (region: Region) => Region {
  const known = new Map<number, Region[]>()
  return (region) => {
    const key = isBall(region) ? region.centre[0] + region.radius : region.low[0] + region.high[0]
    const alike = known.get(key) ?? []
    const same = alike.find((other) => isSame(region, other))
    if (!same) known.set(key, [...alike, region])
    return same ?? region
  }
}
