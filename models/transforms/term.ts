/**
 * The Laplace exponent k of a Lévy reserve X, for which E e^{zX(t)} = e^{t k(z)}, is a sum of terms, one for each independent
 * part. A term is held as k(z)/z: a constant drift, and a remainder that vanishes toward 0. The two are kept apart because
 * in a large book the drifts nearly cancel, and the remainder is tiny beside them.
 */
import { type Complex, complex, ZERO } from '../numerics/complex.js'
import { withDivisors } from './spans.js'

export interface Remainder {
  readonly value: Complex
  /** Its derivative, where that was asked for. */
  readonly slope: Complex
  /** The series that were summed for it. */
  readonly work: number
}

/** A term on a half-plane. Losses that are too large to matter there count as infinite. */
export interface TermOn {
  readonly drift: number
  /** The sum of the sizes of the drifts that were added up, which sets their rounding error. */
  readonly turnover: number
  /** The remainder at 0 itself: minus the mean flow of those large losses. It may be infinite. */
  atZero(): number
  at(z: Complex, hasSlope: boolean): Remainder
}

export interface Term {
  /** k(−θ) is finite below this θ. */
  readonly tiltLimit: number
  /** Spans of lattices on or near which its jumps lie. At 2π over them, a transform may have a peak. */
  spans(): readonly number[]
  /** For a real part of `abscissa` or more. */
  on(abscissa: number): TermOn
}

const NONE: Remainder = { value: ZERO, slope: ZERO, work: 0 }

/** The term k(z) = drift × z + diffusion × z²: a premium, and Brownian noise of variance 2 × diffusion. */
export const brownianTerm = (drift: number, diffusion = 0): Term => ({
  tiltLimit: Infinity,
  spans: () => [],
  on: () => ({
    drift,
    turnover: Math.abs(drift),
    atZero: () => 0,
    at: ({ re, im }) =>
      diffusion === 0
        ? NONE
        : { value: complex(diffusion * re, diffusion * im), slope: complex(diffusion), work: 0 },
  }),
})

export type Weighted = readonly [weight: number, term: Term]

export function sumOfTerms(weighted: readonly Weighted[]): Term {
  const terms = weighted.filter(([weight]) => weight !== 0)
  if (terms.length === 1 && terms[0][0] === 1) return terms[0][1]
  const weights = terms.map(([weight]) => weight)
  return {
    tiltLimit: Math.min(...terms.map(([, term]) => term.tiltLimit)),
    spans: () => withDivisors(terms.flatMap(([, term]) => term.spans())),
    on: (abscissa) => {
      const parts = terms.map(([, term]) => term.on(abscissa))
      return {
        drift: parts.reduce((sum, { drift }, i) => sum + weights[i] * drift, 0),
        turnover: parts.reduce((sum, { turnover }, i) => sum + Math.abs(weights[i]) * turnover, 0),
        atZero: () => parts.reduce((sum, part, i) => sum + weights[i] * part.atZero(), 0),
        at: (z, hasSlope) => {
          let re = 0
          let im = 0
          let slopeRe = 0
          let slopeIm = 0
          let work = 0
          for (let i = 0; i < parts.length; i++) {
            const part = parts[i].at(z, hasSlope)
            re += weights[i] * part.value.re
            im += weights[i] * part.value.im
            slopeRe += weights[i] * part.slope.re
            slopeIm += weights[i] * part.slope.im
            work += part.work
          }
          return { value: complex(re, im), slope: hasSlope ? complex(slopeRe, slopeIm) : ZERO, work }
        },
      }
    },
  }
}

/** k(z), from the remainder there. */
export const exponentFrom = ({ drift }: TermOn, z: Complex, { re, im }: Complex): Complex =>
  complex(z.re * (drift + re) - z.im * im, z.re * im + z.im * (drift + re))

export const exponentAt = (term: TermOn, z: Complex): Complex =>
  exponentFrom(term, z, term.at(z, false).value)
