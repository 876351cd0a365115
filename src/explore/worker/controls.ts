/** The group, the label and the slider's span of a parameter. */
import type { Model } from '../../../models/model.js'
import type { Parameter } from '../../../models/parameter.js'
import type { PartKey } from '../../../models/parts/list.js'
import { lawName } from '../../report/words.js'
import type { Control } from '../protocol.js'

const TERMS = 'Capital and premium'

const GROUPS: Partial<Record<PartKey, string>> = {
  capital: TERMS,
  premium: TERMS,
  horizon: TERMS,
  maxClaims: TERMS,
  expenses: TERMS,
  claimRate: 'Frequency',
  arrivals: 'Frequency',
  mixing: 'Frequency',
  season: 'Frequency',
  policy: 'Policy terms',
  reinsurance: 'Reinsurance',
  trend: 'Trends',
}

/** As "claims.components.1.tailIndex" becomes "Claims part 2 tail index". Lists count from 1. */
const inWords = (path: string): string =>
  path
    .replace(/\bcomponents\b/g, 'part')
    .replace(/\b(weight|layer|reinstatement)s(?=\.\d)/g, '$1')
    .replace(/(?<=\.)\d+/g, (index) => String(Number(index) + 1))
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('.', ' ')
    .replace(/^./, (letter) => letter.toUpperCase())

function placeOf(model: Model, { path, part, within }: Parameter): Pick<Control, 'group' | 'label'> {
  if (within) {
    const { group, label } = placeOf(within.line, within.own)
    return { group: `${path.split('.')[1]}: ${group === TERMS ? 'Premium' : group}`, label }
  }
  const [, layer, term] = /^reinsurance\.(layers\.\d+|stopLoss)\.(.+)/.exec(path) ?? []
  if (layer) return { group: inWords(layer), label: inWords(term) }
  const group =
    part === 'claims' ? `Severity, ${lawName(model.spec.claims)}` : (GROUPS[part] ?? 'Other terms')
  return { group, label: inWords(path.replace(/^(claims|policy|reinsurance|trend)\./, '')) }
}

function spanOf({
  value,
  low,
  high,
  closed,
  isLogarithm,
  part,
  role,
  dimension,
}: Parameter): Control['span'] {
  const isRate = role === 'loading' || role === 'interest' || part === 'trend'
  const size = isRate ? Math.max(Math.abs(value), role === 'loading' ? 0.2 : 0.05) : Math.abs(value)
  const reach = isLogarithm
    ? 1
    : part === 'premium' && !isRate
      ? size / 4
      : size || (dimension.money ? 100 : 0.5)
  const inside = (end: number): number => (end === closed ? end : end + (value - end) / 10)
  const [from, to] = [value - reach, value + (isLogarithm ? 1 : 2) * reach]
  return [from <= low ? inside(low) : from, to >= high ? inside(high) : to]
}

export const controlOf = (model: Model, parameter: Parameter): Control => ({
  path: parameter.path,
  value: parameter.value,
  span: spanOf(parameter),
  ...placeOf(model, parameter),
})
