/** A geometric model as its file gives it. */
import type * as t from 'io-ts'
import {
  checked,
  type Codec,
  type Complaint,
  mapping,
  nonNegative,
  numberThat,
  oneOf,
  text,
} from '../codecs/combinators.js'
import { LawSpec } from '../codecs/law-spec.js'

/** Within these, a twelfth power of the intensity is still a double. */
export const INTENSITIES = { least: 1e-20, most: 1e20 } as const
export const CLUSTER_LIMITS = { usual: 100_000, most: 300_000 } as const

export const Intensity: Codec<number> = numberThat(
  'a number from 1e-20 to 1e20',
  (x) => x >= INTENSITIES.least && x <= INTENSITIES.most,
  { minimum: INTENSITIES.least, maximum: INTENSITIES.most },
)

const OF_GRAINS = ['covered', 'clusterSize'] as const
const OF_POLYGON = ['area', 'perimeter', 'vertices'] as const
const OF_POLYHEDRON = ['volume', 'surface', 'vertices'] as const

const Fields = mapping(
  {
    geometry: oneOf('geometry', ['boolean', 'voronoi']),
    intensity: Intensity,
    dimension: numberThat('2 or 3', (x) => x === 2 || x === 3, { enum: [2, 3] }),
    functional: oneOf('functional', [...new Set([...OF_GRAINS, ...OF_POLYGON, ...OF_POLYHEDRON])]),
  },
  {
    radius: LawSpec,
    clusterLimit: numberThat(
      `a whole number from 1 to ${CLUSTER_LIMITS.most}`,
      (x) => Number.isInteger(x) && x >= 1 && x <= CLUSTER_LIMITS.most,
    ),
    equals: nonNegative,
    atLeast: nonNegative,
    atMost: nonNegative,
    $schema: text,
  },
)

export type GeometrySpec = t.TypeOf<typeof Fields>

/** The values of the functional that make up the event, if the spec has one. */
export const eventOf = ({ equals, atLeast, atMost }: GeometrySpec): readonly [number, number] | undefined =>
  (equals ?? atLeast ?? atMost) === undefined
    ? undefined
    : [equals ?? atLeast ?? 0, equals ?? atMost ?? Infinity]

function misfit(spec: GeometrySpec): Complaint | undefined {
  const { geometry, dimension, functional, radius, clusterLimit } = spec
  const valid: readonly string[] =
    geometry === 'boolean' ? OF_GRAINS : dimension === 2 ? OF_POLYGON : OF_POLYHEDRON
  if (!valid.includes(functional))
    return [
      'functional',
      `a ${geometry} model in ${dimension} dimensions has ${valid.join(', ')}; found ${functional}`,
    ]
  if (geometry === 'boolean' && !radius)
    return ['radius', 'a boolean model needs the law of the radius, such as {law: constant, value: 0.5}']
  if (geometry === 'voronoi' && radius) return ['radius', 'a voronoi model has no radius']
  return clusterLimit !== undefined && functional !== 'clusterSize'
    ? ['clusterLimit', `it goes with the functional clusterSize; found ${functional}`]
    : undefined
}

/** Whether the functional lies in a range with a chance above 0, and its values in words. */
function chanceOf(
  { functional, dimension }: GeometrySpec,
  low: number,
  high: number,
): readonly [boolean, string] {
  const holds = (least: number, step: number, most = Infinity): boolean =>
    step * Math.ceil(Math.max(low, least) / step) <= Math.min(high, most)
  if (functional === 'covered') return [holds(0, 1, 1), 'is 0 or 1']
  if (functional === 'clusterSize') return [holds(0, 1), 'is a whole number']
  if (functional !== 'vertices') return [low < high, 'is continuous, so give a range by atLeast or atMost']
  return dimension === 2
    ? [holds(3, 1), 'is a whole number from 3 up']
    : [holds(4, 2), 'is an even number from 4 up']
}

function badEvent(spec: GeometrySpec): Complaint | undefined {
  const event = eventOf(spec)
  if (!event) return undefined
  if (spec.equals !== undefined && (spec.atLeast ?? spec.atMost) !== undefined)
    return ['equals', 'it cannot go with atLeast or atMost']
  const [low, high] = event
  if (low > high) return ['atMost', `expected a number of at least atLeast (${low}), found ${high}`]
  const [isPossible, values] = chanceOf(spec, low, high)
  const key = spec.equals !== undefined ? 'equals' : high < Infinity ? 'atMost' : 'atLeast'
  return isPossible ? undefined : [key, `this event never happens: ${spec.functional} ${values}`]
}

export const GeometrySpec: Codec<GeometrySpec> = checked(Fields, (spec) => misfit(spec) ?? badEvent(spec))
