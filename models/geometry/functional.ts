/** A functional of a marked Poisson process in d dimensions, with the set that decides its value. */
import type { Random } from '../random/stream.js'
import type { Position, Region } from './region.js'

export interface Point<Mark = unknown> {
  readonly position: Position
  /** From the origin. */
  readonly distance: number
  readonly mark: Mark
}

/** The points of all space. They are drawn when first asked for, and a point is the same object each time. */
export interface Points<Mark = unknown> {
  /** Those in a region, the nearest to the origin first. */
  within(region: Region): readonly Point<Mark>[]
  /** The nearest to the origin at rank 0, the next at rank 1, and so on. */
  nearest(rank: number): Point<Mark>
}

export interface Evaluation {
  readonly value: number
  /** Regions, which may overlap. No change to the points outside them changes the value or the regions. */
  readonly stoppingSet: readonly Region[]
}

export interface PoissonFunctional<Mark = unknown> {
  readonly dimension: number
  /** Draws one point's mark. Without it, points carry none. */
  mark?(random: Random): Mark
  /** It depends on the points alone. */
  evaluate(points: Points<Mark>): Evaluation
}

export const pointAt = <Mark>(position: Position, mark: Mark): Point<Mark> => ({
  position,
  distance: Math.sqrt(position.reduce((sum, x) => sum + x * x, 0)),
  mark,
})

export const byDistance = (a: Point, b: Point): number => a.distance - b.distance
