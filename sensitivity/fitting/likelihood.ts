/**
 * Maximum likelihood for claims that are recorded only from a threshold t up: Σ log f(xᵢ) − n log P(Z > t).
 * A censored claim has log P(Z > xᵢ) in place of log f(xᵢ). The covariance is the inverse of the observed information.
 */
import * as E from 'fp-ts/lib/Either.js'
import { decode } from '../../models/codecs/combinators.js'
import { LawSpec } from '../../models/codecs/law-spec.js'
import { toFailure } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { valueAt } from '../../models/paths.js'
import { type Censored, exactOf, productLimit, survivalAfter } from './censoring.js'
import { condense, meanOf, spreadOf, type Weighted } from './condense.js'
import { FAMILIES, type Family } from './families.js'
import { jacobian, maximise, type Peak, type Point } from './maximise.js'

export interface Fitted {
  readonly claims: LawSpec
  /** By their paths within `claims`. */
  readonly keys: readonly string[]
  readonly covariance: readonly (readonly number[])[]
}

const [COARSE_BINS, FINE_BINS] = [48, 2500]
/** Mean log-likelihoods closer than this are the same height: a peak too flat to find may rise this far. */
const SAME_HEIGHT = 1e-6

const NO_PEAK =
  'the likelihood has no maximum: it keeps rising as a parameter goes to 0 or infinity, towards another law'

/** Enough digits to lose nothing of the fit, and few enough to read. */
export const tidy = (x: number): number => Number(x.toPrecision(9))

/** The claims that are known exactly, and the censored ones. All their weights add up to 1. */
type Condensed = readonly [exact: Weighted, capped: Weighted]

function condensed(logs: Float64Array, censored: Censored | undefined, bins: number): Condensed {
  const part = (some: Float64Array): Weighted => {
    const { values, weights } = condense(some, bins)
    return { values, weights: weights.map((weight) => weight * (some.length / logs.length)) }
  }
  return [part(exactOf(logs, censored)), part(logs.filter((_, i) => censored?.[i]))]
}

const meanLogLikelihood =
  (family: Family, [{ values, weights }, capped]: Condensed, threshold: number) =>
  (point: Point): number => {
    const law = E.tryCatch(() => buildLaw(family.spec(point, 1), 'claims'), toFailure)
    if (E.isLeft(law)) return -Infinity
    let sum = threshold > 0 ? -law.right.logTail(threshold) : 0
    for (let i = 0; i < values.length; i++) sum += weights[i] * law.right.logDensity(values[i])
    for (let i = 0; i < capped.values.length; i++)
      sum += capped.weights[i] * law.right.logTail(capped.values[i])
    return Number.isFinite(sum) ? sum : -Infinity
  }

/** Prepares a sample, in ascending order, and returns the function that fits a family to it or says why not. */
export function fitterFor(
  sorted: Float64Array,
  above = 0,
  censored?: Censored,
): (family: Family) => E.Either<string, Fitted> {
  const unit = Math.exp(meanOf(sorted.map(Math.log)))
  const logs = sorted.map((x) => Math.log(x / unit))
  const [coarse, fine, spread] = [
    condensed(logs, censored, COARSE_BINS),
    condensed(logs, censored, FINE_BINS),
    spreadOf(logs),
  ]
  const distinct = exactOf(sorted, censored).reduce((count, x, i, all) => count + Number(x !== all[i - 1]), 0)

  const highest = (family: Family): Peak => {
    const best = family
      .starts(spread || 1)
      .map((start) => maximise(meanLogLikelihood(family, coarse, above / unit), start))
      .reduce((a, b) => (b.value > a.value ? b : a))
    return maximise(meanLogLikelihood(family, fine, above / unit), best.point)
  }

  const fitted = (family: Family, peak: Peak): E.Either<string, Fitted> => {
    if (!peak.spread) return E.left(NO_PEAK)
    const { keys } = family
    const estimates = (point: Point): Point =>
      keys.map((key) => valueAt(family.spec(point, unit), key) as number)
    const slopes = jacobian(estimates, peak.point)
    const covariance = slopes.mmul(peak.spread).mmul(slopes.transpose()).div(sorted.length).to2DArray()
    const entries = Object.entries(family.spec(peak.point, unit)).map(([key, value]) => [
      key,
      typeof value === 'number' ? tidy(value) : value,
    ])
    return E.bimap(
      ({ message }: { readonly message: string }) => `the maximum is outside the law's limits (${message})`,
      (claims: LawSpec) => ({ claims, keys, covariance: covariance.map((row) => row.map(tidy)) }),
    )(decode(LawSpec)({ ...Object.fromEntries(entries), above: above || undefined }))
  }

  return (family) => {
    if (distinct < family.keys.length || sorted.length <= family.keys.length)
      return E.left('there are too few different amounts')
    const peak = highest(family)
    const { limit } = family
    if (peak.spread || !limit || above === 0) return fitted(family, peak)
    const atLimit = highest(limit)
    return atLimit.value > peak.value - SAME_HEIGHT ? fitted(limit, atLimit) : E.left(NO_PEAK)
  }
}

// The claims themselves up to a point, and a fitted Pareto law beyond it.
const FEWEST_IN_TAIL = 20

/** The tail takes more claims as the sample grows, but a smaller share of it. */
const defaultStart = (sorted: Float64Array): number =>
  sorted[sorted.length - 1 - Math.floor(Math.min(sorted.length / 5, 2.5 * Math.sqrt(sorted.length)))]

interface Spliced extends Fitted {
  /** The fitted part, and the claims that it is fitted to. */
  readonly tail: {
    readonly claims: Fitted['claims']
    readonly sorted: Float64Array
    readonly censored: Censored | undefined
  }
}

export function spliced(
  sorted: Float64Array,
  start?: number,
  censored?: Censored,
): E.Either<string, Spliced> {
  const exact = exactOf(sorted, censored)
  if (exact.length === 0) return E.left('every claim is at its limit')
  const from = start ?? defaultStart(exact)
  const cut = sorted.findLastIndex((x) => x <= from) + 1
  const tail = { sorted: sorted.subarray(cut), censored: censored?.subarray(cut) }
  const large = exactOf(tail.sorted, tail.censored).length
  if (large < FEWEST_IN_TAIL)
    return E.left(
      `a tail needs ${FEWEST_IN_TAIL} claims, and ${large} are above ${from}${censored ? ' and below their limit' : ''}`,
    )
  if (large === exact.length) return E.left(`no claim is left for the body, at or below ${from}`)
  const beyond = survivalAfter(cut, sorted.length, censored)
  const [body, share] = [productLimit(sorted, censored, cut), tidy(beyond.share)]
  return E.bimap(
    (reason: string) => `for the Pareto tail above ${from}, ${reason}`,
    ({ claims, keys, covariance }: Fitted): Spliced => ({
      claims: {
        law: 'mixture',
        weights: [tidy(1 - share), share],
        components: [{ law: 'empirical', values: Array.from(body) }, claims],
      },
      keys: ['weights.1', ...keys.map((key) => `components.1.${key}`)],
      covariance: [[tidy(beyond.variance), ...keys.map(() => 0)], ...covariance.map((row) => [0, ...row])],
      tail: { claims, ...tail },
    }),
  )(fitterFor(tail.sorted, from, tail.censored)(FAMILIES.pareto))
}
