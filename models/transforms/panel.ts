/**
 * A density on an interval, as the polynomial through its values at Gauss's points. The polynomial is transformed
 * exactly, so that its misfit is a small change of the law. An inversion does not amplify that, as it would an error of quadrature.
 */
import { factorial } from '../numerics/combinatorics.js'
import { legendre } from '../numerics/quadrature.js'
import { doubles, Piece, type TransformSum } from './piece.js'

const POINTS = 12

const slopeAt = (y: number): number => {
  const [value, previous] = legendre(POINTS, y)
  return (POINTS * (y * value - previous)) / (y * y - 1)
}

/** Gauss-Legendre's rule on [−1, 1]. */
const NODES = Float64Array.from({ length: POINTS }, (_, i) => {
  let y = -Math.cos((Math.PI * (i + 0.75)) / (POINTS + 0.5))
  for (let pass = 0; pass < 6; pass++) y -= legendre(POINTS, y)[0] / slopeAt(y)
  return y
})
const WEIGHTS = NODES.map((y) => 2 / ((1 - y * y) * slopeAt(y) ** 2))

const square = (entry: (row: number, column: number) => number): Float64Array =>
  Float64Array.from({ length: POINTS * POINTS }, (_, k) => entry(Math.floor(k / POINTS), k % POINTS))

/** From the rule's terms to the coefficients of Legendre's polynomials. */
const PROJECTION = square((n, i) => (n + 0.5) * (n === 0 ? 1 : legendre(n, NODES[i])[0]))

/** The k-th derivative of the n-th of them at 1. */
const AT_END = square((k, n) => (k > n ? 0 : factorial(n + k) / (2 ** k * factorial(k) * factorial(n - k))))

export class Panel extends Piece {
  private ends: readonly [Float64Array, Float64Array] | undefined

  constructor(from: number, to: number, density: (x: number) => number) {
    const half = (to - from) / 2
    const [points, weights] = [doubles(POINTS), doubles(POINTS)]
    for (let i = 0; i < POINTS; i++) {
      points[i] = from + half * (1 + NODES[i])
      weights[i] = half * WEIGHTS[i] * density(points[i])
    }
    super(from, to, points, weights)
  }

  /** How far the polynomial may be from a density that has these values at the ends. */
  misfit(atFrom: number, atTo: number): number {
    const [left, right] = this.derivatives()
    const half = (this.to - this.from) / 2
    return Math.max(Math.abs(left[1] / half - atFrom), Math.abs(right[1] / half + atTo))
  }

  /** By parts: a polynomial in 1/z at each end. */
  protected addWide(sum: TransformSum, size: number): void {
    const [left, right] = this.derivatives()
    const half = (this.to - this.from) / 2
    const re = sum.zRe / size / (size * half)
    const im = -sum.zIm / size / (size * half)
    const slopeRe = -half * (re * re - im * im)
    const slopeIm = -2 * half * re * im
    sum.add(this.from, left, POINTS + 2, re, im, slopeRe, slopeIm)
    sum.add(this.to, right, POINTS + 2, re, im, slopeRe, slopeIm)
  }

  /** Entry k + 1 is the k-th derivative at the left end, and minus that at the right, on [−1, 1] and times the half-width. */
  private derivatives(): readonly [Float64Array, Float64Array] {
    if (this.ends) return this.ends
    const [left, right] = [doubles(POINTS + 2), doubles(POINTS + 2)]
    for (let n = 0; n < POINTS; n++) {
      let coefficient = 0
      for (let i = 0; i < POINTS; i++) coefficient += PROJECTION[n * POINTS + i] * this.weights[i]
      for (let k = 0; k <= n; k++) {
        const term = coefficient * AT_END[k * POINTS + n]
        left[k + 1] += (n + k) % 2 === 0 ? term : -term
        right[k + 1] -= term
      }
    }
    return (this.ends = [left, right])
  }
}
