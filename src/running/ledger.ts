import { chunkSize } from '../../sensitivity/core/chunks.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import { type Moments, MomentsMonoid } from '../../sensitivity/core/moments.js'
import { estimateFrom, type SampleEstimate } from '../../sensitivity/core/sample-estimate.js'

/** When a run is complete. */
export interface Goal {
  /** It may be infinite. */
  readonly paths: number
  /** How many paths a reading calls for in all. The run ends once it has them. */
  readonly wanted?: ((reading: SampleEstimate) => number) | undefined
}

/** The stopping rule is consulted each time the paths have grown by this factor. */
const CHECK_GROWTH = 1.05

/**
 * Hands out chunk numbers, and merges the chunks in order however they come back.
 * The stopping rule sees only that ordered prefix, so the result does not depend on the threads.
 */
export class Ledger {
  private moments = MomentsMonoid.empty
  private readonly waiting = new Map<number, Moments>()
  private readonly returned: number[] = []
  private issued = 0
  private merged = 0
  private nextCheck = 0
  private readonly size: number
  /** The present forecast of the paths in all. */
  expected: number
  isComplete = false

  constructor(
    private readonly estimator: Estimator,
    private readonly goal: Goal,
  ) {
    this.size = chunkSize(estimator)
    this.expected = goal.wanted ? 0 : goal.paths
  }

  get paths(): number {
    return this.moments.count
  }

  /** How many more chunks the forecast calls for than have been handed out. */
  get chunksAhead(): number {
    return Math.ceil(Math.min(this.expected, this.goal.paths) / this.size) - this.issued
  }

  reading(): SampleEstimate {
    return estimateFrom(this.estimator, this.moments)
  }

  /** Up to `count` new chunks, as a range. */
  issue(count: number): readonly [from: number, to: number] {
    const from = this.issued
    this.issued = Math.min(from + count, Math.ceil(this.goal.paths / this.size))
    return [from, this.issued]
  }

  /** One chunk: a returned one first. */
  issueOne(): number | undefined {
    if (this.returned.length > 0) return this.returned.shift()
    const [from, to] = this.issue(1)
    return to > from ? from : undefined
  }

  /** Takes back chunks that could not be computed. */
  takeBack(from: number, to: number): void {
    for (let index = from; index < to; index++) this.returned.push(index)
  }

  enter(index: number, chunk: Moments): void {
    this.waiting.set(index, chunk)
    for (let next; !this.isComplete && (next = this.waiting.get(this.merged));) {
      this.waiting.delete(this.merged++)
      this.moments = MomentsMonoid.concat(this.moments, next)
      if (this.goal.wanted && this.paths >= this.nextCheck) {
        this.expected = this.goal.wanted(this.reading())
        this.nextCheck = this.paths * CHECK_GROWTH
        this.isComplete = this.paths >= this.expected
      }
      this.isComplete ||= this.paths >= this.goal.paths
    }
  }
}
