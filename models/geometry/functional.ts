/** A functional of a marked Poisson process in d dimensions, with the set that decides its value. */
import type { Random } from '../random/stream.js'
import { contains, type Position, type Region } from './region.js'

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

// A path with a few points added or removed. The path itself stays as it is.
export class Perturbed implements Points {
  private readonly added: readonly Point[]
  private readonly sorted: Point[] = []
  /** How many of the path's points, and of the added ones, `sorted` has passed. */
  private passed = 0
  private merged = 0

  constructor(
    private readonly path: Points,
    added: readonly Point[],
    private readonly removed: readonly Point[],
  ) {
    this.added = added.length > 1 ? added.toSorted(byDistance) : added
  }

  within(region: Region): readonly Point[] {
    const own = this.path.within(region)
    const kept = this.removed.length === 0 ? own : own.filter((point) => !this.removed.includes(point))
    const extra = this.added.filter(({ position }) => contains(region, position))
    return extra.length === 0 ? kept : kept.concat(extra).sort(byDistance)
  }

  nearest(rank: number): Point {
    const { added, sorted } = this
    while (sorted.length <= rank) {
      const own = this.path.nearest(this.passed)
      if (this.merged < added.length && added[this.merged].distance < own.distance) {
        sorted.push(added[this.merged++])
      } else {
        if (!this.removed.includes(own)) sorted.push(own)
        this.passed++
      }
    }
    return sorted[rank]
  }
}
