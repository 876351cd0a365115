/** Fits every law to a sample, and ranks them. */
import * as E from 'fp-ts/lib/Either.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { toFailure } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { valueAt } from '../../models/paths.js'
import type { Law } from '../../models/laws/law.js'
import { meanOf } from './condense.js'
import { FAMILIES } from './families.js'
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

/*
 * How well a law fits the large claims, by the upper-tail Anderson-Darling statistic n ∫ (Fₙ − F)²/(1 − F) dF,
 * which is n/2 − 2 Σ Fᵢ − Σ (2 − (2i − 1)/n) log(1 − Fᵢ). It stays finite with claims at the threshold.
 */
/** The 5 % point for a law that is known beforehand. A fitted law that is right exceeds it far less often. */
const REJECTED = 1.3
/** The chance, under a law, of a claim as large as the largest, below which the law is too light. */
const TOO_LIGHT = 0.001

export function goodness(
  law: Law,
  sorted: Float64Array,
): Required<Pick<Candidate, 'andersonDarling' | 'fits'>> {
  const n = sorted.length
  let andersonDarling = n / 2
  for (let i = 0; i < n; i++) {
    const logTail = law.logTail(sorted[i])
    andersonDarling += 2 * Math.expm1(logTail) - (2 - (2 * i + 1) / n) * logTail
  }
  const asLarge = n * Math.exp(law.logTail(sorted[n - 1]))
  return { andersonDarling, fits: andersonDarling <= REJECTED && asLarge >= TOO_LIGHT }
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

function scores({ claims, keys }: Fitted, sorted: Float64Array): Partial<Candidate> {
  const law = buildLaw(claims, 'claims')
  const logLikelihood = sorted.reduce((sum, x) => sum + law.logDensity(x), 0)
  return { logLikelihood, aic: 2 * keys.length - 2 * logLikelihood, ...goodness(law, sorted) }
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
function tier({ law, failure, fits, mean }: Candidate): number {
  if (failure !== undefined) return 5
  if (law === 'empirical') return 2
  if (!fits) return 4
  return mean === undefined ? 3 : Number(law === 'spliced')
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

/** The best first. */
export function candidates(sorted: Float64Array, above?: number, tailFrom?: number): Entry[] {
  const fitter = fitterFor(sorted, above)
  const aic = ({ candidate }: Entry): number => candidate.aic ?? -Number.MAX_VALUE
  return compared([
    ...Object.entries(FAMILIES).map(([law, family]) =>
      entry(law, fitter(family), (fitted) => scores(fitted, sorted)),
    ),
    entry('spliced', spliced(sorted, tailFrom), ({ tail }) =>
      goodness(buildLaw(tail.claims, 'claims'), tail.sorted),
    ),
    {
      candidate: { law: 'empirical', estimates: [], covariance: [], mean: meanOf(sorted) },
      claims: { law: 'empirical', values: Array.from(sorted) },
    },
  ]).sort((a, b) => tier(a.candidate) - tier(b.candidate) || aic(a) - aic(b))
}
