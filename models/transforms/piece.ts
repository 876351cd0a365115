/**
 * A piece of a measure on an interval, whose Laplace transform is exact to rounding at any complex z.
 * Where z times its half-width is small, that is a power series in its moments. Elsewhere each kind of piece has its own way.
 */

/** The series serve up to this size of their argument. There, this many terms leave less than a rounding error. */
export const RADIUS = 2
export const TERMS = 24

/** A transform at z and its derivative, as they are added up. */
export class TransformSum {
  re = 0
  im = 0
  slopeRe = 0
  slopeIm = 0
  /** The series that were summed. */
  work = 0
  /** The latest x and e^{−zx}, which neighbouring panels share. */
  private x = 0
  private cos = 1
  private sin = 0

  constructor(
    readonly zRe: number,
    readonly zIm: number,
    readonly hasSlope: boolean,
  ) {}

  /** Adds e^{−zx} Σ cₙwⁿ over `first` ≤ n < `count`, where w is a function of z with the derivative d. */
  add(
    x: number,
    c: Float64Array,
    first: number,
    count: number,
    wRe: number,
    wIm: number,
    dRe: number,
    dIm: number,
  ): void {
    let re = 0
    let im = 0
    let slopeRe = 0
    let slopeIm = 0
    const { hasSlope } = this
    for (let n = count - 1; n >= 0; n--) {
      if (hasSlope) {
        const next = slopeRe * wRe - slopeIm * wIm + re
        slopeIm = slopeRe * wIm + slopeIm * wRe + im
        slopeRe = next
      }
      const next = re * wRe - im * wIm + (n < first ? 0 : c[n])
      im = re * wIm + im * wRe
      re = next
    }
    if (x !== this.x) {
      const decay = Math.exp(-this.zRe * x)
      this.x = x
      this.cos = decay * Math.cos(this.zIm * x)
      this.sin = -decay * Math.sin(this.zIm * x)
    }
    const { cos, sin } = this
    const innerRe = slopeRe * dRe - slopeIm * dIm - x * re
    const innerIm = slopeRe * dIm + slopeIm * dRe - x * im
    this.re += cos * re - sin * im
    this.im += cos * im + sin * re
    this.slopeRe += cos * innerRe - sin * innerIm
    this.slopeIm += cos * innerIm + sin * innerRe
    this.work++
  }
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
    const moments = new Float64Array(TERMS)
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
    const count = half === 0 ? 1 : Math.ceil((TERMS / 2) * (1 + (size * half) / RADIUS))
    this.central ??= this.moments(centre, half)
    sum.add(centre, this.central, 0, count, -half * sum.zRe, -half * sum.zIm, -half, 0)
  }

  protected abstract addWide(sum: TransformSum, size: number): void
}
