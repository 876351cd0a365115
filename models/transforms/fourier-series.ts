/**
 * The law of the total near one size, as a damped Fourier series (Abate and Whitt). Its period need only span the sizes that
 * the total takes, so the number of terms does not grow with the book. On a lattice the series is finite, and exact.
 */
import { type Complex, complex, exp, minus, over, scale, size, times, ZERO } from '../numerics/complex.js'
import { taper } from './taper.js'

/** A total of claims from some lines. */
export interface Transformed {
  readonly lines: number
  /** log E e^{−sS} for a real part of `abscissa` or more. It adds each line's part of the derivative to `slopes`. */
  on(abscissa: number): (s: Complex, slopes?: Complex[]) => Complex
}

/** The period is this many times the distance from the least size to the one in question. */
export const SPREAD = 4
/** The first alias is damped by e to this power. */
const DAMPING = 20

export interface Window {
  /** The total is hardly ever below this. */
  readonly least: number
  readonly centre: number
  /** That of its lattice, or 0. */
  readonly span: number
}

export const periodOf = ({ least, centre, span }: Window): number =>
  span > 0 ? 2 * span * Math.ceil((SPREAD * (centre - least + span)) / span / 2) : SPREAD * (centre - least)

export const abscissaOf = (window: Window): number => DAMPING / periodOf(window)

export class Series<Total extends Transformed = Transformed> {
  readonly period: number
  /** E e^{−s(S − centre)} at each node, and what each line adds to the derivative of its logarithm. */
  private readonly values: Complex[] = []
  private readonly slopes: Complex[][] = []
  private readonly transform: ReturnType<Transformed['on']>
  private factors: ArrayLike<number> = []

  constructor(
    readonly total: Total,
    readonly window: Window,
    private readonly byLine: boolean,
  ) {
    this.period = periodOf(window)
    this.transform = total.on(abscissaOf(window))
  }

  /** On a lattice it takes all the terms that there are. */
  upTo(wanted: number): this {
    const { span, centre } = this.window
    const terms = span > 0 ? Math.round(this.period / span / 2) + 1 : wanted
    for (let j = this.values.length; j < terms; j++) {
      const [s, slopes] = [
        this.node(j),
        this.byLine ? Array<Complex>(this.total.lines).fill(ZERO) : undefined,
      ]
      const log = this.transform(s, slopes)
      this.values.push(exp(complex(log.re + s.re * centre, log.im + s.im * centre)))
      this.slopes.push(slopes ?? [])
    }
    this.factors =
      span > 0 ? this.values.map((_, j) => (j === terms - 1 ? 0.5 : 1)) : taper(terms, SPREAD / 2)
    return this
  }

  get terms(): number {
    return this.factors.length
  }

  /** P(S > x). */
  tail(x: number): number {
    return 1 + 1 / Math.expm1(DAMPING) - this.sum(x, (s) => this.cumulating(s))
  }

  /** What rounding may leave in that. */
  rounding(x: number): number {
    const { centre } = this.window
    const sizes = this.values.reduce(
      (sum, value, j) => sum + size(value) * (1 / size(this.node(j)) + Math.abs(centre)),
      0,
    )
    return 4 * Number.EPSILON * (1 + (sizes / this.period) * Math.exp(this.node(0).re * (x - centre)))
  }

  density(x: number): number {
    return this.sum(x, () => complex(1))
  }

  /** E(S − x)⁺, given E S. */
  excess(x: number, mean: number): number {
    const { span } = this.window
    const below = this.sum(x, (s) =>
      times(times(this.cumulating(s), this.cumulating(s)), exp(scale(s, -span))),
    )
    const alias = 1 / Math.expm1(DAMPING)
    return below + (mean - x) * (1 + alias) - this.period * alias * (1 + alias)
  }

  /** The mean of a line's part of S, counted only where S > x, given its whole mean. */
  beyond(x: number, line: number, mean: number): number {
    return (
      mean * (1 + 1 / Math.expm1(DAMPING)) +
      this.sum(x, (s, j) => times(this.slopes[j][line], this.cumulating(s)))
    )
  }

  /** How far from 0 the transform is at the frequency of a lattice, as a share of its greatest size. */
  peak(span: number): number {
    const s = this.node(0)
    return Math.exp(this.transform(complex(s.re, (2 * Math.PI) / span)).re - this.transform(s).re)
  }

  private node(j: number): Complex {
    return complex(DAMPING / this.period, (2 * Math.PI * j) / this.period)
  }

  /** Turns the transform of a law into that of its distribution function. */
  private cumulating(s: Complex): Complex {
    const { span } = this.window
    return span > 0 ? over(complex(span), minus(complex(1), exp(scale(s, -span)))) : over(complex(1), s)
  }

  private sum(x: number, kernel: (s: Complex, j: number) => Complex): number {
    const { factors, values } = this
    const shift = x - this.window.centre
    const turn = exp(complex(0, this.node(1).im * shift))
    let [sum, wave] = [0, complex(1)]
    for (let j = 0; j < factors.length; j++, wave = times(wave, turn))
      sum += (j === 0 ? 1 : 2) * factors[j] * times(times(values[j], wave), kernel(this.node(j), j)).re
    return (sum * Math.exp(this.node(0).re * shift)) / this.period
  }
}
