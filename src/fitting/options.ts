/** The options of a fit. */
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
import { DecimalMark, type ReadOptions } from '../claims/types.js'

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
  inflation: numberThat('a yearly rate above -1 and below 1, such as 0.03', (x) => Math.abs(x) < 1),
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
