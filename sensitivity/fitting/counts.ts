/**
 * Maximum likelihood for the yearly numbers of claims. A year's count has the mean μ = λ × exposure × ∫ exp(bt) dt,
 * with t = 0 at the end of the period, and the variance μ + vμ², where v is the square of `mixing.cv`.
 */
import { exception } from '../../models/failure.js'
import { peakBetween } from '../../models/numerics/roots.js'
import { logGamma } from '../../models/numerics/special.js'

/** A year of the period, or the part of one at either end. */
export interface Year {
  /** Counted from the end of the period, so not above 0. */
  readonly from: number
  readonly to: number
  /** Relative to the last year's. */
  readonly exposure: number
  readonly count: number
}

export interface CountTerms {
  readonly trend?: boolean | undefined
  readonly mixing?: boolean | undefined
}

export interface CountFit {
  /** λ, b and v. */
  readonly rate: number
  readonly force: number
  readonly variance: number
  /** μ for each year. */
  readonly means: readonly number[]
  /** Of log λ and b, from the expected information, in which they are orthogonal to v. */
  readonly covariance: readonly (readonly number[])[]
  /** The standard error of v. */
  readonly varianceError: number
}

type Regression = Omit<CountFit, 'varianceError'>

const MOST_ITERATIONS = 200
/** Steps in log λ and b below this are past the digits that a model file keeps. */
const SETTLED = 1e-11
/** A longer step could overshoot into overflow. */
const LONGEST_STEP = 1
/** The largest force of a trend, and the largest v, that a model takes. */
const [MOST_FORCE, MOST_VARIANCE] = [Math.log(11), 25]
/** Less extra variance than this share of the Poisson variance is lost in rounding, and counts as none. */
const LEAST_EXCESS = 1e-4
/** v is first sought at this many points, since its likelihood is flat towards 0. */
const GRID = 40
/** Below this |b| × length, the mean time of a year's claims is its middle to within rounding. */
const FLAT = 1e-6

export const sumOver = <A>(items: readonly A[], of: (item: A, i: number) => number): number =>
  items.reduce((sum, item, i) => sum + of(item, i), 0)

const weightOf = ({ from, to, exposure }: Year, force: number): number =>
  exposure * (force === 0 ? to - from : (Math.exp(force * from) * Math.expm1(force * (to - from))) / force)

/** The derivative of log μ by b. */
const meanTime = ({ from, to }: Year, force: number): number =>
  Math.abs(force * (to - from)) < FLAT
    ? (from + to) / 2
    : to + (to - from) / Math.expm1(force * (to - from)) - 1 / force

/** Fisher scoring for λ and b at a given v. */
function regression(years: readonly Year[], variance: number, hasTrend: boolean): Regression {
  let [rate, force] = [sumOver(years, ({ count }) => count) / sumOver(years, (year) => weightOf(year, 0)), 0]
  for (let i = 0; i < MOST_ITERATIONS && Math.abs(force) < MOST_FORCE + LONGEST_STEP; i++) {
    const means = years.map((year) => rate * weightOf(year, force))
    const times = years.map((year) => meanTime(year, force))
    const weights = means.map((mean) => mean / (1 + variance * mean))
    const scores = years.map(({ count }, k) => (count - means[k]) / (1 + variance * means[k]))
    const total = sumOver(weights, (weight) => weight)
    const centre = sumOver(weights, (weight, k) => weight * times[k]) / total
    const ofForce = hasTrend ? 1 / sumOver(weights, (weight, k) => weight * (times[k] - centre) ** 2) : 0
    const byForce = ofForce * sumOver(scores, (score, k) => score * (times[k] - centre))
    const byLevel = sumOver(scores, (score) => score) / total - centre * byForce
    const length = Math.hypot(byLevel, byForce)
    if (length < SETTLED || i === MOST_ITERATIONS - 1) {
      if (Math.abs(force) > MOST_FORCE) break
      const covariance = [
        [1 / total + centre ** 2 * ofForce, -centre * ofForce],
        [-centre * ofForce, ofForce],
      ]
      return { rate, force, variance, means, covariance }
    }
    const share = Math.min(1, LONGEST_STEP / length)
    rate *= Math.exp(share * byLevel)
    force += share * byForce
  }
  return { rate: NaN, force: NaN, variance, means: years.map(() => NaN), covariance: [] }
}

/** Less the terms that no parameter moves. */
function logLikelihood(years: readonly Year[], { means, variance: v }: Regression): number {
  const sum = sumOver(years, ({ count: n }, k) =>
    v === 0
      ? n * Math.log(means[k]) - means[k]
      : logGamma(n + 1 / v) -
        logGamma(1 / v) +
        n * Math.log(v * means[k]) -
        (n + 1 / v) * Math.log1p(v * means[k]),
  )
  return Number.isNaN(sum) ? -Infinity : sum
}

function withMixing(years: readonly Year[], poisson: Regression, hasTrend: boolean): Regression {
  const at = (logVariance: number): Regression => regression(years, Math.exp(logVariance), hasTrend)
  const height = (logVariance: number): number => logLikelihood(years, at(logVariance))
  const low = Math.log(LEAST_EXCESS / Math.max(...poisson.means))
  const grid = Array.from({ length: GRID + 1 }, (_, i) => low + ((Math.log(MOST_VARIANCE) - low) * i) / GRID)
  const heights = grid.map(height)
  const best = heights.indexOf(Math.max(...heights))
  if (best === 0 || heights[best] <= logLikelihood(years, poisson)) return poisson
  return at(peakBetween(height, grid[best - 1], grid[Math.min(GRID, best + 1)]))
}

export function fitCounts(years: readonly Year[], { trend = false, mixing }: CountTerms): CountFit {
  const poisson = regression(years, 0, trend)
  if (Number.isNaN(poisson.rate))
    throw exception(
      'method',
      'no trend can be fitted: nearly all the claims are in the first or the last year',
    )
  const best = mixing ? withMixing(years, poisson, trend) : poisson
  const information = sumOver(best.means, (mean) => (mean / (1 + best.variance * mean)) ** 2) / 2
  return { ...best, varianceError: 1 / Math.sqrt(information) }
}
