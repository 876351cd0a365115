/**
 * The total X of a year's losses to a layer, near one size x. With few losses, X has atoms at the multiples of the limit,
 * which is where treaties put their terms. It is then taken on a lattice that has those points and keeps each cell's mean,
 * by a damped FFT. With many, it is smooth, and a Fourier series serves at any size of book.
 */
import FFT from 'fft.js'
import { type Law, tail } from '../laws/law.js'
import { type Layer, layerMean } from '../laws/layer.js'
import { secondMoment } from '../laws/moments.js'
import { keeping, lazy } from '../lazy.js'
import { type Complex, complex, exp, expm1, minus, plus, scale, size, ZERO } from '../numerics/complex.js'
import { mixed, nodesOf } from '../numerics/gamma-factor.js'
import { claimsTerm } from '../transforms/claims.js'
import { Series } from '../transforms/fourier-series.js'
import { exponentAt, sumOfTerms } from '../transforms/term.js'
import { cededUnder } from '../treaty.js'

export interface Year {
  /** Expected numbers of Poisson claims, each of some law. */
  readonly claims: readonly (readonly [count: number, law: Law])[]
  /** Of the gamma factors on their rate, of which there are at most two. */
  readonly cvs: readonly number[]
}

export interface Approximate {
  readonly value: number
  readonly error: number
}

export interface Near {
  /** E min(X, x), P(X > x) and P(X ≥ x). */
  readonly limited: Approximate
  readonly above: Approximate
  readonly reached: Approximate
}

/** Up to this many losses a year, or in x, the lattice serves. */
const FEW = 200
/** It has this many points up to x, or up to twice as many. Their number changes at no round ratio of x to the limit. */
const POINTS = 350
/** Beyond this many limits, the atoms are too small to matter. */
const MOST_LIMITS = 32
/** With up to this many of the atoms' common unit in x, a coarse unit still has four steps. */
const MOST_UNITS = 64
const [SIZE, DAMPING] = [2048, 25]
/** The series doubles its terms from the first to the second, until it settles to this share of the standard deviation. */
const [FIRST_TERMS, MOST_TERMS, SETTLED] = [40, 5120, 1e-8]
/** The left tail of a sum of losses is at most normal, and ends within this many standard deviations. */
const DEVIATIONS = 12

/** An FFT of one size, with its damping and its room to work. */
function transformOf(points: number): { fft: FFT; damping: Float64Array; arrays: Float64Array[] } {
  const damping = Float64Array.from({ length: points }, (_, k) => Math.exp((-DAMPING * k) / points))
  return { fft: new FFT(points), damping, arrays: [1, 2, 2].map((times) => new Float64Array(times * points)) }
}

const transforms = [SIZE, SIZE / 2].map((points) => lazy(() => transformOf(points)))

export const sumOver = ({ claims }: Year, of: (law: Law) => number): number =>
  claims.reduce((sum, [count, law]) => sum + (count && count * of(law)), 0)

/** From the log transform given the factors to the transform, less 1. */
function mixing(cvs: readonly number[]): (a: Complex) => Complex {
  const [outer = 0, inner = 0] = cvs.toSorted((a, b) => a - b)
  if (cvs.length < 2) return (a) => expm1(mixed(outer ** 2, a))
  const nodes = nodesOf(outer, 1).map(([factor, logWeight]) => [factor, Math.exp(logWeight)])
  return (a) =>
    nodes.reduce(
      (sum, [factor, weight]) => plus(sum, scale(expm1(mixed(inner ** 2, scale(a, factor))), weight)),
      ZERO,
    )
}

