/** Atoms, gathered into a tree of clusters, so that a transform costs as many terms as z can tell apart. */
import { prefixLength } from '../numerics/roots.js'
import { Piece, type TransformSum } from './piece.js'

class Cluster extends Piece {
  private halves: readonly [Cluster, Cluster] | undefined

  constructor(points: Float64Array, weights: Float64Array) {
    super(points[0], points[points.length - 1], points, weights)
  }

  protected addWide(sum: TransformSum, size: number): void {
    if (!this.halves) {
      const { points, weights, from, to } = this
      const cut = prefixLength(points.length - 1, (i) => points[i] <= (from + to) / 2)
      this.halves = [
        new Cluster(points.subarray(0, cut), weights.subarray(0, cut)),
        new Cluster(points.subarray(cut), weights.subarray(cut)),
      ]
    }
    this.halves[0].addTo(sum, size)
    this.halves[1].addTo(sum, size)
  }
}

/** One cluster for each octave of the ascending points. Atoms at 0 are left out. */
export function clusters(points: Float64Array, weights: Float64Array): Piece[] {
  const upTo = (x: number): number => prefixLength(points.length, (i) => points[i] <= x)
  const pieces: Piece[] = []
  for (let from = upTo(0), to; from < points.length; from = to) {
    to = upTo(2 * points[from])
    pieces.push(new Cluster(points.subarray(from, to), weights.subarray(from, to)))
  }
  return pieces
}
