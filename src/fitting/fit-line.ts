/** The claim rate and the claim law of one line, or of the whole listing. */
import type { LineRecord } from '../../models/codecs/fit-spec.js'
import { buildLaw } from '../../models/laws/build.js'
import type { LinesSpec } from '../../models/parts/lines.js'
import { type Candidate, candidates } from '../../sensitivity/fitting/candidates.js'
import { productLimit } from '../../sensitivity/fitting/censoring.js'
import { choose } from '../../sensitivity/fitting/choice.js'
import { meanOf } from '../../sensitivity/fitting/condense.js'
import { lawRecord } from '../../sensitivity/fitting/record.js'
import type { Frequency } from './frequency.js'
import type { FitOptions } from './options.js'
import type { ClaimSample } from './sample.js'

export interface LineFit {
  /** Of the claims that were fitted, after inflation, and with a censored one at its limit. */
  readonly count: number
  readonly mean: number
  /** The chosen law, and why. */
  readonly law: string
  readonly reason: string
  /** Null for a law with an empirical part. */
  readonly logLikelihood: number | null
  /** The best first. */
  readonly candidates: readonly Candidate[]
}

export interface FittedLine {
  readonly result: LineFit
  /** All but the premium. */
  readonly spec: Omit<LinesSpec[string], 'premium'>
  readonly record: LineRecord
  /** A year's claims at the data's mean. */
  readonly yearly: number
  /** Whether what is paid of a claim has a finite mean. */
  readonly hasMean: boolean
  readonly residuals: readonly number[]
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

export function fitLine(sample: ClaimSample, frequency: Frequency, options: FitOptions): FittedLine {
  const { sorted, censored, limit, above } = sample
  const { claimRate, claimRateError, trend, mixing, residuals } = frequency
  const ranked = candidates(sorted, above, options.tailFrom, { censored, isLimited: limit !== undefined })
  const observed = { sizes: productLimit(sorted, censored), isCensored: censored !== undefined, limit }
  const { chosen, reason, warnings } = choose(ranked, options.law, observed)
  const others = ranked.filter(({ candidate }) => candidate !== chosen.candidate)
  const [count, mean] = [sorted.length, meanOf(sorted)]
  const growth = {
    ...(trend && { claimRate: trend.claimRate }),
    ...(options.inflation && { claims: options.inflation }),
  }
  const isRateAdjusted = (trend ?? mixing ?? options.exposure) !== undefined
  return {
    result: {
      count,
      mean,
      law: chosen.candidate.law,
      reason,
      logLikelihood: chosen.candidate.logLikelihood ?? null,
      candidates: ranked.map(({ candidate }) => candidate),
    },
    spec: {
      claimRate,
      claims: chosen.claims,
      ...(limit !== undefined && { policy: { limit } }),
      ...(mixing && { mixing: { cv: mixing.cv } }),
      ...(Object.keys(growth).length > 0 && { trend: growth }),
    },
    record: {
      count,
      claimRateError,
      ...(isRateAdjusted && { claimRate }),
      ...(trend && { trend }),
      ...(mixing && { mixing }),
      ...(censored && { censored: censored.reduce((sum, flag) => sum + flag, 0) }),
      ...lawRecord(chosen, others, observed),
    },
    yearly: claimRate * mean,
    hasMean: limit !== undefined || buildLaw(chosen.claims, 'claims').mean < Infinity,
    residuals,
    notes: [
      ...sample.notes,
      ...(mixing?.cv === 0
        ? ['The yearly counts vary no more than Poisson counts do, so mixing.cv is 0.']
        : []),
    ],
    warnings: [...sample.warnings, ...frequency.warnings, ...warnings],
  }
}
