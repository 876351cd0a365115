/** Numbers for people: rounded to the digits that their error supports. */
import type { LayerFigures } from './api/layers.js'
import { magnitude, significant } from '../models/wording.js'
import type { Estimate } from './api/results.js'

export { significant }

export const MOST_DIGITS = 10

/** With a comma between thousands. */
export const grouped = (digits: string): string =>
  digits.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))

/** `value` down to the second digit of `error`. */
export const rounded = (value: number, error: number): string => grouped(digitsOf(value, error))

function digitsOf(value: number, error: number): string {
  if (error === 0)
    return significant(value, MOST_DIGITS)
      .replace(/(\.\d*?)0+(e|$)/, '$1$2')
      .replace(/\.(e|$)/, '$1')
  if (value === 0 || !Number.isFinite(error)) return significant(value, 3)
  return significant(value, Math.min(MOST_DIGITS, Math.max(1, magnitude(value) - magnitude(error) + 2)))
}

export type Uncertain = Pick<Estimate, 'value' | 'standardError' | 'interval'> &
  Partial<Pick<Estimate, 'converged'>>

/** Text about a result, with a mark if its run fell short. */
export const marked = (text: string, { converged }: Pick<Uncertain, 'converged'>): string =>
  converged === false ? `${text} (not converged)` : text

/** The standard error, or half the gap between a deterministic method's bounds. */
export const errorOf = ({ standardError, interval: [low, high] }: Uncertain): number =>
  standardError || (high - low) / 2

export const withError = (estimate: Uncertain): string =>
  marked(
    rounded(estimate.value, errorOf(estimate)) +
      (errorOf(estimate) === 0 ? '' : ` ± ${grouped(significant(errorOf(estimate), 2))}`),
    estimate,
  )

export const intervalText = (estimate: Uncertain): string =>
  estimate.interval.map((end) => rounded(end, errorOf(estimate))).join(' to ')

export const percent = (share: number): string => `${Number((100 * share).toPrecision(10))} %`

/** A number as it was given, with a comma between thousands. */
export const count = (n: number): string => grouped(String(n))

export const shellWord = (word: string): string =>
  /^[\w./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`

/** As a broker writes it, such as "fire: 4,000,000 xs 1,000,000". */
export function layerName({
  path,
  kind,
  retention,
  limit,
}: Pick<LayerFigures, 'path' | 'kind' | 'retention' | 'limit'>): string {
  const line = /^lines\.([^.]+)/.exec(path)?.[1]
  const size = (amount: number): string => count(Number(amount.toPrecision(6)))
  return `${line === undefined ? '' : `${line}: `}${kind === 'stopLoss' ? 'stop-loss ' : ''}${limit === null ? 'unlimited' : size(limit)} xs ${size(retention)}`
}
