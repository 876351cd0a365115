/** One inversion on given contours, with each part of its error. */
import { lazy } from '../../../models/lazy.js'
import { type Complex, complex, plus, scale, size, ZERO } from '../../../models/numerics/complex.js'
import { exponentAt, type Term, type TermOn } from '../../../models/transforms/term.js'
import {
  abscissaOf,
  capitalContour,
  type Contour,
  horizonContour,
  type Line,
  noCapital,
  noHorizon,
} from './contour.js'
import { taper } from '../../../models/transforms/taper.js'
import { band, half, whole, type Window } from './filter.js'
import { type Rounding, roundingOver } from './rounding.js'
import type { Saddlepoint } from './saddlepoint.js'
import { type Sums, sumsOver } from './sums.js'

/** A Lévy reserve that starts at a capital. With no horizon it has a net profit, and with no capital it has no noise. */
export interface Passage {
  readonly exponent: Term
  readonly capital: number
  readonly horizon: number
  /** A typical loss. */
  readonly unit: number
}

/** An output beside ψ. `scale` is ψ over the size at which it counts as large. */
export type Output = { readonly scale: number } & (
  | {
      /** A derivative: how fast the capital, the horizon and the exponent move. */
      readonly kind: 'derivative'
      readonly capital: number
      readonly horizon: number
      readonly term: Term
    }
  /** The part of ψ that is ruin by this term's losses. */
  | { readonly kind: 'part'; readonly term: Term }
)

/** One number for the capital's contour, and one for the horizon's. */
export type Pair = readonly [capital: number, horizon: number]

export interface Contours {
  readonly oversampling: number
  readonly damping: Pair
  readonly axes: readonly [Contour, Contour]
  readonly exponent: TermOn
  readonly others: () => readonly TermOn[]
  /** The series summed for the exponent so far. */
  work(): number
}

export const FAR = 1e30

/** A real part that is below that of every Φ(q) with Re q ≥ `abscissa`. */
export function belowRoots({ exponent, capital, unit }: Passage, abscissa: number): number {
  let z = 1 / (capital || unit)
  while (exponentAt(exponent.on(z), complex(z)).re >= abscissa) z /= 4
  return z / 2
}

export function contoursFor(
  passage: Passage,
  outputs: readonly Output[],
  { theta, growth }: Saddlepoint,
  oversampling: number,
  damping: Pair,
): Contours {
  const { capital, horizon, unit } = passage
  const ofCapital: Line = { at: capital, oversampling, growth: -theta, damping: damping[0] }
  const ofHorizon: Line = { at: horizon, oversampling, growth, damping: damping[1] }
  const least = horizon < Infinity ? belowRoots(passage, abscissaOf(ofHorizon)) : 1 / (capital || unit)
  const abscissa = Math.min(abscissaOf(ofCapital), least)
  const own = passage.exponent.on(abscissa)
  let work = 0
  const at: TermOn['at'] = (z, hasSlope) => {
    const remainder = own.at(z, hasSlope)
    work += remainder.work
    return remainder
  }
  const terms = { exponent: { ...own, at }, others: lazy(() => outputs.map(({ term }) => term.on(abscissa))) }
  return {
    ...terms,
    oversampling,
    damping,
    work: () => work,
    axes: [
      capital > 0 ? capitalContour(terms, ofCapital) : noCapital(terms, FAR / unit),
      horizon < Infinity ? horizonContour(terms, ofHorizon, least) : noHorizon(terms),
    ],
  }
}

/** All in units of the bound on ψ. */
export interface Evaluated {
  readonly value: number
  /** From ending each series. */
  readonly truncation: Pair
  readonly rounding: number
  /** From the laws' own formulas, which no refinement lessens. */
  readonly inherent: number
}

/** The coarse taper has this share of the terms. */
const COARSE = 2 / 3
/** A series that converges like 1/n has an error of twice its change from the coarse taper, and up to 3.5 times beside a kink. */
const CAUTION = 5
/** The relative errors of a tail, of its integral, and of its derivative by a parameter, which is a central difference. */
const [OF_A_TAIL, OF_A_MEAN, OF_A_TANGENT] = [1e-9, 1e-13, 2e-8]

