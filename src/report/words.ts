/** Numbers and messages as a report words them. */
import { familyOf, type LawSpec } from '../../models/codecs/law-spec.js'
import { isRuinCertain, isRuinImpossible, type Model } from '../../models/model.js'
import { errorOf, marked, rounded, type Uncertain } from '../format.js'

/** Down to the second digit of `error` where there is one, and otherwise to at most `digits` digits. */
export const amount = (value: number, error = 0, digits = 4): string =>
  (error > 0 ? rounded(value, error) : rounded(Number(value.toPrecision(digits)), 0)).replace(/^-/, '−')

const [LEAST_CHANCE, MOST_CHANCE] = [1e-300, 0.999999]

/** A probability, as a percentage. A computed 0 or 1 may be one by rounding, so neither is ever given. */
export function chance(value: number, error = 0, digits = 3): string {
  if (value < LEAST_CHANCE) return `below ${chance(LEAST_CHANCE)}`
  if (value > MOST_CHANCE) return `above ${chance(MOST_CHANCE, 0, 6)}`
  const text = amount(100 * value, 100 * error, digits)
  return Number(text) >= 100 ? chance(value, 0, digits + 1) : `${text} %`
}

/** The same for a share whose 0 and 1 are exact. */
export const share = (value: number, error = 0, digits = 3): string =>
  value === 0 ? 'none' : value === 1 ? '100 %' : chance(value, error, digits)

export type Format = typeof amount

/** A probability whose interval reaches 0 or 1, by its other end. */
function oneSided(format: Format, { interval: [low, high] }: Uncertain): string | undefined {
  if (format !== chance) return undefined
  const [isLow, isHigh] = [low < LEAST_CHANCE, high > MOST_CHANCE]
  if (isLow && isHigh) return 'not known'
  if (isLow) return `below ${chance(Math.max(high, LEAST_CHANCE), 0, 2)}`
  return isHigh ? `above ${chance(Math.min(low, MOST_CHANCE), 0, 3)}` : undefined
}

/** At most `digits` digits, and none that the error does not support. */
export function briefly(format: Format, estimate: Uncertain, digits = 3): string {
  const [{ value }, error] = [estimate, errorOf(estimate)]
  const bound = value < LEAST_CHANCE || value > MOST_CHANCE ? oneSided(format, estimate) : undefined
  const isRough = error > Math.abs(value) * 10 ** (2 - digits) && error < Infinity
  return marked(bound ?? (isRough ? format(value, error) : format(value, 0, digits)), estimate)
}

/** ψ of a model, which alone can tell that it is exactly 0 or 1. */
export const ruinChance = (model: Model, psi: Uncertain): string =>
  isRuinCertain(model) ? share(1) : isRuinImpossible(model) ? share(0) : briefly(chance, psi)

/** The two ends of a range that agree so far say less than a count of their digits. */
const MANY_DIGITS = 6

export function range(format: Format, estimate: Uncertain): string {
  const [low, high] = estimate.interval
  if (errorOf(estimate) === 0) return estimate.converged === false ? 'not known' : 'exact'
  const bound = oneSided(format, estimate)
  if (bound) return bound
  if (high - low === Infinity) return low > 0 ? `${format(low)} upwards` : 'not known'
  const digits = Math.floor(Math.log10(Math.abs(estimate.value) / (high - low)))
  if (digits >= MANY_DIGITS) return `good to ${Math.min(digits, 15)} digits`
  return [low, high].map((end) => format(end, high - low || errorOf(estimate))).join(' to ')
}

/** Where the ranges of these figures come from, to follow the word "range". */
export function errorSource(estimates: readonly Uncertain[]): string {
  if (estimates.every(({ standardError }) => standardError === 0)) return 'from numerical error'
  const isMixed = estimates.some((estimate) => estimate.standardError === 0 && errorOf(estimate) > 0)
  return isMixed ? 'from simulation or numerical error' : 'from simulation'
}

/** What is said in place of a finding whose run fell short. */
export const unsettled = (label: string, format: Format, estimate: Uncertain, digits = 3): string =>
  `${label}: not settled. The run ended at a figure of ${briefly(format, estimate, digits)}, which is not to be relied on.`

/** The core's messages start in lower case and have no full stop. */
export const sentence = (message: string): string =>
  message
    .replace(/(?<=[^.:\s])\s*\n(?= {2})/g, ';')
    .replace(/(?<=[^.:;\s])\s*\n/g, '.\n')
    .replace(/\s+/g, ' ')
    .replace(/^[a-z](?=[a-z]*[ ,])/, (letter) => letter.toUpperCase())
    .replace(/(?<![.?])$/, '.')

export const isSpliced = (claims: LawSpec): boolean =>
  claims.law === 'mixture' && claims.components.map(({ law }) => law).join() === 'empirical,pareto'

export const lawName = (claims: LawSpec): string =>
  isSpliced(claims) ? 'empirical with a Pareto tail' : (familyOf(claims).title ?? claims.law)