/** E min(X, k steps) in steps, from the expected losses in each cell, over its width. */
function limitedMeans(cells: readonly number[], level: number, mix: ReturnType<typeof mixing>): Float64Array {
  const { fft, damping, arrays } = transforms[level]()
  const [damped, spectrum, masses] = arrays
  damped.fill(0)
  for (let k = 0; k < cells.length; k++) damped[k] = ((k > 0 ? cells[k - 1] : 0) - cells[k]) * damping[k]
  fft.realTransform(spectrum, damped)
  for (let j = 0; j <= fft.size; j += 2) {
    const { re, im } = mix(complex(spectrum[j], spectrum[j + 1]))
    spectrum[j] = re
    spectrum[j + 1] = im
  }
  fft.completeSpectrum(spectrum)
  fft.inverseTransform(masses, spectrum)
  const means = new Float64Array(cells.length + 1)
  for (let k = 0, beyond = 0; k < cells.length; k++)
    means[k + 1] = means[k] + (beyond -= masses[2 * k] / damping[k])
  return means
}

/** The value and the slope at a place, of the cubic through the nearest four nodes between two kinks. */
function cubicAt(
  values: Float64Array,
  place: number,
  first: number,
  last: number,
): readonly [number, number] {
  const from = Math.max(first, Math.min(last - 3, Math.floor(place) - 1))
  const [a, b, c, d] = values.slice(from, from + 4)
  const [y, rise, bend, twist] = [place - from, b - a, (c - 2 * b + a) / 2, (d - 3 * c + 3 * b - a) / 6]
  return [
    a + y * (rise + (y - 1) * (bend + (y - 2) * twist)),
    rise + (2 * y - 1) * bend + (3 * y * (y - 2) + 2) * twist,
  ]
}

/** The sizes below x that a loss to the layer takes with a positive chance. */
const atomsOf = ({ claims }: Year, { retention, limit }: Layer, x: number): number[] =>
  [
    limit,
    ...claims.flatMap(([, law]) => law.breaks.filter((at) => law.mass(at) > 0).map((at) => at - retention)),
  ].filter((atom) => atom > 1e-9 * x && atom <= limit && atom < x)

/** The largest size of which all are multiples, or one below `least` if there is none above it. */
function commonUnit(sizes: readonly number[], least: number): number {
  const euclid = (a: number, b: number): number =>
    b < 1e-6 * least ? a : b < least ? b : euclid(b, Math.abs(a - b * Math.round(a / b)))
  return sizes.reduce((unit, one) => euclid(one, unit), 0)
}

/** Atoms that miss the lattice are spread over about this many steps. */
const SPREAD = 6

function onLattice(year: Year, { retention, limit }: Layer, x: number): Near {
  const atoms = atomsOf(year, { retention, limit }, x)
  const common = commonUnit(atoms, x / MOST_UNITS)
  const isAligned = x <= MOST_UNITS * common
  const unit = isAligned ? common : limit < x && x <= MOST_LIMITS * limit ? limit : x
  const parts = 2 ** Math.ceil(Math.log2((POINTS * unit) / x))
  const step = unit / parts
  const cells = Array.from({ length: 2 * Math.ceil(x / step / 2) + 8 }, (_, k) => {
    const [from, to] = [k, k + 1].map((end) => retention + Math.min(limit, end * step))
    return to > from ? sumOver(year, (law) => layerMean(law, from, to)) / step : 0
  })
  const halved = cells.filter((_, k) => k % 2 === 0).map((cell, k) => (cell + cells[2 * k + 1]) / 2)
  const [mix, units] = [mixing(year.cvs), x / unit]
  const [fine, coarse] = [cells, halved].map((own, level) => {
    const [means, width] = [limitedMeans(own, level, mix), parts >> level]
    const [[limited, reached], [, above]] = [-1, 1].map((side) => {
      const first = width * Math.floor(units + side * 1e-9)
      return cubicAt(means, units * width, first, Math.min(own.length, first + width))
    })
    // The mass next to x, less that a little further off, is what a spread atom has left there.
    const massAt = (k: number): number => 2 * means[k] - means[k - 1] - means[k + 1]
    const [place, reach] = [Math.round(units * width), SPREAD >> level]
    let lump = 0
    for (let k = -reach; k < reach; k++) lump += massAt(place + k) - massAt(place + k - 2 * reach)
    return { limited: (limited * unit) / width, above, reached, lump: Math.abs(lump) }
  })
  /** By Richardson's extrapolation. */
  const of = (key: keyof Near): Approximate => ({
    value: fine[key] + (fine[key] - coarse[key]) / 3,
    error:
      Math.abs(fine[key] - coarse[key]) +
      (key === 'limited' || isAligned || atoms.length === 0 ? 0 : fine.lump),
  })
  return { limited: of('limited'), above: of('above'), reached: of('reached') }
}

