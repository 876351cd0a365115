/** The tail and the quantiles of a book's total. Terms and nodes are added until two levels agree, and their gap bounds the error. */
import { tailQuantile, typicalClaim } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import { complex, minus, size } from '../../../models/numerics/complex.js'
import { prefixLength, rootBetween } from '../../../models/numerics/roots.js'
import {
  abscissaOf,
  periodOf,
  Series,
  SPREAD,
  type Window,
} from '../../../models/transforms/fourier-series.js'
import { type Bounded, exactly } from '../../core/method.js'
import { Total } from './total.js'

const FIRST_TERMS = 40
/** About a second's work, in terms times laws. */
const MOST_WORK = 2e5
const MOST_LEVELS = 9
/** Below the least size lies a chance of e to this power. */
const LEFT_OUT = -50
/** The share of a value that the claims' mesh and the first alias may move it by. */
const INHERENT = 5e-9
/** A sawtooth's height over its span, with its overtones. */
const SAWTOOTH = 0.75
/** A window is moved at most this often to find a quantile. */
const MOST_MOVES = 200

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0)

/** By Chernoff's bound. */
function leastOf(total: Total): number {
  const [count, scale] = [
    sum(total.expected(() => 1)),
    sum(total.expected(typicalClaim)) + Math.sqrt(total.noise),
  ]
  if (count < -LEFT_OUT && total.noise === 0) return 0
  let least = -Infinity
  for (let theta = 8 / scale; ; theta *= 2) {
    const next = (LEFT_OUT - total.on(theta)(complex(theta)).re) / theta
    if (!(next > least) || (total.noise === 0 && theta * scale > 64 * count))
      return total.noise > 0 ? least : Math.max(0, least)
    least = next
  }
}

/** The window about a size, on the total's lattice if it has one with few enough points. */
function windowAt(total: Total, least: number, centre: number): Window {
  const plain = { least, centre, span: 0 }
  const spans = total.isExact && total.noise === 0 ? total.spans() : []
  if (spans.length === 0) return plain
  const s = abscissaOf(plain)
  const transform = total.on(s)
  const holds = (span: number): boolean =>
    (periodOf(plain) / span) * total.work < MOST_WORK &&
    size(minus(transform(complex(s, (2 * Math.PI) / span)), transform(complex(s)))) <
      1e-7 * size(transform(complex(s)))
  const span = spans.toSorted((a, b) => b - a).find(holds)
  return span
    ? { least: span * Math.floor(least / span), centre: span * Math.round(centre / span), span }
    : plain
}

/** What is read off a series at one size: values, and how far each moves for an error in the tail and for one in the size. */
interface Reading {
  readonly at: number
  readonly values: readonly number[]
  readonly byTail: readonly number[]
  readonly bySize: readonly number[]
  /** An error that no two levels would show. */
  readonly hidden?: number
}

function refined(
  model: Model,
  first: Series<Total>,
  byLine: boolean,
  read: (series: Series) => Reading,
  allowed: (values: readonly number[]) => readonly number[],
): Bounded[] {
  const spans = first.window.span > 0 ? [] : first.total.spans()
  const ripples = spans.map((span) => ({ span, height: SAWTOOTH * span * first.peak(span) }))
  const history: (readonly number[])[] = []
  for (let [level, series] = [0, first]; ; level++) {
    const terms = FIRST_TERMS * 2 ** level
    if (level > 0 && !series.total.isExact)
      series = new Series(new Total(model, level), series.window, byLine)
    const { at, values, byTail, bySize, hidden = 0 } = read(series.upTo(terms))
    history.unshift(values)
    const ripple = sum(
      ripples.filter(({ span }) => 4 * series.period > terms * span).map(({ height }) => height),
    )
    const gap = (back: number, i: number): number => Math.abs(history[back]?.[i] - history[back + 1]?.[i])
    // At a kink the error falls slowly and swings, so that two levels may agree by chance.
    const truncation = values.map((_, i) =>
      series.window.span > 0 ? 0 : spans.length > 0 ? Math.max(2 * gap(0, i), gap(1, i) / 2) : gap(0, i),
    )
    const rounding = series.rounding(at)
    const floors = values.map((value, i) => byTail[i] * rounding + INHERENT * Math.abs(value))
    const errors = values.map((_, i) => truncation[i] + floors[i] + bySize[i] * ripple + hidden)
    const tolerances = allowed(values)
    const isDone = errors.every((error, i) => error <= Math.max(tolerances[i], 4 * floors[i]))
    if (isDone || level === MOST_LEVELS || (level > 1 && 2 * terms * series.total.work > MOST_WORK))
      return values.map((value, i) => ({
        value,
        low: value - (errors[i] || 0),
        high: value + (errors[i] || 0),
        ...(Number.isNaN(errors[i]) && UNKNOWN),
      }))
  }
}

const UNKNOWN = { value: 0, low: -Number.MAX_VALUE, high: Number.MAX_VALUE }

