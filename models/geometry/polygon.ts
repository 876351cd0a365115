/** A convex polygon around the origin, cut down by one bisector after another. */
import type { Position } from './region.js'
import type { Cell } from './voronoi.js'

export class Polygon implements Cell {
  /** x and y of each corner in turn, anticlockwise. A cut writes to the spare array, and they change places. */
  private corners = new Float64Array(16)
  private spare = new Float64Array(16)
  private end = 0
  squaredReach = 0.5

  reset(halfWidth: number): void {
    for (let i = 0; i < 4; i++) {
      this.corners[2 * i] = i === 0 || i === 3 ? halfWidth : -halfWidth
      this.corners[2 * i + 1] = i < 2 ? halfWidth : -halfWidth
    }
    this.end = 8
    this.squaredReach = 2 * halfWidth * halfWidth
  }

  cut(point: Position): void {
    const { corners, end } = this
    const a = point[0]
    const b = point[1]
    const level = (a * a + b * b) / 2
    let first = 0
    while (first < end && a * corners[first] + b * corners[first + 1] <= level) first += 2
    if (first === end) return

    const kept = this.spare.length < 2 * end ? new Float64Array(4 * end) : this.spare
    let size = 0
    let lastX = corners[end - 2]
    let lastY = corners[end - 1]
    let lastExcess = a * lastX + b * lastY - level
    for (let i = 0; i < end; i += 2) {
      const x = corners[i]
      const y = corners[i + 1]
      const excess = a * x + b * y - level
      if (excess > 0 !== lastExcess > 0) {
        const share = lastExcess / (lastExcess - excess)
        kept[size++] = lastX + share * (x - lastX)
        kept[size++] = lastY + share * (y - lastY)
      }
      if (excess <= 0) {
        kept[size++] = x
        kept[size++] = y
      }
      lastX = x
      lastY = y
      lastExcess = excess
    }
    let most = 0
    for (let i = 0; i < size; i += 2) most = Math.max(most, kept[i] * kept[i] + kept[i + 1] * kept[i + 1])
    this.spare = corners
    this.corners = kept
    this.end = size
    this.squaredReach = most
  }

  vertices(): Position[] {
    const all: Position[] = []
    for (let i = 0; i < this.end; i += 2) all.push([this.corners[i], this.corners[i + 1]])
    return all
  }

  content(): number {
    const { corners, end } = this
    let sum = 0
    for (let i = 0, j = end - 2; i < end; j = i, i += 2)
      sum += corners[j] * corners[i + 1] - corners[i] * corners[j + 1]
    return sum / 2
  }

  boundary(): number {
    const { corners, end } = this
    let sum = 0
    for (let i = 0, j = end - 2; i < end; j = i, i += 2)
      sum += Math.sqrt((corners[i] - corners[j]) ** 2 + (corners[i + 1] - corners[j + 1]) ** 2)
    return sum
  }
}
