/**
 * The Laplace transform of a measure less the first terms of its series: ∫ (e^{−zx} − 1) at order 1, and
 * ∫ (e^{−zx} − 1 + zx) at order 2. A large book needs it at a tiny z, where subtracting afterwards would leave no digits.
 * So the pieces near 0 are summed as one series without those terms.
 */
import { prefixLength } from '../numerics/roots.js'
import { type Piece, RADIUS, TERMS, type TransformSum } from './piece.js'
import { DAMPED } from './tail-mesh.js'

export interface Compensated {
  /** ∫ 1 at order 1, and ∫ x at order 2. */
  readonly total: number
  addTo(sum: TransformSum): void
}

/** `pieces` ascend, and more may be appended later. The result takes the first `count` of them. */
export function compensated(pieces: readonly Piece[], order: 1 | 2): (count: number) => Compensated {
  /** Entry p holds the moments of the pieces up to p, in units of its right end, without those of the terms that are left out. */
  const cumulative: Float64Array[] = []
  const momentsUpTo = (last: number): Float64Array => {
    for (let p = cumulative.length; p <= last; p++) {
      const moments = pieces[p].moments(0, pieces[p].to)
      const ratio = p > 0 ? pieces[p - 1].to / pieces[p].to : 0
      for (let n = 0, power = 1; p > 0 && n < TERMS; n++, power *= ratio)
        moments[n] += power * cumulative[p - 1][n]
      cumulative.push(moments.fill(0, 0, order))
    }
    return cumulative[last]
  }
  const firstMoments: number[] = []
  const firstMoment = (p: number): number =>
    (firstMoments[p] ??= pieces[p].points.reduce((sum, x, i) => sum + x * pieces[p].weights[i], 0))

  return (count) => {
    const [masses, means] = [new Float64Array(count + 1), new Float64Array(count + 1)]
    for (let p = count - 1; p >= 0; p--) {
      masses[p] = masses[p + 1] + pieces[p].mass
      if (order === 2) means[p] = means[p + 1] + firstMoment(p)
    }
    return {
      total: order === 1 ? masses[0] : means[0],
      addTo: (sum) => {
        const { zRe, zIm } = sum
        const size = Math.sqrt(zRe * zRe + zIm * zIm)
        const near = prefixLength(count, (p) => size * pieces[p].to <= RADIUS)
        if (near > 0) {
          const { to } = pieces[near - 1]
          sum.add(0, momentsUpTo(near - 1), TERMS, -to * zRe, -to * zIm, -to, 0)
        }
        for (let p = near; p < count && zRe * pieces[p].from < DAMPED; p++) pieces[p].addTo(sum, size)
        sum.re += zRe * means[near] - masses[near]
        sum.im += zIm * means[near]
        sum.slopeRe += means[near]
      },
    }
  }
}
