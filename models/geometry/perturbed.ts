/** A path with a few points added or removed. The path itself stays as it is. */
import { byDistance, type Point, type Points } from './functional.js'
import { contains, type Region } from './region.js'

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
