/** A user's own functional as a model. What it asks for and what it returns are checked on every path. */
import * as E from 'fp-ts/lib/Either.js'
import { isMapping } from '../codecs/combinators.js'
import { badInput, type Failure, toFailure } from '../failure.js'
import { quote } from '../wording.js'
import type { Evaluation, Points, PoissonFunctional } from './functional.js'
import { atIntensity, type SpatialModel } from './model.js'
import type { Position, Region } from './region.js'

const MOST_DIMENSIONS = 6
/** Nothing is known of a user's functional, so it counts as a planar cell. */
const UNKNOWN = { quantity: 'E[value]', isEvent: false, critical: Infinity, work: () => 512, warnings: [] }

const complaint = (key: string, expected: string, found: string): Error =>
  badInput(`${key}: expected ${expected}, found ${found}`)

function region(given: unknown, dimension: number, key: string): Region {
  const isPosition = (x: unknown): x is Position =>
    Array.isArray(x) && x.length === dimension && x.every(Number.isFinite)
  const { centre, radius, low, high } = isMapping(given) ? given : ({} as Record<string, unknown>)
  if (isPosition(centre) && typeof radius === 'number' && radius >= 0 && radius < Infinity)
    return { centre, radius }
  if (isPosition(low) && isPosition(high) && low.every((x, i) => x <= high[i])) return { low, high }
  const expected = `{centre, radius} with radius ≥ 0, or {low, high} with low ≤ high, all finite and in ${dimension} dimensions`
  const entries = Object.entries(isMapping(given) ? given : {}).map(
    ([name, x]) => `${name}: ${Array.isArray(x) ? `[${x.slice(0, 8).join(', ')}]` : quote(x)}`,
  )
  throw complaint(key, expected, isMapping(given) ? `{${entries.join(', ')}}` : quote(given))
}

const guardedPoints = (points: Points, dimension: number): Points => ({
  within: (given) => points.within(region(given, dimension, 'points.within')),
  nearest: (rank) => {
    if (Number.isInteger(rank) && rank >= 0) return points.nearest(rank)
    throw complaint('points.nearest', 'a whole number from 0 up', quote(rank))
  },
})

function evaluation(given: unknown, dimension: number): Evaluation {
  if (!isMapping(given)) throw complaint('functional.evaluate', '{value, stoppingSet}', quote(given))
  const { value, stoppingSet } = given
  if (typeof value !== 'number' || !Number.isFinite(value))
    throw complaint("the functional's value", 'a finite number', quote(value))
  const key = "the functional's stoppingSet"
  if (!Array.isArray(stoppingSet)) throw complaint(key, 'a list of regions', quote(stoppingSet))
  return { value, stoppingSet: stoppingSet.map((part) => region(part, dimension, key)) }
}

function guarded(given: unknown): PoissonFunctional {
  if (!isMapping(given)) throw complaint('functional', '{dimension, evaluate}', quote(given))
  const { dimension, evaluate, mark } = given
  if (
    typeof dimension !== 'number' ||
    !Number.isInteger(dimension) ||
    dimension < 1 ||
    dimension > MOST_DIMENSIONS
  )
    throw complaint('functional.dimension', `a whole number from 1 to ${MOST_DIMENSIONS}`, quote(dimension))
  if (typeof evaluate !== 'function') throw complaint('functional.evaluate', 'a function', quote(evaluate))
  if (mark !== undefined && typeof mark !== 'function')
    throw complaint('functional.mark', 'a function', quote(mark))
  return {
    dimension,
    mark: mark?.bind(given),
    evaluate: (points) => evaluation(evaluate.call(given, guardedPoints(points, dimension)), dimension),
  }
}

export const customModel = (
  given: unknown,
  intensity: number,
  module?: string,
): E.Either<Failure, SpatialModel> =>
  E.flatMap(E.tryCatchK(guarded, toFailure)(given), (functional) =>
    atIntensity(intensity)({ ...UNKNOWN, intensity, functional, module }),
  )
