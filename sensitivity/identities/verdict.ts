/**
 * A check is run once, and passes if it misses by at most 3 standard errors. Otherwise it is run again on four times
 * as many fresh paths, and fails only if it misses on the same side by more than Bonferroni's threshold. That second
 * run alone bounds the chance of a false alarm; the first keeps a skewed sample from raising it.
 */
import { normalTailInverse } from '../../models/numerics/special.js'
import { NEAR_ZERO } from '../core/precision.js'
import type { Check, Computed, Measurement, Term } from './check.js'

export interface Measured {
  readonly outputs: readonly (Computed & { readonly standardError: number })[]
  /** Of the errors. It is empty for a computation. */
  readonly correlation: readonly (readonly number[])[]
  /** The method gave no warning about its error bars. */
  readonly isReliable: boolean
}

/** Measures a probe, on `times` the usual paths. Each `times` has random numbers of its own. */
export type Measure = (probe: Measurement, times: number) => Promise<Measured>

export interface Finding {
  readonly identity: string
  readonly subject: string
  /** `inconclusive`: the run is too blunt to tell, or it misses with an error bar that it warns of. */
  readonly verdict: 'pass' | 'fail' | 'inconclusive'
  readonly value: number
  readonly expected: number
  /** Of the difference. */
  readonly standardError: number
  /** The difference as a share of the expected size. It is 0 for a bound that holds. */
  readonly miss: number
  /** The least miss that nine runs in ten would find. */
  readonly detectable: number
}

const SCREEN = 3
const CONFIRMING = 4
const POWER = normalTailInverse(0.1)

interface Sum extends Computed {
  readonly standardError: number
  readonly isReliable: boolean
}

async function sumOf(terms: readonly Term[], measure: Measure, times: number): Promise<Sum> {
  const parts = []
  let [value, slack, variance, isReliable] = [0, 0, 0, true]
  for (const { probe, output, weight } of terms) {
    const measured = await measure(probe, times)
    const own = measured.outputs[output]
    value += weight * own.value
    slack += Math.abs(weight) * own.slack
    isReliable &&= measured.isReliable
    parts.push({ probe, output, correlation: measured.correlation, error: weight * own.standardError })
  }
  // In units of the largest error, so that a variance of 1e-400 is not lost.
  const unit = Math.max(Number.MIN_VALUE, ...parts.map(({ error }) => Math.abs(error)))
  for (const a of parts)
    for (const b of parts.filter(({ probe }) => probe === a.probe))
      variance += (a.error / unit) * (b.error / unit) * (a.correlation[a.output]?.[b.output] ?? 0)
  return { value, slack, standardError: unit * Math.sqrt(Math.max(0, variance)), isReliable }
}

interface Comparison extends Omit<Finding, 'identity' | 'subject' | 'verdict'> {
  /** The standard errors by which it misses, beyond the slack. */
  readonly distance: number
  readonly isReliable: boolean
}

async function trial(check: Check, measure: Measure, times: number, threshold: number): Promise<Comparison> {
  const sum = (terms: readonly Term[]): Promise<Sum> => sumOf(terms, measure, times)
  const [found, expected] = [await sum(check.found), await sum(check.expected)]
  const { value, standardError, slack, isReliable } = await sum([
    ...check.found,
    ...check.expected.map((term) => ({ ...term, weight: -term.weight })),
  ])
  const unit = check.unit ? Math.abs((await sum([check.unit])).value) : 0
  const own = Math.abs(expected.value) || Math.abs(found.value)
  const size = (own < NEAR_ZERO * unit ? unit : own) || 1
  const gap = check.isBound ? Math.max(0, value) : value
  const room = check.isBound ? Math.max(0, -value) : 0
  const needed =
    Math.max(SCREEN * Math.sqrt(times), threshold / Math.sqrt(CONFIRMING / times)) + POWER * Math.sqrt(times)
  return {
    value: found.value,
    expected: expected.value,
    standardError,
    miss: gap / size,
    detectable: (room + slack + needed * standardError) / size,
    distance: Math.abs(gap) <= slack ? 0 : (Math.abs(gap) - slack) / standardError,
    isReliable,
  }
}

/** `falseAlarm` is the chance that a check which is true may fail. */
export async function judge(check: Check, measure: Measure, falseAlarm: number): Promise<Finding> {
  const threshold = normalTailInverse(falseAlarm / 2)
  const first = await trial(check, measure, 1, threshold)
  const last = first.distance <= SCREEN ? first : await trial(check, measure, CONFIRMING, threshold)
  const { distance, isReliable, ...figures } = last
  const isOff = last !== first && !(distance <= threshold) && !(first.miss * last.miss < 0)
  const isBlunt = figures.detectable > 1
  const verdict = isOff && isReliable ? 'fail' : isOff || isBlunt ? 'inconclusive' : 'pass'
  return { identity: check.identity, subject: check.subject, verdict, ...figures }
}
