/**
 * The Boolean model: a grain, which is a ball of random radius at most r, around each point.
 *
 * The origin's cluster W is decided by the points in (W ∪ {0}) ⊕ B_r. Bordenave and Torrisi's Lemma 6 as printed
 * has W ⊕ B_r, which is empty where the origin is uncovered and so misses every grain that could cover it.
 */
import { type Law, tail } from '../laws/law.js'
import { integrate } from '../numerics/quadrature.js'
import { exception } from '../failure.js'
import type { Point, Points, PoissonFunctional } from './functional.js'
import { type Ball, origin, squaredDistance, unitBallVolume } from './region.js'

/** The intensity × the volume of a grain at which equal grains percolate, by dimension. Both are from simulations. */
const CRITICAL_DENSITY: Readonly<Record<number, number>> = { 2: 1.128087, 3: 0.341889 }

export function meanGrainVolume(dimension: number, radius: Law): number {
  const knots = [...new Set([0, ...radius.breaks, radius.max])].sort((a, b) => a - b)
  return (
    unitBallVolume(dimension) * integrate((x) => dimension * x ** (dimension - 1) * tail(radius, x), knots)
  )
}

/** The percolation threshold of equal grains of the same mean volume. A spread of radii raises the true one. */
export const criticalIntensity = (dimension: number, radius: Law): number =>
  CRITICAL_DENSITY[dimension] / meanGrainVolume(dimension, radius)

function grains(dimension: number, radius: Law): Omit<PoissonFunctional<number>, 'evaluate'> {
  const [sampler, drawn] = [radius.sampler(0), new Float64Array(1)]
  return {
    dimension,
    mark: (random) => {
      sampler(random, drawn)
      return drawn[0]
    },
  }
}

const coversOrigin = ({ distance, mark }: Point<number>): boolean => distance <= mark

export function covered(dimension: number, radius: Law): PoissonFunctional<number> {
  const stoppingSet = [{ centre: origin(dimension), radius: radius.max }]
  return {
    ...grains(dimension, radius),
    evaluate: (points) => ({ value: Number(points.within(stoppingSet[0]).some(coversOrigin)), stoppingSet }),
  }
}

export interface Search {
  /** The search ends once it has this many grains, which settle an event. */
  readonly enough: number
  /** A larger cluster is an error. */
  readonly limit: number
}

/** Searches breadth first from `start`, the ball of the largest radius around the origin. */
export function cluster(
  points: Points<number>,
  start: Ball,
  { enough, limit }: Search,
): { readonly members: readonly Point<number>[]; readonly stoppingSet: readonly Ball[] } {
  const members = points.within(start).filter(coversOrigin)
  const stoppingSet = [start]
  if (members.length === 0) return { members, stoppingSet }
  const seen = new Set(members)
  for (let i = 0; i < members.length && members.length < enough; i++) {
    const { position, mark } = members[i]
    const around = { centre: position, radius: mark + start.radius }
    stoppingSet.push(around)
    for (const other of points.within(around)) {
      if (seen.has(other) || squaredDistance(position, other.position) > (mark + other.mark) ** 2) continue
      seen.add(other)
      members.push(other)
    }
    if (members.length > limit) {
      throw exception(
        'method',
        `a cluster outgrew the limit of ${limit} grains, and cutting it short would bias the result. Raise clusterLimit, or take an intensity further below the percolation threshold`,
      )
    }
  }
  return { members, stoppingSet }
}

/** The number of grains in the origin's cluster, or some number from `enough` up. */
export function clusterSize(dimension: number, radius: Law, search: Search): PoissonFunctional<number> {
  const start = { centre: origin(dimension), radius: radius.max }
  return {
    ...grains(dimension, radius),
    evaluate: (points) => {
      const { members, stoppingSet } = cluster(points, start, search)
      return { value: members.length, stoppingSet }
    },
  }
}
