/**
 * The double sum. With b the remainder of k(z)/z, the transform of ψ by s in the capital and q in the horizon is
 *
 *   F/q,  F = (b(s) − b(Φ(q)))/(k(s) − q).
 *
 * F is linear in its numerator, so another b gives another quantity at ruin. A derivative of ψ is linear in that of the
 * exponent, so one pass over the pairs gives weights at the nodes which serve every parameter.
 */
import { lazy } from '../../../models/lazy.js'
import {
  type Complex,
  complex,
  minus,
  over,
  plus,
  squaredSize,
  times,
  ZERO,
} from '../../../models/numerics/complex.js'
import type { TermOn } from '../../../models/transforms/term.js'
import type { Node } from './contour.js'
import type { Window } from './filter.js'
import { exponentSlope } from './root.js'

export interface Sums {
  readonly value: Complex
  readonly byCapital: Complex
  readonly byHorizon: Complex
  readonly byDrift: Complex
  /** The sum with the remainder of one of the other terms as the numerator. */
  withNumerator(other: number): Complex
  /** The derivative of the value when the exponent's remainder moves by that one. */
  byRemainder(other: number): Complex
}

/** The parts of the horizon's nodes that the loop over pairs reads, side by side. */
export function packed({ nodes, re, im }: Window): Float64Array {
  const out = new Float64Array(6 * nodes.length)
  for (let k = 0; k < nodes.length; k++) {
    const { exponent, remainder } = nodes[k]
    out[6 * k] = exponent.re
    out[6 * k + 1] = exponent.im
    out[6 * k + 2] = remainder.re
    out[6 * k + 3] = remainder.im
    out[6 * k + 4] = re[k]
    out[6 * k + 5] = im[k]
  }
  return out
}

/** With Δ = k(s) − q: one row's sums of v/Δ, vF and vF/Δ, into `row`. It adds w/Δ and wF to each column. */
function sumRow(
  node: Node,
  wRe: number,
  wIm: number,
  times: Float64Array,
  columns: Float64Array,
  row: Float64Array,
): void {
  const { re: kRe, im: kIm } = node.exponent
  const { re: bRe, im: bIm } = node.remainder
  let inverseRe = 0
  let inverseIm = 0
  let valueRe = 0
  let valueIm = 0
  let slopeRe = 0
  let slopeIm = 0
  for (let i = 0, c = 0; i < times.length; i += 6, c += 4) {
    const gapRe = kRe - times[i]
    const gapIm = kIm - times[i + 1]
    const norm = 1 / (gapRe * gapRe + gapIm * gapIm)
    const dRe = gapRe * norm
    const dIm = -gapIm * norm
    const topRe = bRe - times[i + 2]
    const topIm = bIm - times[i + 3]
    const fRe = topRe * dRe - topIm * dIm
    const fIm = topRe * dIm + topIm * dRe
    const vdRe = times[i + 4] * dRe - times[i + 5] * dIm
    const vdIm = times[i + 4] * dIm + times[i + 5] * dRe
    inverseRe += vdRe
    inverseIm += vdIm
    valueRe += vdRe * topRe - vdIm * topIm
    valueIm += vdRe * topIm + vdIm * topRe
    slopeRe += vdRe * fRe - vdIm * fIm
    slopeIm += vdRe * fIm + vdIm * fRe
    columns[c] += wRe * dRe - wIm * dIm
    columns[c + 1] += wRe * dIm + wIm * dRe
    columns[c + 2] += wRe * fRe - wIm * fIm
    columns[c + 3] += wRe * fIm + wIm * fRe
  }
  row[0] = inverseRe
  row[1] = inverseIm
  row[2] = valueRe
  row[3] = valueIm
  row[4] = slopeRe
  row[5] = slopeIm
}

/** How b(Φ) moves with k(Φ)/Φ, through the root alone. */
export const throughRoot = (exponent: TermOn, node: Node): Complex =>
  squaredSize(node.z) === 0
    ? ZERO
    : over(times(node.slope, node.z), minus(ZERO, exponentSlope(exponent, node)))

/** For each of the other terms, the weighted sum of its remainders at the nodes. */
function weighted(nodes: readonly Node[], weights: readonly Complex[]): (other: number) => Complex {
  const sums = lazy(() => {
    const out = new Float64Array(nodes[0].others().length)
    for (let i = 0; i < nodes.length; i++) {
      const { re, im } = weights[i]
      const { sign } = nodes[i]
      const parts = nodes[i].others()
      for (let k = 0; k < out.length; k += 2) {
        out[k] += re * parts[k] - im * sign * parts[k + 1]
        out[k + 1] += re * sign * parts[k + 1] + im * parts[k]
      }
    }
    return out
  })
  return (other) => complex(sums()[2 * other], sums()[2 * other + 1])
}

export function sumsOver(exponent: TermOn, capital: Window, horizon: Window): Sums {
  const [pairs, columns, row] = [
    packed(horizon),
    new Float64Array(4 * horizon.nodes.length),
    new Float64Array(6),
  ]
  const [ofNumerator, ofRemainder]: Complex[][] = [[], []]
  let [value, byCapital, byHorizon, byDrift] = [ZERO, ZERO, ZERO, ZERO]
  /** `direct` is a node's weight through the numerator, and `indirect` that through the rest of F. */
  const enter = (direct: Complex, indirect: Complex): void => {
    ofNumerator.push(direct)
    ofRemainder.push(plus(direct, indirect))
    byDrift = plus(byDrift, indirect)
  }
  capital.nodes.forEach((node, j) => {
    const weight = complex(capital.re[j], capital.im[j])
    sumRow(node, weight.re, weight.im, pairs, columns, row)
    const term = times(weight, complex(row[2], row[3]))
    value = plus(value, term)
    byCapital = plus(byCapital, times(node.z, term))
    enter(times(weight, complex(row[0], row[1])), times(times(weight, node.z), complex(-row[4], -row[5])))
  })
  horizon.nodes.forEach((node, k) => {
    const weight = complex(horizon.re[k], horizon.im[k])
    const direct = times(weight, complex(-columns[4 * k], -columns[4 * k + 1]))
    byHorizon = plus(
      byHorizon,
      times(times(weight, node.exponent), complex(columns[4 * k + 2], columns[4 * k + 3])),
    )
    enter(direct, times(direct, throughRoot(exponent, node)))
  })
  const nodes = [...capital.nodes, ...horizon.nodes]
  return {
    value,
    byCapital,
    byHorizon,
    byDrift,
    withNumerator: weighted(nodes, ofNumerator),
    byRemainder: weighted(nodes, ofRemainder),
  }
}