/** P(S > x). */
export function tailOfTotal(model: Model, x: number, relError: number): Bounded {
  const total = new Total(model, 0)
  const least = leastOf(total)
  if (x <= least) return exactly(x === 0 ? 1 - total.atZero() : 1)
  const window = windowAt(total, least, x)
  const at = window.span > 0 ? window.span * Math.floor(x / window.span + 1e-9) : x
  let before = NaN
  const read = (series: Series): Reading => {
    const density = series.density(at)
    // At an atom the series settles on the middle of the jump, while the density that it gives grows with its terms.
    const hidden =
      window.span > 0 || total.spans().length === 0
        ? 0
        : (Math.abs(density - before) * series.period) / series.terms
    before = density
    return { at, values: [series.tail(at)], byTail: [1], bySize: [Math.abs(density)], hidden }
  }
  const [{ value, low, high }] = refined(model, new Series(total, window, false), false, read, ([tail]) => [
    relError * tail,
  ])
  const within = (p: number): number => Math.max(0, Math.min(1, p))
  return { value: within(value), low: within(low), high: within(high) }
}

/** The least size with at most this tail, or the nearer end of the part of the window that can be trusted. */
function quantileIn(series: Series, tail: number): number {
  const { least, centre, span } = series.window
  if (span > 0)
    return (
      least +
      span *
        prefixLength(
          Math.round(series.period / span / 2),
          (k) => series.tail(least + k * span) > tail * (1 + 1e-9),
        )
    )
  const [low, high] = [least + (centre - least) / 2, least + 2 * (centre - least)]
  if (series.tail(low) <= tail) return low
  return series.tail(high) > tail ? high : rootBetween((x) => tail - series.tail(x), low, high, 1e-13)
}

export interface TailFigures {
  readonly quantile: Bounded
  /** The mean of the quantiles above it, and each line's Euler share of that. They are NaN where the mean is infinite. */
  readonly tailMean: Bounded
  readonly allocations: readonly Bounded[]
}

export interface Wanted {
  readonly level: number
  readonly relError: number
  /** An error is measured against the figure less this. */
  readonly origin?: number
  readonly figures: 'quantile' | 'tailMean' | 'all'
}

/** The expected total of each line. */
export const meansOf = (model: Model): number[] => new Total(model, Infinity).expected((law) => law.mean)

export function tailFigures(model: Model, { level, relError, origin = 0, figures }: Wanted): TailFigures {
  const [total, tail, byLine] = [new Total(model, 0), 1 - level, figures === 'all']
  const means = figures === 'quantile' ? [Infinity] : meansOf(model)
  const [mean, count] = [sum(means), sum(total.expected(() => 1))]
  const named = ([quantile, tailMean = exactly(NaN), ...allocations]: readonly Bounded[]): TailFigures => ({
    quantile,
    tailMean,
    allocations,
  })
  if (total.atZero() >= level)
    return named([0, ...(mean < Infinity ? [mean, ...means] : [])].map((value) => exactly(value / tail)))

  const least = leastOf(total)
  const largest = count > 0 ? tailQuantile(model.claims, Math.log(Math.min(0.5, tail / count))) : 0
  const usual = sum(total.expected(typicalClaim))
  const around = (centre: number): Series<Total> =>
    new Series(total, windowAt(total, least, centre), byLine).upTo(FIRST_TERMS)
  let series = around(least + 1.3 * Math.abs(usual - least) + largest)
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    const found = quantileIn(series, tail)
    const share = (SPREAD * (found - least + series.window.span)) / series.period
    if (share < 1.4 && (share > 0.7 || series.window.span > 0)) break
    series = around(found)
  }

  const read = (at: Series): Reading => {
    const { span, centre } = at.window
    const x = quantileIn(at, tail)
    const isInside = span > 0 || Math.abs(Math.log2((x - least) / (centre - least))) < 0.999
    const density = at.density(x)
    // The part of an atom at the quantile that counts as above it.
    const part = span > 0 ? (tail - at.tail(x)) / (span * density) : 0
    const shares = (byLine ? means : []).map(
      (own, line) =>
        ((1 - part) * at.beyond(x, line, own) + (part && part * at.beyond(x - span, line, own))) / tail,
    )
    const others = mean < Infinity ? [x + at.excess(x, mean) / tail, ...shares] : []
    return {
      at: x,
      values: [isInside ? x : NaN, ...others],
      byTail: [span > 0 ? 0 : 1 / Math.abs(density), ...others.map(() => (at.period + Math.abs(x)) / tail)],
      bySize: [1, ...others.map(() => 1)],
    }
  }
  const allowed = (values: readonly number[]): number[] =>
    values.map((value, i) =>
      i === 0 && figures === 'tailMean' ? Infinity : relError * Math.abs(value - origin),
    )
  return named(refined(model, series, byLine, read, allowed))
}
