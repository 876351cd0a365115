/** From a claims file, or a list of amounts, to a model. */
import { basename } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { decoded, listOf, nonNegative } from '../../models/codecs/combinators.js'
import { LAW_LIMITS } from '../../models/laws/family.js'
import { MOST_WARNINGS } from '../../models/codecs/fit-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { badInput, orThrow } from '../../models/failure.js'
import { sumOver } from '../../sensitivity/fitting/counts.js'
import { disagreements } from '../../sensitivity/fitting/disagreement.js'
import { readClaims } from '../claims/read-claims.js'
import type { ClaimsData, LeftOutRow } from '../claims/types.js'
import { checkOutput } from '../files/write-file.js'
import { writeModel } from '../files/write-model.js'
import { VERSION } from '../version.js'
import type { LineFit } from './fit-line.js'
import { fitListing, type FittedListing } from './fit-listing.js'
import { byName, modelOf, termNotes } from './fitted-model.js'
import { FitOptions, type Spelling } from './options.js'
import type { Claims } from './sample.js'

/** With `lines`, the count and the mean are of all claims, and each line has its own law and candidates. */
export interface FitResult extends LineFit {
  readonly years: number
  /** The column that the amounts were read from. Absent for a list of amounts. */
  readonly amountColumn?: string
  readonly lines?: Readonly<Record<string, LineFit>>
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

type Listing = Claims &
  Pick<ClaimsData, 'notes' | 'leftOut' | 'warnings'> & { readonly amountColumn?: string }

/** The options that cannot do without the dates. */
const BY_DATE = ['date', 'from', 'to', 'inflation', 'exposure', 'mixing', 'trend'] as const

function listed(source: readonly number[] | Float64Array, options: FitOptions, spell: Spelling): Listing {
  const amounts = Float64Array.from(decoded(listOf(nonNegative, LAW_LIMITS.values), source, 'claims'))
  const column = (['by', 'claimId', 'count', 'limit'] as const).find(
    (key) => typeof options[key] === 'string',
  )
  if (column) throw badInput(`${spell(column)} names a column, and a list of amounts has none`)
  const listing = { amounts, notes: [], leftOut: [], warnings: [] }
  const { limit } = options
  if (typeof limit !== 'number') return listing
  if (amounts.some((x) => x > limit)) throw badInput(`a claim is above ${spell('limit')}, which is ${limit}`)
  return {
    ...listing,
    censoring: { isCensored: Uint8Array.from(amounts, (x) => Number(x === limit)), limit },
  }
}

async function read(source: ClaimsSource, options: FitOptions, optionName: Spelling): Promise<Listing> {
  if (typeof source !== 'string') return listed(source, options, optionName)
  const dated = await readClaims(source, { ...options, optionName })()
  const needsDates = options.years === undefined || BY_DATE.some((option) => options[option])
  if (E.isRight(dated) || needsDates || source === '-') return orThrow(dated)
  const undated = await readClaims(source, { ...options, optionName, dates: false })()
  if (E.isLeft(undated)) return orThrow(dated)
  const skipped = `the dates are not used, so a trend would go unseen. ${dated.left.message}`
  return { ...undated.right, warnings: [...undated.right.warnings, skipped] }
}

function summaryOf(listing: FittedListing): LineFit & Pick<FitResult, 'lines'> {
  const results = listing.lines.map(({ result }) => result)
  if (!listing.names) return results[0]
  const count = sumOver(results, (line) => line.count)
  const logLikelihood = sumOver(results, (line) => line.logLikelihood ?? NaN)
  return {
    count,
    mean: sumOver(results, (line) => line.count * line.mean) / count,
    law: 'mixture',
    reason: 'each line has a law of its own',
    logLikelihood: Number.isNaN(logLikelihood) ? null : logLikelihood,
    candidates: [],
    lines: byName(listing, listing.names, ({ result }) => result),
  }
}

/** Throws a `RuinwiseError` where there is no fit. */
export async function fitClaims(
  source: ClaimsSource,
  given: FitOptions,
  spell: Spelling,
): Promise<FitResult> {
  const options = decoded(FitOptions, given)
  const file = typeof source === 'string' && source !== '-' ? source : undefined
  const inputs = [file, options.exposure].filter((path) => path !== undefined)
  if (options.output !== undefined) await checkOutput(options.output, inputs)
  const data = await read(source, options, spell)
  const listing = await fitListing(data, options, spell)
  const column = data.amountColumn === undefined ? {} : { amountColumn: data.amountColumn }
  const built = modelOf(
    listing,
    { ...(file !== undefined && { source: basename(file) }), ...column },
    options,
  )
  const warnings = [...data.warnings, ...listing.warnings, ...disagreements(built)]
  const { fit, ...spec } = built.spec
  const model = {
    ...(spec.claimRate !== undefined && { claimRate: spec.claimRate }),
    ...spec,
    fit: fit && { ...fit, ...(warnings.length > 0 && { warnings: warnings.slice(0, MOST_WARNINGS) }) },
  }
  const written = options.output === undefined ? [] : await writeModel(options.output, model, file)
  return {
    ...column,
    years: listing.years,
    ...summaryOf(listing),
    model,
    notes: [
      ...data.notes,
      ...listing.notes,
      ...termNotes(listing, options, spell),
      ...written.map((path) => `Wrote ${path}.`),
    ],
    leftOut: data.leftOut,
    warnings,
    version: VERSION,
  }
}