function bySeries(given: Year, { retention, limit }: Layer, x: number): Near {
  // A loss beyond x is as good as any other, and this leaves every moment finite.
  const { law: lossOf } = cededUnder(1, [{ retention, limit: Math.min(limit, 2 * x) }])
  const year = { ...given, claims: given.claims.map(([count, law]) => [count, lossOf(law)] as const) }
  const mean = sumOver(year, (law) => law.mean)
  const spread = year.cvs.reduce((product, cv) => product * (1 + cv * cv), 1) - 1
  const deviation = Math.sqrt(sumOver(year, secondMoment) + spread * mean * mean)
  const least = Math.max(0, mean - DEVIATIONS * deviation)
  if (x <= least + deviation * Number(least > 0))
    return { limited: { value: x, error: 0 }, above: SURE, reached: SURE }
  const term = sumOfTerms(year.claims.map(([count, law]) => [count, claimsTerm(law)]))
  const [outer = 0, inner = 0] = year.cvs.toSorted((a, b) => a - b)
  const nodes = inner > 0 ? nodesOf(outer, 4) : [[1, 0]]
  const on = (abscissa: number): ((s: Complex) => Complex) => {
    const own = term.on(abscissa)
    return (s) => {
      const a = exponentAt(own, s)
      const logs = nodes.map(([factor, logWeight]) =>
        plus(mixed((inner || outer) ** 2, scale(a, factor)), complex(logWeight)),
      )
      const top = complex(Math.max(...logs.map(({ re }) => re)))
      const sum = logs.reduce((all, log) => plus(all, exp(minus(log, top))), ZERO)
      return complex(top.re + Math.log(size(sum)), Math.atan2(sum.im, sum.re))
    }
  }
  const series = new Series({ on, lines: 1 }, { least, centre: x, span: 0 }, false)
  for (let terms = FIRST_TERMS, before = [NaN, NaN]; ; terms *= 2) {
    const now = [mean - series.upTo(terms).excess(x, mean), series.tail(x)]
    const gaps = now.map((value, k) => Math.abs(value - before[k]))
    before = now
    if (!(gaps[0] <= SETTLED * deviation) && terms < MOST_TERMS) continue
    // Losses on a lattice leave a ripple that so few terms cannot show.
    const span = Math.max(0, ...term.spans().map((one) => one * series.peak(one)))
    const ripple = span * Math.abs(series.density(x))
    const above = { value: now[1], error: gaps[1] + ripple }
    return {
      limited: { value: now[0], error: gaps[0] + SETTLED * deviation + (ripple * span) / 8 },
      above,
      reached: above,
    }
  }
}

const SURE: Approximate = { value: 1, error: 0 }

const known = keeping<Near>(256)

/** A price and a profit ask for the same, and so do the neighbours in a difference by another layer's terms. */
export function totalNear(year: Year, layer: Layer, x: number): Near {
  const [first] = year.claims
  if (year.claims.length !== 1) return solved(year, layer, x)
  return known(first[1], [first[0], layer.retention, layer.limit, x, ...year.cvs], () =>
    solved(year, layer, x),
  )
}

function solved(year: Year, layer: Layer, x: number): Near {
  const { retention, limit } = layer
  const count = sumOver(year, (law) => tail(law, retention))
  if (x <= 0 || count <= 0) {
    const above = { value: -mixing(year.cvs)(complex(-count)).re, error: 0 }
    return { limited: { value: Math.min(0, x), error: 0 }, above, reached: x > 0 ? above : SURE }
  }
  const usual = sumOver(year, (law) => layerMean(law, retention, retention + Math.min(limit, x))) / count
  return (Math.min(count, x / usual) <= FEW ? onLattice : bySeries)(year, layer, x)
}
