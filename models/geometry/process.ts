/**
 * A marked Poisson process on all of space, revealed as it is asked for, so that no window biases a result.
 *
 * In a ball around the origin, points are drawn outward one at a time, which is all that most paths need.
 * Beyond it they are drawn by the cells of a grid, so that a query costs the same wherever it lies.
 */
import { exception, RuinwiseError } from '../failure.js'
import type { Random } from '../random/stream.js'
import { exponential } from '../random/ziggurat.js'
import { byDistance, type Point, pointAt, type Points, type PoissonFunctional } from './functional.js'
import { bounds, contains, onSphere, origin, reach, type Region, root, unitBallVolume } from './region.js'

// The expected numbers of points in the ball and in a cell.
const IN_CORE = 96
const IN_CELL = 2
/** More would fill the memory. */
const MOST_CELLS = 2 ** 20

const tooFar = (): RuinwiseError =>
  exception(
    'method',
    `one path asked for a region beyond the limit of about ${IN_CELL * MOST_CELLS} points, or too far from the origin: the stopping set may be unbounded at this intensity`,
  )

/** The points nearest to the origin, up to `rank` at least, from ever larger balls. */
export function widen(points: Points, rank: number, dimension: number, radius: number): readonly Point[] {
  const centre = origin(dimension)
  for (let wider = radius; ; wider *= root(2, dimension)) {
    const sorted = points.within({ centre, radius: wider })
    if (sorted.length > rank) return sorted
  }
}

/** What all paths of a process have in common. */
interface Layout {
  readonly functional: Pick<PoissonFunctional, 'dimension' | 'mark'>
  /** The expected number of points within distance 1. */
  readonly inUnitBall: number
  readonly coreRadius: number
  readonly side: number
  /** A cell's key has its indices as digits in this base. */
  readonly base: number
}

class Process implements Points {
  private readonly core: Point[] = []
  /** The expected number of points nearer than the next one of the core, and its distance. */
  private arrival = 0.5
  private next = 0.5
  private cells: Map<number, readonly Point[]> | undefined
  private sorted: readonly Point[] = this.core

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {
    this.advance(0)
  }

  within(region: Region): readonly Point[] {
    const { core } = this
    const { coreRadius } = this.layout
    const furthest = reach(region)
    const found: Point[] = []
    if (furthest <= coreRadius || this.meetsCore(region)) {
      while (this.next <= furthest && this.next <= coreRadius) this.reveal()
      for (let i = 0; i < core.length && core[i].distance <= furthest; i++)
        if (contains(region, core[i].position)) found.push(core[i])
    }
    if (furthest <= coreRadius) return found
    this.collect(region, found)
    return found.sort(byDistance)
  }

  nearest(rank: number): Point {
    const { coreRadius, functional } = this.layout
    while (this.core.length <= rank && this.next <= coreRadius) this.reveal()
    if (this.sorted.length <= rank)
      this.sorted = widen(this, 2 * rank, functional.dimension, this.sorted.at(-1)?.distance ?? coreRadius)
    return this.sorted[rank]
  }

  private advance(from: number): void {
    this.arrival = from + exponential(this.random)
    this.next = root(this.arrival / this.layout.inUnitBall, this.layout.functional.dimension)
  }

  private reveal(): void {
    const { random, next: distance } = this
    const { functional } = this.layout
    const position = onSphere(functional.dimension, distance, random)
    this.core.push({ position, distance, mark: functional.mark?.(random) })
    this.advance(this.arrival)
  }

  private meetsCore(region: Region): boolean {
    const { low, high } = bounds(region)
    return low.every((x, i) => x <= this.layout.coreRadius && high[i] >= -this.layout.coreRadius)
  }

  /** Adds the region's points outside the core, from every cell that its bounds meet. */
  private collect(region: Region, found: Point[]): void {
    const { side, base } = this.layout
    const { low, high } = bounds(region)
    const [first, last] = [low.map((x) => Math.floor(x / side)), high.map((x) => Math.floor(x / side))]
    const count = first.reduce((product, from, i) => product * (last[i] - from + 1), 1)
    if (count > MOST_CELLS || first.some((from, i) => 2 * Math.max(-from, last[i]) >= base)) throw tooFar()
    const index = first.slice()
    for (let done = 0; done < count; done++) {
      for (const point of this.cell(index)) if (contains(region, point.position)) found.push(point)
      for (let axis = 0; axis < index.length && ++index[axis] > last[axis]; axis++) index[axis] = first[axis]
    }
  }

  private cell(index: readonly number[]): readonly Point[] {
    const { random } = this
    const { functional, coreRadius, side, base } = this.layout
    const cells = (this.cells ??= new Map())
    let key = 0
    for (const i of index) key = key * base + i
    const known = cells.get(key)
    if (known) return known
    if (cells.size >= MOST_CELLS) throw tooFar()
    const points: Point[] = []
    for (let sum = exponential(random); sum < IN_CELL; sum += exponential(random)) {
      const position = index.map((i) => (i + random.uniform()) * side)
      const point = pointAt(position, functional.mark?.(random))
      if (point.distance > coreRadius) points.push(point)
    }
    cells.set(key, points)
    return points
  }
}

/** Each call of the result starts a new path. */
export function poissonProcess(
  functional: Layout['functional'],
  intensity: number,
): (random: Random) => Points {
  const { dimension } = functional
  const inUnitBall = intensity * unitBallVolume(dimension)
  const layout = {
    functional,
    inUnitBall,
    coreRadius: root(IN_CORE / inUnitBall, dimension),
    side: root(IN_CELL / intensity, dimension),
    base: 2 ** Math.floor(52 / dimension),
  }
  return (random) => new Process(layout, random)
}
