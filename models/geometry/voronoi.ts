/**
 * The typical Poisson-Voronoi cell: the positions nearer to the origin than to any point.
 *
 * Its stopping set is its flower, the union of the balls that are centred at its vertices and pass through the
 * origin (Bordenave and Torrisi, section 5.1.2). Adding a point shrinks the flower, and removing one enlarges it.
 */
import type { Points, PoissonFunctional } from './functional.js'
import { Polygon } from './polygon.js'
import { Polyhedron } from './polyhedron.js'
import { type Ball, origin, type Position, squaredDistance } from './region.js'

/** A convex body that is cut down in place. */
export interface Cell {
  /** The squared distance of the furthest vertex. */
  readonly squaredReach: number
  /** Makes it a square or a cube. */
  reset(halfWidth: number): void
  /** Keeps what is nearer to the origin than to `point`. */
  cut(point: Position): void
  vertices(): Position[]
  /** Area or volume. */
  content(): number
  /** Perimeter or surface. */
  boundary(): number
}

export type Measure = 'content' | 'boundary' | 'vertices'

const FIRST_RANK = 5
const WIDENING = 4

/** A point more than twice as far as every vertex cuts nothing. If the starting box is left in the cell, it was too small. */
function carve(cell: Cell, points: Points): void {
  for (let halfWidth = WIDENING * points.nearest(FIRST_RANK).distance; ; halfWidth *= WIDENING) {
    cell.reset(halfWidth)
    for (let rank = 0; ; rank++) {
      const { position, distance } = points.nearest(rank)
      if (distance * distance > 4 * cell.squaredReach) break
      cell.cut(position)
    }
    if (2 * cell.squaredReach < halfWidth * halfWidth) return
  }
}

export function typicalCell(dimension: number, measure: Measure): PoissonFunctional {
  const cell = dimension === 2 ? new Polygon() : new Polyhedron()
  const nucleus = origin(dimension)
  const petal = (centre: Position): Ball => ({ centre, radius: Math.sqrt(squaredDistance(centre, nucleus)) })
  return {
    dimension,
    evaluate: (points) => {
      carve(cell, points)
      const stoppingSet = cell.vertices().map(petal)
      return { value: measure === 'vertices' ? stoppingSet.length : cell[measure](), stoppingSet }
    },
  }
}
