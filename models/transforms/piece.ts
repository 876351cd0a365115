/**
 * A piece of a measure on an interval, whose Laplace transform is exact to rounding at any complex z.
 * Where z times its half-width is small, that is a power series in its moments. Elsewhere each kind of piece has its own way.
 */
import type { Complex } from '../numerics/complex.js'

/** The series serve up to this size of their argument. There, this many terms leave less than a rounding error. */
export const RADIUS = 2
export const TERMS = 24

/** As many ends of pieces as one transform usually takes. */
const REMEMBERED = 64

/** A transform at z and its derivative, as they are added up. One is used over and over, so that a sum allocates nothing. */
export class TransformSum {
  zRe = 0.5
  zIm = 0.5
  hasSlope = false
  re = 0.5
  im = 0.5
  slopeRe = 0.5
  slopeIm = 0.5
  /** The series that were summed. */
  work = 0
  /** Each x in turn, with e^{−zx}. Neighbouring panels share an end, and a tail's derivatives share all its panels. */
  private readonly waves = new Float64Array(3 * REMEMBERED)
  private known = 0
  private at = 0

  restart({ re, im }: Complex, hasSlope: boolean): this {
    if (re !== this.zRe || im !== this.zIm) this.known = 0
    this.zRe = re
    this.zIm = im
    this.hasSlope = hasSlope
    this.re = this.im = this.slopeRe = this.slopeIm = this.work = 0
    this.at = -3
    return this
  }

  /** The place of e^{−zx} in `waves`. */
  private waveAt(x: number): number {
    const { waves } = this
    if (this.at >= 0 && waves[this.at] === x) return this.at
    const at = (this.at = Math.min(this.at + 3, waves.length - 3))
    if (at < this.known && waves[at] === x) return at
    const decay = Math.exp(-this.zRe * x)
    waves[at] = x
    waves[at + 1] = decay * Math.cos(this.zIm * x)
    waves[at + 2] = -decay * Math.sin(this.zIm * x)
    this.known = at + 3
    return at
  }

  /**
   * Adds e^{−zx} Σ cₙwⁿ over n < `count`, which is even. w is a function of z with the derivative d.
   * Horner's rule runs on the even and the odd terms side by side, which halves its chain of dependent steps.
   */
  add(x: number, c: Float64Array, count: number, wRe: number, wIm: number, dRe: number, dIm: number): void {
    const vRe = wRe * wRe - wIm * wIm
    const vIm = 2 * wRe * wIm
    let evenRe = 0
    let evenIm = 0
    let oddRe = 0
    let oddIm = 0
    for (let n = count - 2; n >= 0; n -= 2) {
      const even = evenRe * vRe - evenIm * vIm + c[n]
      const odd = oddRe * vRe - oddIm * vIm + c[n + 1]
      evenIm = evenRe * vIm + evenIm * vRe
      oddIm = oddRe * vIm + oddIm * vRe
      evenRe = even
      oddRe = odd
    }
    const re = evenRe + oddRe * wRe - oddIm * wIm
    const im = evenIm + oddRe * wIm + oddIm * wRe
    const wave = this.waveAt(x)
    const cos = this.waves[wave + 1]
    const sin = this.waves[wave + 2]
    this.re += cos * re - sin * im
    this.im += cos * im + sin * re
    this.work++
    if (!this.hasSlope) return
    evenRe = evenIm = oddRe = oddIm = 0
    for (let n = count - 1; n > 0; n -= 2) {
      const even = evenRe * vRe - evenIm * vIm + n * c[n]
      const odd = oddRe * vRe - oddIm * vIm + (n + 1 < count ? (n + 1) * c[n + 1] : 0)
      evenIm = evenRe * vIm + evenIm * vRe
      oddIm = oddRe * vIm + oddIm * vRe
      evenRe = even
      oddRe = odd
    }
    const slopeRe = evenRe + oddRe * wRe - oddIm * wIm
    const slopeIm = evenIm + oddRe * wIm + oddIm * wRe
    const innerRe = slopeRe * dRe - slopeIm * dIm - x * re
    const innerIm = slopeRe * dIm + slopeIm * dRe - x * im
    this.slopeRe += cos * innerRe - sin * innerIm
    this.slopeIm += cos * innerIm + sin * innerRe
  }
}

const BLOCK = 4096
let [block, used] = [new Float64Array(0), 0]

/** A short array of zeros. They are cut from larger blocks, since a buffer of its own takes ten times as long to make. */
export function doubles(length: number): Float64Array {
  if (used + length > block.length) [block, used] = [new Float64Array(BLOCK), 0]
  return block.subarray(used, (used += length))
}

export abstract class Piece {
  readonly mass: number
  private central: Float64Array | undefined

  /** `points` and `weights` are its atoms, or a quadrature rule for it. */
  constructor(
    readonly from: number,
    readonly to: number,
    readonly points: Float64Array,
    readonly weights: Float64Array,
  ) {
    let mass = 0
    for (let i = 0; i < weights.length; i++) mass += weights[i]
    this.mass = mass
  }

  /** ∫ ((x − centre)/unit)ⁿ/n! for each n. */
  moments(centre: number, unit: number): Float64Array {
    const { points, weights } = this
    const moments = doubles(TERMS)
    for (let i = 0; i < points.length; i++) {
      const y = unit === 0 ? 0 : (points[i] - centre) / unit
      for (let n = 0, term = weights[i]; n < TERMS; n++, term *= y) moments[n] += term
    }
    for (let n = 2, factorial = 2; n < TERMS; factorial *= ++n) moments[n] /= factorial
    return moments
  }

  /** Adds ∫ e^{−zx}, where z has this size. */
  addTo(sum: TransformSum, size: number): void {
    const half = (this.to - this.from) / 2
    if (size * half > RADIUS) return this.addWide(sum, size)
    const centre = this.from + half
    const count = half === 0 ? 2 : 2 * Math.ceil((TERMS / 4) * (1 + (size * half) / RADIUS))
    this.central ??= this.moments(centre, half)
    sum.add(centre, this.central, count, -half * sum.zRe, -half * sum.zIm, -half, 0)
  }

  protected abstract addWide(sum: TransformSum, size: number): void
}
