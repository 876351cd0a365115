/** Fits every law to a sample, and ranks them. */
import * as E from 'fp-ts/lib/Either.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { exception, toFailure } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { valueAt } from '../../models/paths.js'
import type { Law } from '../../models/laws/law.js'
import { significant } from '../../models/wording.js'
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

// Which candidate goes into the model, why, and what a user should know about it.
interface LawChoice {
  readonly chosen: Required<Entry>
  readonly reason: string
  readonly warnings: readonly string[]
}

/** A law's mean may differ from the claims' by this share without a word. */
const MEAN_SLACK = 0.1

const REASONS: Readonly<Record<string, string>> = {
  spliced: 'no single law with a finite mean fits, and a Pareto tail fits the largest claims',
  empirical: 'no law with a finite mean fits, not even for the tail alone',
}

function doubts({ law, fits, mean }: Candidate, ranked: readonly Entry[], sampleMean: number): string[] {
  const all = ranked.map(({ candidate }) => candidate)
  const endless = all.filter((other) => other.fits && other.mean === undefined && other.law !== law)
  return [
    fits === false &&
      `the data reject the ${law} law, so its answers may be far off, whatever their error bars`,
    law === 'empirical' && 'the empirical law has no claim above the largest so far, and may understate ruin',
    mean === undefined &&
      `the fitted ${law} law has an infinite mean, so ruin is certain unless there is a horizon`,
    mean !== undefined &&
      Math.abs(mean / sampleMean - 1) > MEAN_SLACK &&
      `the law's mean claim is ${significant(mean, 4)}, and the data's is ${significant(sampleMean, 4)}. A loading applies to the law's`,
    endless.length > 0 &&
      `a law with an infinite mean fits too (${endless.map((other) => other.law).join(', ')}), and under it no premium is enough for ever`,
  ].filter((doubt) => doubt !== false)
}

export function choose(ranked: readonly Entry[], asked: string | undefined, sampleMean: number): LawChoice {
  const { candidate, claims } = ranked.find((entry) => entry.candidate.law === asked) ?? ranked[0]
  if (!claims) {
    const others = ranked.flatMap((entry) => (entry.claims ? [entry.candidate.law] : [])).join(', ')
    const message = `the ${candidate.law} law cannot be fitted: ${candidate.failure}. Laws that can: ${others || 'none'}`
    throw exception('method', message)
  }
  const best = REASONS[candidate.law] ?? 'it has the lowest AIC of the laws that fit and have a finite mean'
  return {
    chosen: { candidate, claims },
    reason: asked === undefined ? best : 'it was asked for by name',
    warnings: doubts(candidate, ranked, sampleMean),
  }
}
