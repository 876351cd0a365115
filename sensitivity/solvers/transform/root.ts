/** Φ(q): for Re q > 0, the one root of k(z) = q with a positive real part. Newton's method finds it, continued from a root nearby. */
import {
  type Complex,
  complex,
  minus,
  over,
  plus,
  scale,
  size,
  times,
} from '../../../models/numerics/complex.js'
import { exponentFrom, type Remainder, type TermOn } from '../../../models/transforms/term.js'

/** A root that is known. */
export interface KnownRoot {
  readonly z: Complex
  readonly exponent: Complex
  readonly remainder: Complex
  readonly slope: Complex
}

const MOST_STEPS = 12
const MOST_HALVINGS = 12
/** After a step of this share of the root, a first-order update of the remainder and none of its slope is exact to rounding. */
const SETTLED = 1e-13
/** Steps that have stopped shrinking below this share are rounding. */
const NOISE = 1e-9

/** k′(z). */
export const exponentSlope = (
  { drift }: TermOn,
  { z, remainder, slope }: Omit<KnownRoot, 'exponent'>,
): Complex => plus(complex(drift + remainder.re, remainder.im), times(z, slope))

type Found = readonly [root: Complex, remainder: Remainder]

function newton(term: TermOn, q: Complex, start: Complex, least: number, steps: number): Found | undefined {
  for (let z = start, before = Infinity, i = 0; i < steps && z.re > least; i++) {
    const { value, slope, work } = term.at(z, true)
    const step = over(
      minus(q, exponentFrom(term, z, value)),
      exponentSlope(term, { z, remainder: value, slope }),
    )
    const share = size(step) / size(z)
    z = plus(z, step)
    if (share < SETTLED || (share < NOISE && share > before / 2))
      return [z, { value: plus(value, times(slope, step)), slope, work }]
    before = share
  }
  return undefined
}

const known = ([z, { value, slope }]: Found, exponent: Complex): KnownRoot => ({
  z,
  exponent,
  remainder: value,
  slope,
})

/** Near a known root, Φ is taken for a power of q: it is one both where drift decides and where variance does. */
function predicted(term: TermOn, from: KnownRoot, q: Complex): Complex {
  const power = over(from.exponent, times(from.z, exponentSlope(term, from)))
  const ratio = over(q, from.exponent)
  const { re, im } = times(power, complex(Math.log(size(ratio)), Math.atan2(ratio.im, ratio.re)))
  return times(from.z, scale(complex(Math.cos(im), Math.sin(im)), Math.exp(re)))
}

function continued(
  term: TermOn,
  q: Complex,
  least: number,
  from: KnownRoot,
  halvings: number,
): Found | undefined {
  const direct = newton(term, q, predicted(term, from, q), least, MOST_STEPS)
  if (direct || halvings === 0) return direct
  const middle = scale(plus(from.exponent, q), 0.5)
  const half = continued(term, middle, least, from, halvings - 1)
  return half && continued(term, q, least, known(half, middle), halvings - 1)
}

/** k is convex on the real line, so Newton's method comes down safely from any point beyond the root. */
function realRoot(term: TermOn, q: number, least: number): Found | undefined {
  let z = complex(4 * least)
  while (exponentFrom(term, z, term.at(z, false).value).re < q && z.re < Infinity) z = scale(z, 4)
  return newton(term, complex(q), z, least, 8 * MOST_STEPS)
}

/** From the real line to q by way of the far right, where Φ is smooth. */
function fromAfar(term: TermOn, q: Complex, least: number): Found | undefined {
  let at = complex(Math.max(q.re, Math.abs(q.im)))
  let found = realRoot(term, at.re, least)
  for (let re = at.re; found && (at.re !== q.re || at.im !== q.im); re = Math.max(q.re, re / 2)) {
    const next = complex(re, q.im)
    found = continued(term, next, least, known(found, at), MOST_HALVINGS)
    at = next
  }
  return found
}

const NONE = complex(NaN, NaN)

/** `least` is below the root's real part. Where the root is not found it is NaN, and so is every sum that holds it. */
export const rootFrom = (term: TermOn, q: Complex, least: number, neighbour?: KnownRoot): Found =>
  (neighbour ? continued(term, q, least, neighbour, MOST_HALVINGS) : fromAfar(term, q, least)) ?? [
    NONE,
    { value: NONE, slope: NONE, work: 0 },
  ]