/** ψ and then the outputs, from sums. */
function read({ others }: Contours, outputs: readonly Output[], sums: Sums): Complex[] {
  return [
    sums.value,
    ...outputs.map((output, i) =>
      output.kind === 'part'
        ? sums.withNumerator(i)
        : [
            scale(sums.byDrift, others()[i].drift),
            scale(sums.byHorizon, output.horizon),
            output.capital === 0 ? ZERO : scale(sums.byCapital, output.capital),
          ].reduce(plus, sums.byRemainder(i)),
    ),
  ]
}

/** The sums of a grid, which serve any of its outputs. */
export interface Passes {
  readonly contours: Contours
  readonly terms: Pair
  readonly sums: Sums
  /** What the fine taper of each series adds to the coarse one. */
  readonly changes: readonly (Sums | false)[]
  readonly rounding: Rounding
}

export function passesOver(contours: Contours, terms: Pair): Passes {
  const { axes, exponent, oversampling } = contours
  const fine = terms.map((count) => taper(count, oversampling))
  const bandOf = (axis: number): Window =>
    band(axes[axis], fine[axis], taper(Math.round(COARSE * terms[axis]), oversampling))
  const hasSeries = axes.map(({ step }) => step > 0)
  const capital = (hasSeries[1] ? whole : half)(axes[0], fine[0])
  const horizon = half(axes[1], fine[1])
  return {
    contours,
    terms,
    sums: sumsOver(exponent, capital, horizon),
    changes: [
      hasSeries[0] && sumsOver(exponent, bandOf(0), whole(axes[1], fine[1])),
      hasSeries[1] && sumsOver(exponent, capital, bandOf(1)),
    ],
    rounding: roundingOver(exponent, capital, horizon),
  }
}

/** `outputs` are those of the contours, or none. */
export function evaluate(passes: Passes, outputs: readonly Output[]): Evaluated[] {
  const { contours, terms, sums, rounding } = passes
  const { axes, exponent, others } = contours
  const changes = passes.changes.map((change) => change && read(contours, outputs, change))
  const [psi, byDrift, ofPsi] = [Math.abs(sums.value.re), Math.abs(sums.byDrift.re), rounding(0)]
  const ofLaw = OF_A_TAIL * psi + OF_A_MEAN * exponent.turnover * byDrift
  const highest = axes.map(({ step }, axis) => step * terms[axis])

  return read(contours, outputs, sums).map(({ re: value }, i) => {
    const output = outputs[i - 1] as Output | undefined
    const [byCapital, byHorizon] = changes.map((change) => (change ? CAUTION * size(change[i]) : 0))
    const truncation = [byCapital, byHorizon] as const
    if (!output) return { value, truncation, rounding: ofPsi, inherent: ofLaw }
    if (output.kind === 'part')
      return { value, truncation, rounding: rounding(0, i - 1) + ofPsi, inherent: ofLaw }
    const { drift, turnover } = others()[i - 1]
    const ofAxes = Math.abs(output.capital) * highest[0] + Math.abs(output.horizon) * highest[1]
    return {
      value,
      truncation,
      rounding: rounding(drift, i - 1) + ofAxes * ofPsi,
      inherent:
        (OF_A_TANGENT + ofLaw / (psi || 1)) * Math.abs(value) +
        OF_A_TANGENT * (turnover * byDrift + psi / output.scale),
    }
  })
}

/** The size of what a narrow peak at these indices adds to ψ and to each output, from a window of so many terms around it. */
export function atPeak(
  contours: Contours,
  outputs: readonly Output[],
  centre: Pair,
  terms: number,
): number[] {
  const factors = taper(terms, contours.oversampling)
  const [capital, horizon] = contours.axes.map((axis, i) => whole(axis, factors, Math.round(centre[i])))
  return read(contours, outputs, sumsOver(contours.exponent, capital, horizon)).map((sum) => 2 * size(sum))
}
