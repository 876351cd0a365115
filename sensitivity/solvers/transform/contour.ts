/**
 * The nodes of the Fourier series that invert a Laplace transform (Abate and Whitt). A function f is recovered at x from
 *
 *   f(x) ≈ (1/P) Σⱼ e^{zⱼx} f̂(zⱼ),  zⱼ = abscissa + 2πij/P,
 *
 * which adds the aliases e^{−abscissa × nP} f(x + nP). The period P is 2x times an oversampling factor. A larger one
 * needs less damping for the same aliases, and so amplifies rounding less (Choudhury, Lucantoni and Whitt).
 */
import { lazy } from '../../../models/lazy.js'
import { type Complex, complex, conjugate, over, polar, ZERO } from '../../../models/numerics/complex.js'
import { exponentFrom, type Remainder, type TermOn } from '../../../models/transforms/term.js'
import { rootFrom } from './root.js'

/** The terms that are needed at each node. */
export interface Terms {
  readonly exponent: TermOn
  /** Derivatives of the exponent, or numerators of other quantities. */
  readonly others: () => readonly TermOn[]
}

export interface Node {
  /** s on the capital's contour. On the horizon's it is Φ(q), the root of k = q. */
  readonly z: Complex
  /** k(z), which on the horizon's contour is q. */
  readonly exponent: Complex
  /** The exponent's remainder at z, and on the horizon's contour its derivative. */
  readonly remainder: Complex
  readonly slope: Complex
  /** Its factor in the sum, apart from the filter and from the bound on ψ. */
  readonly weight: Complex
  /** The real and the imaginary part of each other term's remainder, at z or, where `sign` is −1, at its conjugate. */
  readonly others: () => readonly number[]
  readonly sign: number
}

export interface Contour {
  /** The distance between nodes. It is 0 where the one node 0 is all that there is. */
  readonly step: number
  node(index: number): Node
}

export interface Line {
  /** The capital or the horizon. */
  readonly at: number
  readonly oversampling: number
  /** The rate at which ψ's bound grows along this axis, and the logarithm by which the first alias is damped beyond that. */
  readonly growth: number
  readonly damping: number
}

const periodOf = ({ at, oversampling }: Line): number => 2 * oversampling * at

export const abscissaOf = (line: Line): number => line.growth + line.damping / periodOf(line)

const mirrored = (node: Node): Node => ({
  z: conjugate(node.z),
  exponent: conjugate(node.exponent),
  remainder: conjugate(node.remainder),
  slope: conjugate(node.slope),
  weight: conjugate(node.weight),
  others: node.others,
  sign: -1,
})

function nodeAt(
  terms: Terms,
  z: Complex,
  exponent: Complex,
  { value, slope }: Remainder,
  weight: Complex,
): Node {
  const others = lazy(() => {
    const parts: number[] = []
    for (const term of terms.others()) {
      const { re, im } = term.at(z, false).value
      parts.push(re, im)
    }
    return parts
  })
  return { z, exponent, remainder: value, slope, weight, others, sign: 1 }
}

function along(
  line: Line,
  make: (point: Complex, weight: Complex, neighbour: Node | undefined) => Node,
): Contour {
  const { oversampling, damping } = line
  const [abscissa, step] = [abscissaOf(line), (2 * Math.PI) / periodOf(line)]
  const radius = Math.exp(damping / (2 * oversampling)) / periodOf(line)
  const nodes = new Map<number, Node>()
  const node = (index: number): Node => {
    let found = nodes.get(index)
    if (found) return found
    const angle = (Math.PI * (index % (2 * oversampling))) / oversampling
    found =
      index < 0
        ? mirrored(node(-index))
        : make(complex(abscissa, index * step), polar(radius, angle), nodes.get(index - 1))
    nodes.set(index, found)
    return found
  }
  return { step, node }
}

function capitalNode(terms: Terms, s: Complex, weight: Complex): Node {
  const remainder = terms.exponent.at(s, false)
  return nodeAt(terms, s, exponentFrom(terms.exponent, s, remainder.value), remainder, weight)
}

export const capitalContour = (terms: Terms, line: Line): Contour =>
  along(line, (s, weight) => capitalNode(terms, s, weight))

/** With no capital, f(0) is the limit of s f̂(s), for which an s far beyond every scale of the model stands. */
export function noCapital(terms: Terms, far: number): Contour {
  const node = capitalNode(terms, complex(far), complex(far))
  return { step: 0, node: () => node }
}

/** Its weights include the 1/q that turns the discounted chance of ruin into ψ's transform. `least` is below every root's real part. */
export const horizonContour = (terms: Terms, line: Line, least: number): Contour =>
  along(line, (q, weight, neighbour) => {
    const [root, remainder] = rootFrom(terms.exponent, q, least, neighbour)
    return nodeAt(terms, root, q, remainder, over(weight, q))
  })

/** With no horizon and a net profit, ψ is the chance of ruin discounted at q = 0, whose root is 0. */
export function noHorizon(terms: Terms): Contour {
  const node = {
    z: ZERO,
    exponent: ZERO,
    remainder: complex(terms.exponent.atZero()),
    slope: ZERO,
    weight: complex(1),
    others: lazy(() => terms.others().flatMap((term) => [term.atZero(), 0])),
    sign: 1,
  }
  return { step: 0, node: () => node }
}
