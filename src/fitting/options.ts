import {
  checked,
  mapping,
  nonNegative,
  numberThat,
  oneOf,
  positive,
  text,
} from '../../models/codecs/combinators.js'
import type { ReadOptions } from '../claims/types.js'
import type { FAMILIES } from '../../sensitivity/fitting/families.js'
import { LAW_NAMES } from '../../sensitivity/fitting/candidates.js'

export interface FitOptions extends Omit<ReadOptions, 'dates' | 'optionName'> {
  /** The length of the period that the claims cover. Default: judged from their dates. */
  readonly years?: number | undefined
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

const fitFields = {
  amount: text,
  date: text,
  sheet: text,
  encoding: text,
  separator: text,
  decimal: oneOf('decimal mark', ['point', 'comma']),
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
