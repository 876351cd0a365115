import type { Model } from '../../models/model.js'

/** How a path ended. */
export interface PathEnd {
  readonly isRuined: boolean
  readonly time: number
  /** The reserve then, less the capital. */
  readonly gain: number
}

export type Accrual = 'deficit' | 'dividends' | 'injections'

/** What is asked of a model: the mean of what a path pays, or a figure of its tail. */
export interface Quantity {
  /** As `--of` takes it. */
  readonly name: string
  /** How a message and a table name it. */
  readonly symbol: string
  readonly title: string
  /** The values that it can take. An end may be infinite. */
  readonly range: readonly [low: number, high: number]
  /** A path stops at ruin, or goes on to the horizon whatever its reserve. */
  readonly stopsAtRuin: boolean
  pays(end: PathEnd): number
  /** For a figure of the tail of what a path pays, in place of its mean. */
  readonly tail?: { readonly level: number; readonly figure: 'quantile' | 'tailMean' }
  /** For a discounted sum along the path, in place of what it pays at its end. */
  readonly accrual?: Accrual
  atLevel?(level: number): Quantity
  /** Why a model has no finite value of it, if it has none. */
  whyNot?(model: Model): string | false
  /** Its value, where that is a closed form in the model's own numbers. */
  formula?(model: Model): number | undefined
}
