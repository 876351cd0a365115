/**
 * A convex polyhedron around the origin, cut down by one bisector after another.
 *
 * Three faces meet at each vertex, with probability 1, so a vertex is kept as those three in anticlockwise order.
 * An edge is then a pair of faces, which its two ends list in opposite orders.
 */
import type { Position } from './region.js'
import type { Cell } from './voronoi.js'

/** The bisector of the origin and (x, y, z): the positions whose product with it is `level`. */
interface Face {
  readonly x: number
  readonly y: number
  readonly z: number
  readonly level: number
}

interface Vertex {
  readonly x: number
  readonly y: number
  readonly z: number
  readonly a: Face
  readonly b: Face
  readonly c: Face
}

type Vector = Pick<Face, 'x' | 'y' | 'z'>

const bisector = (x: number, y: number, z: number): Face => ({ x, y, z, level: (x * x + y * y + z * z) / 2 })

const determinant = (a: Vector, b: Vector, c: Vector): number =>
  a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) + a.z * (b.x * c.y - b.y * c.x)

/** By Cramer's rule. */
function meet(a: Face, b: Face, c: Face): Vertex {
  const scale = 1 / determinant(a, b, c)
  const [p, q, r] = [a.level * scale, b.level * scale, c.level * scale]
  return {
    x: p * (b.y * c.z - b.z * c.y) + q * (c.y * a.z - c.z * a.y) + r * (a.y * b.z - a.z * b.y),
    y: p * (b.z * c.x - b.x * c.z) + q * (c.z * a.x - c.x * a.z) + r * (a.z * b.x - a.x * b.z),
    z: p * (b.x * c.y - b.y * c.x) + q * (c.x * a.y - c.y * a.x) + r * (a.x * b.y - a.y * b.x),
    a,
    b,
    c,
  }
}

/** The vertex that lists the face `from` just before `to`. */
function endOf(vertices: readonly Vertex[], from: Face, to: Face): Vertex | undefined {
  for (const vertex of vertices) {
    const { a, b, c } = vertex
    if (a === from ? b === to : b === from ? c === to : c === from && a === to) return vertex
  }
  return undefined
}

export class Polyhedron implements Cell {
  private corners: Vertex[] = []
  squaredReach = 0.5

  reset(halfWidth: number): void {
    const sides = [2 * halfWidth, -2 * halfWidth]
    const [ys, zs] = [sides.map((y) => bisector(0, y, 0)), sides.map((z) => bisector(0, 0, z))]
    this.corners = []
    for (const a of sides.map((x) => bisector(x, 0, 0)))
      for (const b of ys)
        for (const c of zs) this.corners.push(a.x * b.y * c.z > 0 ? meet(a, b, c) : meet(a, c, b))
    this.squaredReach = 3 * halfWidth * halfWidth
  }

  cut(point: Position): void {
    const { corners } = this
    const face = bisector(point[0], point[1], point[2])
    const lost: Vertex[] = []
    let kept = 0
    for (const vertex of corners) {
      if (vertex.x * face.x + vertex.y * face.y + vertex.z * face.z > face.level) lost.push(vertex)
      else corners[kept++] = vertex
    }
    if (lost.length === 0) return
    // An edge that loses one end gets a new one on the new face.
    for (const { a, b, c } of lost) {
      if (!endOf(lost, b, a)) corners[kept++] = meet(a, b, face)
      if (!endOf(lost, c, b)) corners[kept++] = meet(b, c, face)
      if (!endOf(lost, a, c)) corners[kept++] = meet(c, a, face)
    }
    if (kept < corners.length) corners.length = kept
    let most = 0
    for (const { x, y, z } of corners) most = Math.max(most, x * x + y * y + z * z)
    this.squaredReach = most
  }

  vertices(): Position[] {
    return this.corners.map(({ x, y, z }) => [x, y, z])
  }

  content(): number {
    return this.overEdges(() => 1 / 12)
  }

  boundary(): number {
    return this.overEdges(({ level }) => 1 / Math.sqrt(8 * level))
  }

  /** Each edge of a face spans a signed triangle with the face's foot, and a tetrahedron with the origin too. */
  private overEdges(factor: (face: Face) => number): number {
    const { corners } = this
    const part = (vertex: Vertex, face: Face, before: Face): number =>
      factor(face) * determinant(face, vertex, endOf(corners, face, before) as Vertex)
    return corners.reduce((sum, v) => sum + part(v, v.a, v.c) + part(v, v.b, v.a) + part(v, v.c, v.b), 0)
  }
}
