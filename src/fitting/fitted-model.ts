/** The model of a fitted listing: its lines with a premium, a capital and a horizon, and the record of the fit. */
import type { FitSpec } from '../../models/codecs/fit-spec.js'
import { orThrow } from '../../models/failure.js'
import { type Model, parseModel } from '../../models/model.js'
import { sumOver } from '../../sensitivity/fitting/counts.js'
import { tidy } from '../../sensitivity/fitting/likelihood.js'
import type { FittedLine } from './fit-line.js'
import type { FittedListing } from './fit-listing.js'
import type { FitOptions, Spelling } from './options.js'

const DEFAULT_LOADING = 0.1
/** Mixing and trends need a horizon, and capital is usually set for one year. */
const DEFAULT_HORIZON = 1

export type Origin = Pick<FitSpec, 'source' | 'amountColumn'>

const isInYears = ({ spec }: FittedLine): boolean => (spec.mixing ?? spec.trend) !== undefined

export const byName = <A>(
  { lines }: FittedListing,
  names: readonly string[],
  of: (line: FittedLine) => A,
): Record<string, A> => Object.fromEntries(names.map((name, k) => [name, of(lines[k])]))

function recordOf(listing: FittedListing, origin: Origin, { inflation }: FitOptions): FitSpec {
  const { lines, names, years } = listing
  const [{ record }] = lines
  if (!names && !inflation && (record.claimRate ?? record.censored) === undefined)
    return { version: 1, ...origin, years, ...record }
  const shared = { version: 2, ...origin, years, ...(inflation && { inflation }) }
  if (!names) return { ...shared, ...record }
  return {
    ...shared,
    count: sumOver(lines, (line) => line.record.count),
    claimRateError: tidy(Math.hypot(...lines.map((line) => line.record.claimRateError))),
    law: 'mixture',
    lines: byName(listing, names, (line) => line.record),
  }
}

export function modelOf(listing: FittedListing, origin: Origin, options: FitOptions): Model {
  const { lines, names } = listing
  const { premium, loading = DEFAULT_LOADING, capital } = options
  const horizon = options.horizon ?? (lines.some(isInYears) ? DEFAULT_HORIZON : undefined)
  const total = sumOver(lines, ({ yearly }) => yearly)
  const priced = ({ spec, yearly, hasMean }: FittedLine): object => {
    if (premium !== undefined) return { ...spec, premium: names ? tidy((premium * yearly) / total) : premium }
    return { ...spec, premium: hasMean ? { loading } : tidy((1 + loading) * yearly) }
  }
  return orThrow(
    parseModel({
      ...(names ? { lines: byName(listing, names, priced) } : priced(lines[0])),
      capital: capital ?? Number(total.toPrecision(2)),
      ...(horizon !== undefined && { horizon }),
      fit: recordOf(listing, origin, options),
    }),
  )
}

/** What `modelOf` decides on the user's behalf. */
export function termNotes({ lines, names }: FittedListing, options: FitOptions, spell: Spelling): string[] {
  const { premium, loading, capital, horizon, inflation, trend } = options
  return [
    Boolean(inflation) &&
      'Each amount is brought to the end of the period, and trend.claims carries the inflation on.',
    trend === true &&
      'The claim rate is that at the end of the period, and trend.claimRate carries its trend on.',
    lines.some(({ spec }) => spec.trend) &&
      'The premium does not grow unless the model is given a trend.premium.',
    (premium ?? loading) === undefined &&
      `The loading is ${DEFAULT_LOADING}; ${spell('loading')} or ${spell('premium')} sets yours.`,
    premium === undefined &&
      lines.some(({ hasMean }) => !hasMean) &&
      "The loading is on the data's mean claim, since the law has none.",
    premium !== undefined &&
      names !== undefined &&
      'The lines share the premium in proportion to their claims.',
    capital === undefined && `The capital is about a year's claims; ${spell('capital')} sets yours.`,
    horizon === undefined &&
      lines.some(isInYears) &&
      `The horizon is one year, since a model with mixing or a trend needs one; ${spell('horizon')} sets yours.`,
  ].filter((note) => note !== false)
}
