/** Naming columns, and telling what they hold from their first cells. */
import { quote, unknownName } from '../../models/wording.js'
import { isUncalculated } from './formulas.js'
import { namesQuarter } from './headers.js'
import type { Column } from './layout.js'
import { isDate, isNumberedQuarter } from './parse-date.js'
import { isPlaceholder } from './placeholders.js'
import { refusal } from './reading.js'
import { countsUp, isYear } from './sample.js'
import type { Cell } from './types.js'
import { fold } from './vocabulary.js'

const LONGEST_LIST = 12

export function listed(columns: readonly Column[]): string {
  const names = columns
    .slice(0, LONGEST_LIST)
    .map(({ header, name }) => (header === '' ? name : quote(header)))
  return names.join(', ') + (columns.length > LONGEST_LIST ? ', …' : '')
}

export const most = ({ sample }: Column, test: (cell: Cell) => boolean): boolean =>
  sample.filter(test).length > 0.8 * sample.length

/** The columns that a user's word names: by exact header, by header however spelt, or by number. */
export function columnsNamed(columns: readonly Column[], wanted: string): readonly Column[] {
  const squeeze = (text: string): string => fold(text).replaceAll(' ', '')
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === wanted.trim(),
    ({ index }) => String(index + 1) === wanted.trim(),
    ({ name }) => squeeze(name) !== '' && squeeze(name) === squeeze(wanted),
  ]
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? []
}

export function statedColumn(columns: readonly Column[], wanted: string, option: string): Column {
  const found = columnsNamed(columns, wanted)
  if (found.length === 1) return found[0]
  const numbers = found.map(({ index }) => index + 1).join(' or ')
  if (found.length > 1)
    throw refusal(`several columns are called ${quote(wanted)}. Set ${option} to ${numbers}.`)
  const names = columns.map(({ name }) => quote(name).slice(1, -1))
  throw refusal(`${option}: ${unknownName('column', wanted, names)}`)
}

export const isWhole = (cell: Cell): boolean => /^\d+$/.test(String(cell))
const isCompactDate = (cell: Cell): boolean => /^(19|20)\d{6}$/.test(String(cell)) && isDate(cell)

export function holdsDates(column: Column): boolean {
  const { kind, role } = column
  if (kind === 'date') return true
  if (kind !== 'number') return false
  if (namesQuarter(column.header) && column.sample.every(isNumberedQuarter)) return true
  if (role === 'year')
    return most(column, (cell) => isDate(cell) || isPlaceholder(cell) || isUncalculated(cell))
  // Under "Month" or "Day", small numbers are not two-digit years.
  if (role === 'date')
    return most(column, (cell) => (String(cell).length >= 4 && isDate(cell)) || isUncalculated(cell))
  return (
    role === 'unknown' &&
    (most(column, isCompactDate) ||
      (most(column, isYear) && !(column.sample.length > 50 && countsUp(column.sample))))
  )
}

/** Distinct whole numbers of one length, beside amounts with cents. */
export function holdsReferences({ sample }: Column, othersHaveCents: boolean): boolean {
  const length = String(sample[0]).length
  const isUniform = sample.every((cell) => isWhole(cell) && String(cell).length === length)
  return (
    othersHaveCents &&
    isUniform &&
    length >= 4 &&
    sample.length >= 5 &&
    new Set(sample).size === sample.length
  )
}

export const described = ({ index, header }: Column): string =>
  `column ${index + 1}${header === '' ? '' : `, ${quote(header)}`}`

/** Whether its numbers never fall, as references given out in order do. */
export const rises = ({ sample }: Column): boolean =>
  sample.every((cell, i) => i === 0 || +cell >= +sample[i - 1])
