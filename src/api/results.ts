/** The shapes of results. They are also the command line's JSON. */
import type { Problem } from '../../optimizers/problem.js'
import type { Interval } from '../../sensitivity/core/precision.js'
import { VERSION } from '../version.js'
import type { Running } from './task.js'

export interface Estimate {
  readonly value: number
  /** 0 for a deterministic method, whose bounds are the interval. */
  readonly standardError: number
  readonly interval: Interval
  readonly method: string
  readonly paths: number
  /** The accuracy that was asked for, or the number of paths, was reached. */
  readonly converged: boolean
}

/** What it takes to judge a result and to repeat it. */
export interface Provenance {
  /** What was estimated, in words, where that is not the probability of ruin. */
  readonly quantity?: string
  /** What the method does, and why it was used. */
  readonly reason: string
  readonly warnings: readonly string[]
  readonly confidence: number
  readonly seed: string
  readonly seconds: number
  readonly version: string
}

export const provenance = (
  { confidence, seed, runner }: Running,
  reason: string,
  warnings: readonly string[],
  problem?: Problem,
): Provenance => ({
  ...(problem?.quantity.title !== undefined && { quantity: problem.quantity.title }),
  reason,
  warnings: [...warnings, ...runner.warnings],
  confidence,
  seed,
  seconds: runner.seconds,
  version: VERSION,
})
