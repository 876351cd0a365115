/** From a geometric model's file to its functional. */
import * as E from 'fp-ts/lib/Either.js'
import { flow } from 'fp-ts/lib/function.js'
import { decode } from '../codecs/combinators.js'
import type { LawSpec } from '../codecs/law-spec.js'
import { badInput, type Failure, orThrow, toFailure } from '../failure.js'
import { buildLaw } from '../laws/build.js'
import type { Law } from '../laws/law.js'
import { clusterSize, covered, criticalIntensity } from './boolean.js'
import type { PoissonFunctional } from './functional.js'
import { atIntensity, type SpatialModel } from './model.js'
import { unitBallVolume } from './region.js'
import { CLUSTER_LIMITS, eventOf, GeometrySpec } from './spec.js'
import { type Measure, typicalCell } from './voronoi.js'

type Parts = Pick<SpatialModel, 'functional' | 'critical' | 'work'>

const STEPS_A_POINT = 16
/** The mean cluster size grows like about this power of the distance to the threshold. */
const DIVERGENCE = -2.4

function boundedRadius(spec: LawSpec): Law {
  const radius = buildLaw(spec, 'radius')
  if (radius.max < Infinity) return radius
  throw badInput(
    `radius: expected a bounded law (constant, uniform, empirical, or a mixture of these), found an unbounded ${spec.law}`,
  )
}

function booleanParts(spec: GeometrySpec, radius: Law): Parts {
  const { dimension, clusterLimit: limit = CLUSTER_LIMITS.usual } = spec
  const query = (intensity: number, reach: number): number =>
    STEPS_A_POINT * (1 + intensity * unitBallVolume(dimension) * reach ** dimension)
  if (spec.functional === 'covered')
    return { functional: covered(dimension, radius), critical: Infinity, work: (x) => query(x, radius.max) }
  const [low, high] = eventOf(spec) ?? [Infinity, Infinity]
  const enough = high < Infinity ? Math.floor(high) + 1 : low
  const critical = criticalIntensity(dimension, radius)
  return {
    functional: clusterSize(dimension, radius, { enough, limit }),
    critical,
    work: (x) =>
      query(x, radius.max + radius.mean) * Math.min(1 + enough, limit, (1 - x / critical) ** DIVERGENCE),
  }
}

function voronoiParts({ dimension, functional }: GeometrySpec): Parts {
  const measure: Measure =
    functional === 'vertices' ? functional : ['area', 'volume'].includes(functional) ? 'content' : 'boundary'
  return { functional: typicalCell(dimension, measure), critical: Infinity, work: () => 8 ** (dimension + 1) }
}

const indicator = (
  functional: PoissonFunctional,
  [low, high]: readonly [number, number],
): PoissonFunctional => ({
  ...functional,
  evaluate: (points) => {
    const { value, stoppingSet } = functional.evaluate(points)
    return { value: Number(value >= low && value <= high), stoppingSet }
  },
})

function quantityOf({ functional, equals, atLeast, atMost }: GeometrySpec): string {
  if (equals !== undefined) return `P(${functional} = ${equals})`
  if (atMost !== undefined)
    return `P(${atLeast === undefined ? '' : `${atLeast} ≤ `}${functional} ≤ ${atMost})`
  if (atLeast !== undefined) return `P(${functional} ≥ ${atLeast})`
  return functional === 'covered' ? 'P(covered)' : `E[${functional}]`
}

function build(spec: GeometrySpec): SpatialModel {
  const parts = spec.radius ? booleanParts(spec, boundedRadius(spec.radius)) : voronoiParts(spec)
  const event = eventOf(spec)
  const model = {
    ...parts,
    functional: event ? indicator(parts.functional, event) : parts.functional,
    intensity: spec.intensity,
    spec,
    quantity: quantityOf(spec),
    isEvent: event !== undefined || spec.functional === 'covered',
    warnings: [],
  }
  return orThrow(atIntensity(spec.intensity)(model))
}

/** Checks plain data and builds the geometric model that it describes. */
export const parseGeometry: (input: unknown) => E.Either<Failure, SpatialModel> = flow(
  decode(GeometrySpec),
  E.flatMap(E.tryCatchK(build, toFailure)),
)
