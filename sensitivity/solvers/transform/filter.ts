/** The nodes of a contour, with their weights under a taper. */
import { scale } from '../../../models/numerics/complex.js'
import type { Contour, Node } from './contour.js'

/** Nodes, with the real and imaginary parts of their filtered weights. */
export interface Window {
  readonly nodes: readonly Node[]
  readonly re: Float64Array
  readonly im: Float64Array
}

function windowOf(contour: Contour, from: number, to: number, factor: (index: number) => number): Window {
  const count = contour.step === 0 ? 1 : to - from
  const [nodes, re, im] = [new Array<Node>(count), new Float64Array(count), new Float64Array(count)]
  // Each root is continued from the one below it.
  for (let index = 0; from < 0 && index < Math.max(to, 1 - from); index++) contour.node(index)
  for (let i = 0; i < count; i++) {
    nodes[i] = contour.node(from + i)
    const weight = scale(nodes[i].weight, contour.step === 0 ? 1 : factor(from + i))
    re[i] = weight.re
    im[i] = weight.im
  }
  return { nodes, re, im }
}

/** The terms on both sides of `centre`. */
export const whole = (contour: Contour, factors: Float64Array, centre = 0): Window =>
  windowOf(
    contour,
    centre + 1 - factors.length,
    centre + factors.length,
    (j) => factors[Math.abs(j - centre)],
  )

/** The terms from 0 up, each standing for its conjugate too. The real part of their sum is that of the whole. */
export const half = (contour: Contour, factors: Float64Array): Window =>
  windowOf(contour, 0, factors.length, (j) => (j === 0 ? 1 : 2) * factors[j])

/** What the `fine` taper adds to the `coarse`, from 0 up. The size of its complex sum cannot vanish by a chance of phase. */
export const band = (contour: Contour, fine: Float64Array, coarse: Float64Array): Window =>
  windowOf(contour, 1, fine.length, (j) => 2 * (fine[j] - (j < coarse.length ? coarse[j] : 0)))
