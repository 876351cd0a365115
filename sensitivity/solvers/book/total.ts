/**
 * The total S of a book's net claims and noise up to the horizon, by its Laplace transform. Given the mixing factors, claims
 * are Poisson, so a line gives A = ∫ rate(t) (E e^{−sZ(t)} − 1) dt. A gamma factor of variance v turns that into
 * −log(1 − vA)/v. A factor common to lines that have their own is integrated over.
 */
import { cutsOf, grown, lawAt, type Line, linesOf, periodsOf, rateAt } from '../../../models/book.js'
import { type Law, tail } from '../../../models/laws/law.js'
import type { Model } from '../../../models/model.js'
import {
  type Complex,
  complex,
  exp,
  minus,
  over,
  plus,
  scale,
  size,
  times,
  ZERO,
} from '../../../models/numerics/complex.js'
import { mixed, nodesOf } from '../../../models/numerics/gamma-factor.js'
import { integrate } from '../../../models/numerics/quadrature.js'
import { claimsTerm } from '../../../models/transforms/claims.js'
import { exponentFrom, sumOfTerms } from '../../../models/transforms/term.js'
import { exponentSlope } from '../transform/root.js'

/** The claims of one line under one draw of its own factor: expected numbers of claims, each of some law. */
interface Cell {
  readonly line: number
  readonly variance: number
  readonly claims: readonly (readonly [count: number, law: Law])[]
}

/** Under a trend, a year's laws are interpolated between this many times, and half as many again at each level. Moments take this level. */
const [FIRST_TIMES, OF_MOMENTS] = [3, 5]

/** Why the transform of the total has no such form, if it has none. */
export function whyNoTotal(model: Model): string | false {
  const { mixing } = model.calendar
  const isYearly = mixing !== undefined && !mixing.persistent && model.horizon > 1
  return (
    (model.dynamics.interarrivalTimes !== undefined && 'it needs Poisson arrivals') ||
    (linesOf(model).some(({ yearly }) => yearly) && 'it needs a treaty with no yearly terms') ||
    (isYearly &&
      linesOf(model).some((line) => line.mixing?.persistent) &&
      "over several years, it needs the common factor to be persistent if a line's is")
  )
}

export function claimsOf(line: Line, from: number, to: number, level: number): Cell['claims'] {
  /** ∫ rate(t) weight(t) dt. */
  const expected = (start: number, end: number, weight?: (time: number) => number): number => {
    const [cuts, force] = [
      cutsOf(line.season.length > 1 ? [line.season.length] : [], start, end),
      line.trend.claimRate,
    ]
    return cuts.slice(1).reduce((sum, cut, k) => {
      const middle = (cuts[k] + cut) / 2
      const span = weight
        ? integrate((time) => weight(time) * Math.exp(force * (time - middle)), [cuts[k], cut])
        : grown(force, cuts[k] - middle, cut - middle)
      return sum + rateAt(line, middle) * span
    }, 0)
  }
  if (line.trend.claims === 0) return [[expected(from, to), lawAt(line, 0)]]
  const [count, years] = [
    Math.ceil(FIRST_TIMES * 1.5 ** (level < Infinity ? level : OF_MOMENTS)),
    cutsOf([1], from, to),
  ]
  return years.slice(1).flatMap((end, year) => {
    const start = years[year]
    const nodes = Array.from(
      { length: count },
      (_, j) => start + (end - start) * Math.sin((Math.PI * (j + 0.5)) / (2 * count)) ** 2,
    )
    const basis = (node: number) => (time: number) =>
      nodes.reduce(
        (product, other) => (other === node ? product : (product * (time - other)) / (node - other)),
        1,
      )
    return nodes.map((node) => [expected(start, end, basis(node)), lawAt(line, node)] as const)
  })
}

const mixedSlope = (variance: number, a: Complex): Complex =>
  over(complex(1), complex(1 - variance * a.re, -variance * a.im))

export class Total {
  readonly lines: number
  /** Those under each draw of the common factor. */
  private readonly groups: readonly (readonly Cell[])[]
  private readonly laws: readonly Law[]
  private readonly common: number
  private readonly nodes: ReturnType<typeof nodesOf> | undefined
  /** The variance of the noise at the horizon. */
  readonly noise: number
  /** Whether a higher level would be the same. */
  readonly isExact: boolean

  /** At an infinite level it gives only moments. */
  constructor(model: Model, level: number) {
    const [lines, { mixing }] = [linesOf(model), model.calendar]
    this.lines = lines.length
    this.groups = periodsOf(mixing, model.horizon).map(([from, to]) =>
      lines.flatMap((line, index) =>
        periodsOf(line.mixing, to)
          .filter(([, end]) => end > from && line.claimRate > 0)
          .map(([start, end]) => ({
            line: index,
            variance: (line.mixing?.cv ?? 0) ** 2,
            claims: claimsOf(line, Math.max(start, from), end, level),
          })),
      ),
    )
    this.laws = [...new Set(this.groups.flat().flatMap(({ claims }) => claims.map(([, law]) => law)))]
    this.common = (mixing?.cv ?? 0) ** 2
    this.nodes =
      mixing && level < Infinity && lines.some((line) => line.mixing) ? nodesOf(mixing.cv, level) : undefined
    this.noise = model.dynamics.volatility ** 2 * model.horizon
    this.isExact = !this.nodes && lines.every(({ trend }) => trend.claims === 0)
  }

