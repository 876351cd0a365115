/** Numbers and messages as a report words them. */
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { Estimate } from '../api/results.js'
import { errorOf, rounded } from '../format.js'

type Uncertain = Pick<Estimate, 'value' | 'standardError' | 'interval'>

const grouped = (digits: string): string =>
  digits.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')).replace(/^-/, '−')

/** Down to the second digit of `error` where there is one, and otherwise to at most `digits` digits. */
export const amount = (value: number, error = 0, digits = 4): string =>
  grouped(error > 0 ? rounded(value, error) : rounded(Number(value.toPrecision(digits)), 0))

/** A probability, as a percentage. */
export const chance = (value: number, error = 0, digits = 3): string =>
  `${amount(100 * value, 100 * error, digits)} %`

export type Format = typeof amount

/** At most `digits` digits, and none that the error does not support. */
export const briefly = (format: Format, estimate: Uncertain, digits = 3): string =>
  errorOf(estimate) > Math.abs(estimate.value) * 10 ** (2 - digits)
    ? format(estimate.value, errorOf(estimate))
    : format(estimate.value, 0, digits)

export const range = (format: Format, estimate: Uncertain): string =>
  errorOf(estimate) > 1e-9 * Math.abs(estimate.value)
    ? estimate.interval
        .map((end) => format(end, estimate.interval[1] - estimate.interval[0] || errorOf(estimate)))
        .join(' to ')
    : 'exact'

/** The core's messages start in lower case and have no full stop. */
export const sentence = (message: string): string =>
  message
    .replace(/(?<=[^.:\s])\s*\n(?= {2})/g, ';')
    .replace(/(?<=[^.:;\s])\s*\n/g, '.\n')
    .replace(/\s+/g, ' ')
    .replace(/^[a-z](?=[a-z]*[ ,])/, (letter) => letter.toUpperCase())
    .replace(/(?<![.?])$/, '.')

const LAWS: Readonly<Record<string, string>> = {
  weibull: 'Weibull',
  pareto: 'Pareto',
  burr: 'Burr',
  inverseGaussian: 'inverse Gaussian',
  phaseType: 'phase-type',
}

export const isSpliced = (claims: LawSpec): boolean =>
  claims.law === 'mixture' && claims.components.map(({ law }) => law).join() === 'empirical,pareto'

export const lawName = (claims: LawSpec): string =>
  isSpliced(claims) ? 'empirical with a Pareto tail' : (LAWS[claims.law] ?? claims.law)
