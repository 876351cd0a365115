/** Dimensions, and plain data in other units of money or of time. */
import { replaceAt, valueAt } from './paths.js'

/** Powers of money and of time. */
export type Dimension = Readonly<Record<'money' | 'time', number>>

export const PURE: Dimension = { money: 0, time: 0 }
export const MONEY: Dimension = { money: 1, time: 0 }
export const TIME: Dimension = { money: 0, time: 1 }
export const PER_TIME: Dimension = { money: 0, time: -1 }
export const MONEY_PER_TIME: Dimension = { money: 1, time: -1 }

/** A number, a list of numbers or a function, by its path. */
export interface Entry {
  readonly path: string
  readonly dimension: Dimension
  /** It is the logarithm of something of that dimension. */
  readonly isLogarithm?: boolean
  /** For a function, the dimensions of its arguments. */
  readonly takes?: readonly Dimension[]
}

/** Amounts become `money` times as large, and durations `time` times as long. */
export function inUnits<A>(data: A, entries: readonly Entry[], money: number, time: number): A {
  const factorOf = (dimension: Dimension): number => money ** dimension.money * time ** dimension.time
  return entries.reduce((edited, { path, dimension, isLogarithm, takes = [] }) => {
    const factor = factorOf(dimension)
    const convert = (value: unknown): unknown => {
      if (typeof value === 'number') return isLogarithm ? value + Math.log(factor) : value * factor
      if (typeof value !== 'function') return Array.isArray(value) ? value.map(convert) : value
      return (...given: number[]) => factor * value(...takes.map((taken, i) => given[i] / factorOf(taken)))
    }
    return replaceAt(edited, path, convert(valueAt(edited, path))) as A
  }, data)
}
