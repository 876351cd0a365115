/** Fits every law to a sample, and ranks them. */
import * as E from 'fp-ts/lib/Either.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { toFailure } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { valueAt } from '../../models/paths.js'
import { type Censored, productLimit } from './censoring.js'
import { meanOf } from './condense.js'
import { FAMILIES } from './families.js'
import { goodness } from './goodness.js'
import { type Fitted, fitterFor, spliced } from './likelihood.js'

export const LAW_NAMES: readonly string[] = [...Object.keys(FAMILIES), 'spliced', 'empirical']

const AIC_GAP = 10

export interface Candidate {
  readonly law: string
  /** Why there is no fit. Then nothing else is given. */
  readonly failure?: string
  /** Each by its path in the model file. */
  readonly estimates?: readonly {
    readonly parameter: string
    readonly value: number
    readonly standardError: number
  }[]
  readonly covariance?: Fitted['covariance']
  /** Absent where it is infinite. */
  readonly mean?: number
  /** These two are absent for a law with an empirical part, which has no density. */
  readonly logLikelihood?: number
  readonly aic?: number
  /** The upper-tail statistic; for `spliced`, of the claims in its tail. */
  readonly andersonDarling?: number
  /** False where the data reject the law. */
  readonly fits?: boolean
}

export interface Entry {
  readonly candidate: Candidate
  readonly claims?: LawSpec
}

function described(law: string, { claims, keys, covariance }: Fitted): Candidate {
  const { mean } = buildLaw(claims, 'claims')
  const estimates = keys.map((key, i) => ({
    parameter: `claims.${key}`,
    value: valueAt(claims, key) as number,
    standardError: Math.sqrt(covariance[i][i]),
  }))
  return { law, estimates, covariance, ...(mean < Infinity && { mean }) }
}

function scores({ claims, keys }: Fitted, sorted: Float64Array, censored?: Censored): Partial<Candidate> {
  const law = buildLaw(claims, 'claims')
  const logLikelihood = sorted.reduce(
    (sum, x, i) => sum + (censored?.[i] ? law.logTail(x) : law.logDensity(x)),
    0,
  )
  return { logLikelihood, aic: 2 * keys.length - 2 * logLikelihood, ...goodness(law, sorted, censored) }
}

function entry<F extends Fitted>(
  law: string,
  attempt: E.Either<string, F>,
  judge: (fitted: F) => Partial<Candidate>,
): Entry {
  const judged = E.flatMap(attempt, (fitted) =>
    E.tryCatch(
      () => ({ claims: fitted.claims, candidate: { ...described(law, fitted), ...judge(fitted) } }),
      (error) => toFailure(error).message,
    ),
  )
  return E.isRight(judged) ? judged.right : { candidate: { law, failure: judged.left } }
}

/** AIC cannot compare a law that has no density, so those come after the laws that fit and before those that do not. */
function tier({ law, failure, fits, mean }: Candidate, isLimited: boolean): number {
  if (failure !== undefined) return 5
  if (law === 'empirical') return 2
  if (!fits) return 4
  return mean === undefined && !isLimited ? 3 : Number(law === 'spliced')
}

/** A law that passes the test of its tail is still ruled out by another that passes and is far likelier. */
function compared(entries: readonly Entry[]): Entry[] {
  const best = Math.min(...entries.map(({ candidate: { fits, aic = Infinity } }) => (fits ? aic : Infinity)))
  return entries.map((one) =>
    (one.candidate.aic ?? -Infinity) > best + AIC_GAP
      ? { ...one, candidate: { ...one.candidate, fits: false } }
      : one,
  )
}

interface Limits {
  readonly censored?: Censored | undefined
  /** The model caps every claim, so an infinite mean is no fault in a law. */
  readonly isLimited?: boolean
}

/** The best first. */
export function candidates(
  sorted: Float64Array,
  above?: number,
  tailFrom?: number,
  { censored, isLimited = false }: Limits = {},
): Entry[] {
  const [fitter, sizes] = [fitterFor(sorted, above, censored), productLimit(sorted, censored)]
  const aic = ({ candidate }: Entry): number => candidate.aic ?? -Number.MAX_VALUE
  return compared([
    ...Object.entries(FAMILIES).map(([law, family]) =>
      entry(law, fitter(family), (fitted) => scores(fitted, sorted, censored)),
    ),
    entry('spliced', spliced(sorted, tailFrom, censored), ({ tail }) =>
      goodness(buildLaw(tail.claims, 'claims'), tail.sorted, tail.censored),
    ),
    {
      candidate: { law: 'empirical', estimates: [], covariance: [], mean: meanOf(sizes) },
      claims: { law: 'empirical', values: Array.from(sizes) },
    },
  ]).sort((a, b) => tier(a.candidate, isLimited) - tier(b.candidate, isLimited) || aic(a) - aic(b))
}
