/** The options of a fit, as the fields of a form. */
import { LAW_NAMES } from '../../sensitivity/fitting/candidates.js'
import type { FitOptions } from '../fitting/options.js'

export interface FitField {
  readonly label: string
  readonly kind: 'text' | 'number' | 'numberOrText' | 'flag' | 'file' | 'choice'
  readonly hint?: string
  readonly choices?: readonly string[]
}

const COLUMN = { kind: 'text', hint: 'header or number' } as const

export const FIT_FIELDS: Readonly<Record<Exclude<keyof FitOptions, 'output'>, FitField>> = {
  amount: { label: 'Amount column', ...COLUMN },
  date: { label: 'Date column', ...COLUMN },
  claimId: { label: 'Claim id column', ...COLUMN },
  count: { label: 'Count column', ...COLUMN },
  by: { label: 'Line column', ...COLUMN },
  sheet: { label: 'Sheet', kind: 'text', hint: 'name or number, or A,B' },
  decimal: { label: 'Decimal mark', kind: 'choice', choices: ['point', 'comma'] },
  dateOrder: { label: 'Date order', kind: 'choice', choices: ['dmy', 'mdy', 'ymd'] },
  separator: { label: 'Separator', kind: 'text', hint: 'such as ; or tab' },
  encoding: { label: 'Encoding', kind: 'text', hint: 'such as windows-1250' },
  negative: { label: 'Negative amounts', kind: 'choice', choices: ['net', 'drop'] },
  limit: { label: 'Policy limit', kind: 'numberOrText', hint: 'amount or column' },
  above: { label: 'Recorded from', kind: 'number', hint: 'amount' },
  years: { label: 'Years covered', kind: 'number' },
  from: { label: 'Period from', kind: 'text', hint: 'such as 2019-04-01' },
  to: { label: 'Period to', kind: 'text', hint: 'such as 2024' },
  inflation: { label: 'Claims inflation', kind: 'number', hint: 'such as 3%' },
  exposure: { label: 'Exposure file', kind: 'file' },
  mixing: { label: 'Fit mixing', kind: 'flag' },
  trend: { label: 'Fit a trend', kind: 'flag' },
  law: { label: 'Severity law', kind: 'choice', choices: LAW_NAMES },
  tailFrom: { label: 'Tail from', kind: 'number', hint: 'for the spliced law' },
  loading: { label: 'Loading', kind: 'number', hint: 'such as 10%' },
  premium: { label: 'Premium', kind: 'number', hint: 'a year' },
  capital: { label: 'Capital', kind: 'number' },
  horizon: { label: 'Horizon', kind: 'number', hint: 'years' },
}

export const fitField = (option: string): FitField | undefined =>
  new Map(Object.entries(FIT_FIELDS)).get(option)

/** How the reader's messages name an option. The page offers the fields that a message names. */
export const spelled = (option: string): string => `“${fitField(option)?.label ?? option}”`