  /** The work of one value of the transform, in laws. */
  get work(): number {
    return this.laws.length + ((this.nodes?.length ?? 1) * this.groups.flat().length) / 32
  }

  spans(): readonly number[] {
    return sumOfTerms(this.laws.map((law) => [1, claimsTerm(law)])).spans()
  }

  /** The expected sum over the claims of something, for each line. */
  expected(of: (law: Law) => number): number[] {
    const sums = Array<number>(this.lines).fill(0)
    for (const cell of this.groups.flat()) sums[cell.line] += sumOver(cell, of)
    return sums
  }

  variance(secondMoment: (law: Law) => number): number {
    const ofGroup = (cells: readonly Cell[]): number => {
      const means = cells.map((cell) => sumOver(cell, (law) => law.mean))
      const own = cells.reduce(
        (sum, cell, c) =>
          sum +
          sumOver(cell, secondMoment) +
          (cell.variance && cell.variance * (1 + this.common) * means[c] ** 2),
        0,
      )
      return own + (this.common && this.common * means.reduce((a, b) => a + b, 0) ** 2)
    }
    return this.groups.reduce((sum, cells) => sum + ofGroup(cells), this.noise)
  }

  /** P(S = 0). */
  atZero(): number {
    return this.noise > 0 ? 0 : Math.exp(this.combined((law) => complex(-tail(law, 0))).re)
  }

  /** log E e^{−sS} for a real part of `abscissa` or more. It adds each line's part of the derivative to `slopes`. */
  on(abscissa: number): (s: Complex, slopes?: Complex[]) => Complex {
    const terms = this.laws.map((law) => claimsTerm(law).on(abscissa))
    const places = new Map(this.laws.map((law, k) => [law, k]))
    return (s, slopes) => {
      const parts = terms.map((term) => term.at(s, slopes !== undefined))
      const values = parts.map(({ value }, k) => exponentFrom(terms[k], s, value))
      const derivatives = slopes
        ? parts.map(({ value, slope }, k) => exponentSlope(terms[k], { z: s, remainder: value, slope }))
        : []
      const reading = (list: readonly Complex[]) => (law: Law) => list[places.get(law) ?? 0]
      return plus(
        this.combined(reading(values), slopes && [reading(derivatives), slopes]),
        scale(times(s, s), this.noise / 2),
      )
    }
  }

  private combined(of: (law: Law) => Complex, wanted?: readonly [(law: Law) => Complex, Complex[]]): Complex {
    return this.groups.reduce((sum, cells) => {
      const exponents = cells.map((cell) => complexSum(cell, of))
      const [log, shares] = this.ofGroup(cells, exponents, wanted !== undefined)
      if (wanted) {
        const [slopeOf, slopes] = wanted
        cells.forEach(
          (cell, c) =>
            (slopes[cell.line] = plus(slopes[cell.line], times(shares[c], complexSum(cell, slopeOf)))),
        )
      }
      return plus(sum, log)
    }, ZERO)
  }

  /** The log transform of a group, and its derivative by each cell's exponent. */
  private ofGroup(
    cells: readonly Cell[],
    exponents: readonly Complex[],
    hasSlopes: boolean,
  ): readonly [Complex, Complex[]] {
    const given = (factor: number): Complex =>
      cells.reduce((sum, { variance }, c) => plus(sum, mixed(variance, scale(exponents[c], factor))), ZERO)
    const slopeGiven = (factor: number, c: number): Complex =>
      scale(mixedSlope(cells[c].variance, scale(exponents[c], factor)), factor)
    const asked = hasSlopes ? cells : []
    const { nodes, common } = this
    if (!nodes) {
      const whole = given(1)
      return [mixed(common, whole), asked.map((_, c) => times(mixedSlope(common, whole), slopeGiven(1, c)))]
    }
    const logs = nodes.map(([factor, logWeight]) => plus(given(factor), complex(logWeight)))
    const top = complex(Math.max(...logs.map(({ re }) => re)))
    const terms = logs.map((log) => exp(minus(log, top)))
    const sum = terms.reduce(plus)
    return [
      complex(top.re + Math.log(size(sum)), Math.atan2(sum.im, sum.re)),
      asked.map((_, c) =>
        over(
          terms.reduce((all, term, n) => plus(all, times(term, slopeGiven(nodes[n][0], c))), ZERO),
          sum,
        ),
      ),
    ]
  }
}

/** Weights of interpolation may be negative, so an infinite part is looked for first. */
function sumOver({ claims }: Cell, of: (law: Law) => number): number {
  const values = claims.map(([count, law]) => (count === 0 ? 0 : of(law)))
  return values.includes(Infinity)
    ? Infinity
    : values.reduce((sum, value, k) => sum + claims[k][0] * value, 0)
}

const complexSum = ({ claims }: Cell, of: (law: Law) => Complex): Complex =>
  claims.reduce((sum, [count, law]) => plus(sum, scale(of(law), count)), ZERO)
