/** The parameters that may vary, each on a scale that makes a step a relative change. */
import * as E from 'fp-ts/lib/Either.js'
import { badInput, type Failure, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { isOfClaims, type Parameter } from '../../models/parameter.js'
import { findParameter, withParameter } from '../../models/parameters.js'
import { leastReach, reachOf } from '../../models/tangent.js'
import { brief } from '../../models/wording.js'
import { type Coordinate, coordinateFor } from '../coordinate.js'
import type { Vector } from '../optimiser.js'

export interface Lever extends Coordinate {
  readonly path: string
  readonly parameter: Parameter
  /** Its bounds, as values and on the line, and where the model has it. */
  readonly range: readonly [low: number, high: number]
  readonly low: number
  readonly high: number
  readonly start: number
}

export type Box = readonly Lever[]

function leverFor(model: Model, path: string, [from, to]: readonly number[]): Lever {
  const parameter = orThrow(findParameter(model, path))
  if (from < parameter.low || to > parameter.high) {
    throw badInput(
      `vary: ${path} lies between ${brief(parameter.low)} and ${brief(parameter.high)}, but ${from}:${to} was asked for`,
    )
  }
  // An end that the parameter cannot take, such as a premium of 0, is approached closely.
  const inside = (end: number, other: number): number =>
    (end === parameter.low || end === parameter.high) && E.isLeft(withParameter(path, end)(model))
      ? end + 1e-6 * (other - end)
      : end
  const range = [inside(from, to), inside(to, from)] as const
  const gap =
    range[0] > parameter.low
      ? 0
      : Math.min(reachOf(model, { ...parameter, value: parameter.low }), (to - from) / 100)
  const low =
    parameter.low > -Infinity
      ? parameter.low - Math.max(gap, leastReach(model, parameter))
      : from - (to - from)
  const coordinate = coordinateFor({ low, high: Infinity })
  const start = Math.min(range[1], Math.max(range[0], parameter.value))
  return {
    ...coordinate,
    path,
    parameter,
    range,
    low: coordinate.toLine(range[0]),
    high: coordinate.toLine(range[1]),
    start: coordinate.toLine(start),
  }
}

const isPrice = ({ part, role }: Parameter): boolean => part === 'reinsurance' || role === 'loading'

export function boxFor(model: Model, vary: Readonly<Record<string, readonly number[]>>): Box {
  const box = Object.keys(vary).map((path) => leverFor(model, path, vary[path]))
  const twin = box.find(
    ({ path, parameter: { part, role } }) => part === 'premium' && path !== part && role !== 'interest',
  )
  if ('premium' in vary && twin) throw badInput(`vary: premium and ${twin.path} set the same thing`)
  const both = box.find(({ parameter: { stretches } }) => stretches !== undefined && stretches in vary)
  if (both)
    throw badInput(`vary: ${both.path} and ${both.parameter.stretches} set the same boundary of two layers`)
  return box
}

export const clampTo = (box: Box, point: Vector): Vector =>
  point.map((y, i) => Math.min(box[i].high, Math.max(box[i].low, y)))

/** At a bound, exactly the bound. */
export const valuesAt = (box: Box, point: Vector): number[] =>
  box.map(({ low, high, range, fromLine }, i) =>
    point[i] <= low + 1e-12 ? range[0] : point[i] >= high - 1e-12 ? range[1] : fromLine(point[i]),
  )

export const byPath = <A>(box: Box, values: readonly A[]): Record<string, A> =>
  Object.fromEntries(box.map(({ path }, i) => [path, values[i]]))

/** Prices are set first, on the model's own claims, and then hold in money. A loading that varies is one on the point's claims. A tower is set from below. */
export function modelIn(box: Box, model: Model, point: Vector): E.Either<Failure, Model> {
  const values = valuesAt(box, point)
  const rank = (one: Parameter): number =>
    one.part === 'premium' ? (isPrice(one) ? 3 : 0) : isPrice(one) ? 1 : 2
  return box
    .map(({ parameter }, i) => ({ ...parameter, value: values[i] }))
    .sort((a, b) => rank(a) - rank(b) || (b.shifts?.length ?? 0) - (a.shifts?.length ?? 0))
    .reduce(
      (so: E.Either<Failure, Model>, { path, value }) => E.flatMap(so, withParameter(path, value)),
      E.right(model),
    )
}

/** A derivative moves one parameter of the model as it stands. That is a move within the box unless the levers act on each other. */
export function areIndependent(box: Box): boolean {
  const varied = box.map(({ parameter }) => parameter)
  const shares = varied.filter(({ role }) => role === 'share')
  return !(varied.some(isOfClaims) && varied.some(isPrice)) && shares.length < 2
}

/** A layer's term shifts the layers above it. For each lever, this is the first lever among those, which the box holds still; or −1. */
export const heldAbove = (box: Box): number[] =>
  box.map(
    ({ parameter: { shifts = [] } }) =>
      shifts.map((path) => box.findIndex((lever) => lever.path === path)).find((k) => k >= 0) ?? -1,
  )

export const isAtBound = ({ low, high }: Lever, y: number): boolean => y <= low + 1e-9 || y >= high - 1e-9

// A retention or a limit beyond the largest claim changes nothing. ψ has no slope there to lead a search out, so the box ends where that begins.
const lastUseful = (box: Box, { parameter: { plateau } }: Lever): number =>
  plateau && box.every(({ parameter }) => parameter.part !== 'claims')
    ? plateau(Object.fromEntries(box.map(({ path, range }) => [path, range])))
    : Infinity

/** A lever that the cost still rewards out there keeps its range. */
export const withoutPlateaus = (box: Box, cost?: (point: Vector) => number): Box =>
  box.map((lever, i) => {
    const last = lastUseful(box, lever)
    if (!(lever.range[0] < last && last < lever.range[1])) return lever
    const [high, starts] = [lever.toLine(last), box.map(({ start }) => start)]
    if (cost && cost(starts.with(i, lever.high)) < cost(starts.with(i, high))) return lever
    return { ...lever, range: [lever.range[0], last], high, start: Math.min(lever.start, high) }
  })

export const plateauWarnings = (given: Box, box: Box, point: Vector, symbol: string): string[] =>
  box.flatMap(({ path, range, high }, i) =>
    high < given[i].high && point[i] >= high - 1e-9
      ? [
          `${path} reaches the largest claim at ${brief(range[1])}, and any larger value gives the same ${symbol}`,
        ]
      : [],
  )
