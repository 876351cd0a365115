/** From a claims file, or a list of amounts, to a model. */
import { basename } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { decoded, listOf, nonNegative } from '../../models/codecs/combinators.js'
import { LAW_LIMITS } from '../../models/laws/family.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { orThrow } from '../../models/failure.js'
import { parseModel } from '../../models/model.js'
import { type Candidate, candidates, choose } from '../../sensitivity/fitting/candidates.js'
import { meanOf } from '../../sensitivity/fitting/condense.js'
import { tidy } from '../../sensitivity/fitting/likelihood.js'
import { recordOf } from '../../sensitivity/fitting/record.js'
import { readClaims } from '../claims/read-claims.js'
import type { ClaimsData, LeftOutRow } from '../claims/types.js'
import { checkOutput } from '../files/write-file.js'
import { writeModel } from '../files/write-model.js'
import { VERSION } from '../version.js'
import { type Claims, FitOptions, sampleOf, type Spelling } from './sample.js'

export interface FitResult {
  /** Of the claims that were fitted. */
  readonly count: number
  readonly mean: number
  readonly years: number
  /** The chosen law, and why. */
  readonly law: string
  readonly reason: string
  /** Null for a law with an empirical part. */
  readonly logLikelihood: number | null
  /** The best first. */
  readonly candidates: readonly Candidate[]
  readonly model: ModelSpec
  /** What was decided on the user's behalf. */
  readonly notes: readonly string[]
  /** The first 100 rows of the file that are not claims. */
  readonly leftOut: readonly LeftOutRow[]
  readonly warnings: readonly string[]
  readonly version: string
}

/** A claims file (`-` is standard input), or the amounts. */
export type ClaimsSource = string | readonly number[] | Float64Array

const DEFAULT_LOADING = 0.1

async function read(
  source: ClaimsSource,
  options: FitOptions,
  optionName: Spelling,
): Promise<Claims & Pick<ClaimsData, 'notes' | 'leftOut' | 'warnings'>> {
  if (typeof source !== 'string') {
    const amounts = decoded(listOf(nonNegative, LAW_LIMITS.values), source, 'claims')
    return { amounts: Float64Array.from(amounts), notes: [], leftOut: [], warnings: [] }
  }
  const dated = await readClaims(source, { ...options, optionName })()
  const needsDates = options.years === undefined || options.date !== undefined
  if (E.isRight(dated) || needsDates || source === '-') return orThrow(dated)
  const undated = await readClaims(source, { ...options, optionName, dates: false })()
  if (E.isLeft(undated)) return orThrow(dated)
  const skipped = `the dates are not used, so a trend would go unseen. ${dated.left.message}`
  return { ...undated.right, warnings: [...undated.right.warnings, skipped] }
}

const termNotes = ({ premium, loading, capital }: FitOptions, hasMean: boolean, spell: Spelling): string[] =>
  [
    (premium ?? loading) === undefined &&
      `The loading is ${DEFAULT_LOADING}; ${spell('loading')} or ${spell('premium')} sets yours.`,
    premium === undefined && !hasMean && "The loading is on the data's mean claim, since the law has none.",
    capital === undefined && `The capital is about a year's claims; ${spell('capital')} sets yours.`,
  ].filter((note) => note !== false)

/** Throws a `RuinwiseError` where there is no fit. */
export async function fitClaims(
  source: ClaimsSource,
  given: FitOptions,
  spell: Spelling,
): Promise<FitResult> {
  const options = decoded(FitOptions, given)
  const file = typeof source === 'string' && source !== '-' ? source : undefined
  if (options.output !== undefined) await checkOutput(options.output, file === undefined ? [] : [file])
  const data = await read(source, options, spell)
  const sample = sampleOf(data, options, spell)
  const { sorted, years } = sample
  const [mean, claimRate] = [meanOf(sorted), tidy(sorted.length / years)]
  const ranked = candidates(sorted, options.above, options.tailFrom)
  const { chosen, reason, warnings: doubts } = choose(ranked, options.law, mean)
  const hasMean = chosen.candidate.mean !== undefined
  const warnings = [...data.warnings, ...sample.warnings, ...doubts]
  const others = ranked.filter(({ candidate }) => candidate !== chosen.candidate)
  const { premium, loading = DEFAULT_LOADING, capital, horizon } = options
  const { spec } = orThrow(
    parseModel({
      claimRate,
      claims: chosen.claims,
      premium: premium ?? (hasMean ? { loading } : tidy((1 + loading) * (claimRate * mean))),
      capital: capital ?? Number((claimRate * mean).toPrecision(2)),
      ...(horizon !== undefined && { horizon }),
      fit: recordOf(chosen, others, sorted, { ...sample, source: file && basename(file), warnings }),
    }),
  )
  const model = { claimRate, ...spec }
  const written = options.output === undefined ? [] : await writeModel(options.output, model, file)
  return {
    count: sorted.length,
    mean,
    years,
    law: chosen.candidate.law,
    reason,
    logLikelihood: chosen.candidate.logLikelihood ?? null,
    candidates: ranked.map(({ candidate }) => candidate),
    model,
    notes: [
      ...data.notes,
      ...sample.notes,
      ...termNotes(options, hasMean, spell),
      ...written.map((path) => `Wrote ${path}.`),
    ],
    leftOut: data.leftOut,
    warnings,
    version: VERSION,
  }
}
