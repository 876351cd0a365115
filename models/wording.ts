import { distance } from 'fastest-levenshtein'

const LONGEST_QUOTE = 60

/** A user's value, short and free of control characters, for a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : `a list of ${value.length}`
  if (value === undefined || value === null) return 'nothing'
  if (typeof value === 'object') return 'a mapping'
  if (typeof value !== 'string') return String(value)
  const text = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value
  return JSON.stringify(text).replace(/\p{Cc}/gu, '?')
}

/** A number to six significant digits, for a message. */
export const brief = (value: number): string => String(Number(value.toPrecision(6)))

export const magnitude = (x: number): number => Math.floor(Math.log10(Math.abs(x)))

export function significant(value: number, digits: number): string {
  if (value === 0 || !Number.isFinite(value)) return String(value)
  const power = magnitude(Number(value.toPrecision(digits)))
  if (power < -4 || power >= 12) return value.toExponential(digits - 1)
  return power >= digits ? String(Number(value.toPrecision(digits))) : value.toFixed(digits - 1 - power)
}

/** The sentence that refuses an unknown name: the nearest valid one, if any is near, then all of them. */
export function unknownName(what: string, name: unknown, valid: readonly string[]): string {
  const typed = String(name).slice(0, LONGEST_QUOTE).toLowerCase()
  const gap = (candidate: string): number => distance(typed, candidate.toLowerCase())
  const nearest = valid.reduce((best, next) => (gap(next) < gap(best) ? next : best), valid[0] ?? '')
  const isNear = nearest !== '' && gap(nearest) <= Math.max(typed.length, nearest.length) / 2
  const hint = isNear ? ` Did you mean ${quote(nearest)}?` : ''
  return `unknown ${what} ${quote(name)}.${hint} Valid: ${valid.join(', ')}`
}
