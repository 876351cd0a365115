/** From what a file holds to the claims that are fitted, and the time that they took to arrive. */
import { badInput } from '../../models/failure.js'
import { brief } from '../../models/wording.js'
import { checkCounts, periodOf } from '../../sensitivity/fitting/period.js'
import { likelyThreshold } from '../../sensitivity/fitting/threshold.js'
import {
  checked,
  flag,
  mapping,
  nonNegative,
  numberThat,
  oneOf,
  positive,
  satisfying,
  text,
} from '../../models/codecs/combinators.js'
import type { FAMILIES } from '../../sensitivity/fitting/families.js'
import { LAW_NAMES } from '../../sensitivity/fitting/candidates.js'
import { type ClaimsData, DecimalMark, type ReadOptions } from '../claims/types.js'

export interface FitOptions extends Omit<ReadOptions, 'dates' | 'optionName'> {
  /** The length of the period that the claims cover. Default: judged from their dates. */
  readonly years?: number | undefined
  /** The first and last day, month or year of the period, such as `2019-04-01`. Claims outside it are left out. */
  readonly from?: string | number | undefined
  readonly to?: string | number | undefined
  /** The yearly growth of claim sizes. It brings each amount to the end of the period, and becomes `trend.claims`. */
  readonly inflation?: number | undefined
  /** A file of years and their exposures. The claim rate is that at the last year's. */
  readonly exposure?: string | undefined
  /** Fit `mixing.cv` to the yearly counts. */
  readonly mixing?: boolean | undefined
  /** Fit `trend.claimRate` to the yearly counts. The claim rate is that at the end of the period. */
  readonly trend?: boolean | undefined
  /** Default: the best candidate. */
  readonly law?: keyof typeof FAMILIES | 'spliced' | 'empirical' | (string & {}) | undefined
  /** Claims were recorded only from this amount up. */
  readonly above?: number | undefined
  /** Where the Pareto tail of the `spliced` law starts. */
  readonly tailFrom?: number | undefined
  /** Default 0.1. */
  readonly loading?: number | undefined
  /** The premium a year, in place of a loading. */
  readonly premium?: number | undefined
  /** Default: about a year's claims. */
  readonly capital?: number | undefined
  readonly horizon?: number | undefined
  /** A model file to write: JSON if its name ends in .json, and otherwise YAML. */
  readonly output?: string | undefined
}

const textOrNumber = satisfying(
  'text or a number above 0',
  (x): x is string | number => text.is(x) || positive.is(x),
)

const fitFields = {
  amount: text,
  date: text,
  claimId: text,
  count: text,
  limit: textOrNumber,
  by: text,
  negative: oneOf('treatment of negative amounts', ['net', 'drop']),
  from: textOrNumber,
  to: textOrNumber,
  inflation: numberThat('a number above -1', (x) => x > -1),
  exposure: text,
  mixing: flag,
  trend: flag,
  sheet: text,
  encoding: text,
  separator: text,
  decimal: DecimalMark,
  dateOrder: oneOf('date order', ['dmy', 'mdy', 'ymd']),
  years: positive,
  law: oneOf('law', LAW_NAMES),
  above: nonNegative,
  tailFrom: positive,
  loading: numberThat('a number above -1', (x) => x > -1),
  premium: positive,
  capital: nonNegative,
  horizon: positive,
  output: text,
}

export const FitOptions = checked(mapping({}, fitFields), ({ loading, premium }) =>
  loading !== undefined && premium !== undefined
    ? ['premium', 'give a premium or a loading, not both']
    : undefined,
)

/** How a message spells an option: as in the library, or as a flag. */
export type Spelling = (option: string) => string

export type Claims = Pick<ClaimsData, 'amounts' | 'dates'>

export interface ClaimSample {
  readonly sorted: Float64Array
  readonly years: number
  readonly claimRateError: number
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

const FEWEST_CLAIMS = 2
/** With fewer, errors that rest on a large sample are too small. */
const FEW_CLAIMS = 30
/** Years that are given may differ from the dates by this share without a word. */
const YEARS_SLACK = 0.1

function amountWarnings(all: number, sorted: Float64Array, above: number, spell: Spelling): string[] {
  const threshold = likelyThreshold(sorted)
  const dropped = `${all - sorted.length} of the ${all} claims`
  return [
    all > sorted.length &&
      (above > 0
        ? `${dropped} are below ${above} and are left out, so the model covers only the larger ones`
        : `${dropped} are 0, and are left out of both the law and the claim rate`),
    threshold !== undefined &&
      threshold > 1.1 * above &&
      `the claims start abruptly at ${brief(sorted[0])}. If smaller ones were not recorded, fit with ${spell('above')} ${threshold}`,
    sorted.length < FEW_CLAIMS && `with only ${sorted.length} claims, the standard errors are a rough guide`,
  ].filter((warning) => warning !== false)
}

export function sampleOf({ amounts, dates }: Claims, options: FitOptions, spell: Spelling): ClaimSample {
  const { above = 0 } = options
  const isKept = (x: number): boolean => x > 0 && x >= above
  const sorted = amounts.filter(isKept).sort()
  if (sorted.length < FEWEST_CLAIMS)
    throw badInput(
      `a fit needs at least ${FEWEST_CLAIMS} claims above ${above}, and there are ${sorted.length}`,
    )

  const period = dates && periodOf(dates.times, dates.resolution)
  const isUndated = !period && options.years === undefined
  if (isUndated && (options.horizon ?? options.premium) !== undefined)
    throw badInput(`the claims have no dates, so a premium or a horizon needs ${spell('years')}`)
  const years = options.years ?? period?.years ?? 1
  const times = dates?.times.filter((_, i) => isKept(amounts[i]))
  const counts = times && period && checkCounts(times, period)
  const timeWarnings = [
    isUndated &&
      `the claims have no dates, so the whole file counts as one year. Give ${spell('years')} for the true claim rate and premium`,
    period !== undefined &&
      Math.abs(years / period.years - 1) > YEARS_SLACK &&
      `${spell('years')} is ${years}, but the dates cover ${brief(period.years)} years`,
  ].filter((warning) => warning !== false)
  return {
    sorted,
    years,
    claimRateError: Math.sqrt(sorted.length * (counts?.dispersion ?? 1)) / years,
    notes:
      period && options.years === undefined
        ? [`The period is ${period.description}; ${spell('years')} sets another length.`]
        : [],
    warnings: [
      ...amountWarnings(amounts.length, sorted, above, spell),
      ...timeWarnings,
      ...(counts?.warnings ?? []),
    ],
  }
}
