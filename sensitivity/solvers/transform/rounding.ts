/** The rounding error of the double sum: the root of the summed squares of each pair's, which is large where s comes close to Φ. */
import { size, squaredSize } from '../../../models/numerics/complex.js'
import type { TermOn } from '../../../models/transforms/term.js'
import type { Node } from './contour.js'
import type { Window } from './filter.js'
import { packed, throughRoot } from './sums.js'

/** The relative error of a remainder, with a margin for errors that add up along a row. */
const EPSILON = 16 * Number.EPSILON

/** The error of the value, or of the derivative along one of the other terms with this drift. */
export type Rounding = (drift: number, other?: number) => number

function sizeAt(node: Node, other: number | undefined): number {
  if (other === undefined) return size(node.remainder)
  const parts = node.others()
  return Math.sqrt(parts[2 * other] * parts[2 * other] + parts[2 * other + 1] * parts[2 * other + 1])
}

/** One row's sums of squares, without and with the numerator, into `row`. It adds the first to each column. */
function squaresOfRow(
  node: Node,
  w: number,
  pairs: Float64Array,
  columns: Float64Array,
  row: Float64Array,
): void {
  const { re: kRe, im: kIm } = node.exponent
  const { re: bRe, im: bIm } = node.remainder
  const own = kRe * kRe + kIm * kIm
  let plain = 0
  let ofValue = 0
  for (let i = 0, c = 0; i < pairs.length; i += 6, c++) {
    const gapRe = kRe - pairs[i]
    const gapIm = kIm - pairs[i + 1]
    const topRe = bRe - pairs[i + 2]
    const topIm = bIm - pairs[i + 3]
    const norm = 1 / (gapRe * gapRe + gapIm * gapIm)
    const cancellation = (own + pairs[i] * pairs[i] + pairs[i + 1] * pairs[i + 1]) * norm
    const term = w * (pairs[i + 4] * pairs[i + 4] + pairs[i + 5] * pairs[i + 5]) * norm * (1 + cancellation)
    plain += term
    ofValue += term * (topRe * topRe + topIm * topIm) * norm
    columns[c] += term
  }
  row[0] = plain
  row[1] = ofValue
}

export function roundingOver(exponent: TermOn, capital: Window, horizon: Window): Rounding {
  const pairs = packed(horizon)
  const [rows, valueRows] = [0, 0].map(() => new Float64Array(capital.nodes.length))
  const [columns, row] = [new Float64Array(horizon.nodes.length), new Float64Array(2)]
  for (let j = 0; j < rows.length; j++) {
    const w = capital.re[j] * capital.re[j] + capital.im[j] * capital.im[j]
    squaresOfRow(capital.nodes[j], w, pairs, columns, row)
    rows[j] = row[0]
    valueRows[j] = row[1] * squaredSize(capital.nodes[j].z)
  }
  const throughRoots = horizon.nodes.map((node) => size(throughRoot(exponent, node)))
  return (drift, other) => {
    const speed = Math.abs(drift)
    let variance = 0
    for (let j = 0; j < rows.length; j++) {
      const remainder = sizeAt(capital.nodes[j], other)
      variance += rows[j] * remainder * remainder + valueRows[j] * (remainder + speed) * (remainder + speed)
    }
    for (let k = 0; k < columns.length; k++) {
      const remainder = sizeAt(horizon.nodes[k], other)
      const moved = remainder + throughRoots[k] * (remainder + speed)
      variance += columns[k] * moved * moved
    }
    return EPSILON * Math.sqrt(variance)
  }
}
