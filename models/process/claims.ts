/** The claims of one path in time order: drawn as they are needed, or replayed with some added or removed. */
import { Draws, type Sampler } from '../random/sampler.js'
import type { Random } from '../random/stream.js'

export interface Claim {
  readonly time: number
  readonly size: number
}

/** A cursor that starts before the first claim. */
export interface ClaimSource extends Claim {
  /** A uniform variate that belongs to the path, and is the same in each replay of it. */
  readonly jitter: number
  advance(): void
}

/** A source that begins a new path on demand. */
export interface Restartable extends ClaimSource {
  restart(): this
}

export interface Arrivals {
  readonly gaps: Sampler
  readonly sizes: Sampler
}

export class FreshClaims implements Restartable {
  time = 0.5
  size = 0.5
  jitter = 0.5
  private readonly gaps: Draws
  private readonly sizes: Draws

  constructor(
    arrivals: Arrivals,
    private readonly random: Random,
  ) {
    this.gaps = new Draws(arrivals.gaps, random)
    this.sizes = new Draws(arrivals.sizes, random)
  }

  /** Begins a new path. */
  restart(): this {
    this.time = 0
    this.jitter = this.random.uniform()
    return this
  }

  advance(): void {
    this.time += this.gaps.next()
    this.size = this.sizes.next()
  }
}

const NONE: readonly never[] = []

/** A path that remembers its claims, and draws more when a replay goes further than any before it. */
export class RecordedClaims implements ClaimSource {
  time = 0.5
  size = 0.5
  jitter = 0.5
  readonly times: number[] = []
  readonly sizes: number[] = []
  private length = 0
  private position = 0
  private added: readonly Claim[] = NONE
  private removed: readonly number[] = NONE
  private nextAdded = 0
  private nextRemoved = 0

  constructor(private readonly fresh: Restartable) {}

  /** Begins a new path. */
  restart(): this {
    this.jitter = this.fresh.restart().jitter
    this.length = 0
    return this.replay()
  }

  /** Goes back to the start of this path. `added` ascends in time, and `removed` holds ascending indices. */
  replay(added: readonly Claim[] = NONE, removed: readonly number[] = NONE): this {
    this.added = added
    this.removed = removed
    this.position = this.nextAdded = this.nextRemoved = 0
    return this
  }

  /** Forgets all but the first claims, so that the path goes on differently from there. */
  truncate(count: number): this {
    this.length = count
    return this.replay()
  }

  /** How many of the recorded claims arrive by a time that a replay has reached. */
  countBy(time: number): number {
    let count = this.length
    while (count > 0 && this.times[count - 1] > time) count--
    return count
  }

  advance(): void {
    while (this.nextRemoved < this.removed.length && this.removed[this.nextRemoved] === this.position) {
      this.nextRemoved++
      this.position++
    }
    while (this.length <= this.position) {
      this.fresh.advance()
      this.times[this.length] = this.fresh.time
      this.sizes[this.length++] = this.fresh.size
    }
    if (this.nextAdded < this.added.length && this.added[this.nextAdded].time <= this.times[this.position]) {
      this.time = this.added[this.nextAdded].time
      this.size = this.added[this.nextAdded++].size
    } else {
      this.time = this.times[this.position]
      this.size = this.sizes[this.position++]
    }
  }
}
