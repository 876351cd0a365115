import * as E from 'fp-ts/lib/Either.js'
import { decode, type Fields, mapping, satisfying, text } from '../../models/codecs/combinators.js'
import type { Failure } from '../../models/failure.js'
import { RedisUrl } from '../cluster/address.js'
import { host } from '../running/host.js'
import { type Limits, PART } from '../running/runner.js'
import { fraction, wholeNumber } from './numbers.js'
import type { MethodName } from './method-name.js'

export interface Progress {
  readonly value: number
  readonly standardError: number
  readonly paths: number
  readonly seconds: number
  /** The share of the run that is done, as far as can be foreseen. */
  readonly fraction: number
}

/** What every run accepts. */
export interface RunOptions {
  /** The standard error to reach, over the size of the value. Default 0.005. */
  readonly relError?: number | undefined
  /** A fixed number of paths, with no accuracy asked for. */
  readonly paths?: number | undefined
  /** Default 120. */
  readonly maxSeconds?: number | undefined
  /** Any text. One seed gives the same result at any number of threads. */
  readonly seed?: string | undefined
  /** Default: one for each core. */
  readonly threads?: number | undefined
  /** The URL of a Redis server whose `ruinwise worker` processes share a long run. The result is the same. */
  readonly redis?: string | undefined
  /** The level of the intervals. Default 0.95. */
  readonly confidence?: number | undefined
  /** Ends the run early, with the estimate so far. */
  readonly signal?: AbortSignal | undefined
  readonly onProgress?: ((progress: Progress) => void) | undefined
}

export interface MethodOptions extends RunOptions {
  /** Default `auto`. */
  readonly method?: MethodName | undefined
}

export interface QuantityOptions extends MethodOptions {
  /** The quantity of a risk model, by name. Default `ruin`. */
  readonly of?: string | undefined
  /** The level of `var` and `tvar`. Default 0.995. */
  readonly level?: number | undefined
}

export const DEFAULTS = {
  method: 'auto',
  relError: 0.005,
  maxSeconds: 120,
  seed: 'ruinwise',
  confidence: 0.95,
} as const

const MOST_THREADS = 256

export const runFields = {
  relError: fraction,
  paths: wholeNumber(2, 1e15),
  maxSeconds: satisfying('a number of seconds above 0', (x): x is number => typeof x === 'number' && x > 0),
  seed: text,
  threads: wholeNumber(1, MOST_THREADS),
  redis: RedisUrl,
  confidence: fraction,
  signal: satisfying('an AbortSignal', (x): x is AbortSignal => x instanceof AbortSignal),
  onProgress: satisfying('a function', (x): x is (progress: Progress) => void => typeof x === 'function'),
}

export type WithDefaults<O> = O & {
  readonly [K in keyof typeof DEFAULTS]: (typeof DEFAULTS)[K] extends number ? number : string
} & { readonly threads: number }

/** The check of the fields drops what is not a user's to give. */
const partOf = (options: RunOptions & Pick<Limits, typeof PART>): object => ({ [PART]: options[PART] })

/** Checks options against their fields, and fills in the defaults. */
export function withDefaults<O extends RunOptions>(
  options: O,
  required: Fields,
  optional: Fields,
): E.Either<Failure, WithDefaults<O>> {
  const given = decode(mapping(required, { ...runFields, ...optional }))(options)
  if (E.isLeft(given)) return given
  return E.right({
    ...DEFAULTS,
    threads: host.cores(),
    ...partOf(options),
    ...given.right,
  } as WithDefaults<O>)
}
