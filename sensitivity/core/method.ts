import * as E from 'fp-ts/lib/Either.js'
import type { Capability } from '../../models/capabilities.js'
import { lazy } from '../../models/lazy.js'
import type { Model } from '../../models/model.js'
import type { Quantity } from '../quantities/quantity.js'
import type { Estimator } from './estimator.js'
import type { Question } from './question.js'

/** A computed number and the bounds that hold it. They coincide for a formula. */
export interface Bounded {
  readonly value: number
  readonly low: number
  readonly high: number
}

export const exactly = (value: number): Bounded => ({ value, low: value, high: value })

export const halfWidth = ({ low, high }: Bounded): number => high / 2 - low / 2

/** A constant plus a weighted sum. */
export function combination(weights: readonly number[], terms: readonly Bounded[], constant = 0): Bounded {
  const value = terms.reduce((sum, term, i) => sum + weights[i] * term.value, constant)
  const error = terms.reduce((sum, term, i) => sum + Math.abs(weights[i]) * halfWidth(term), 0)
  return { value, low: value - error, high: value + error }
}

export type Plan =
  | { readonly kind: 'solved'; readonly solve: () => readonly Bounded[] }
  | {
      readonly kind: 'simulated'
      readonly estimator: Estimator
      /** A model that is simulated in place of the one asked for, and how it differs, in words. */
      readonly standIn?: { readonly model: Model; readonly words: string }
    }

export interface Method {
  readonly name: string
  /** What it does, to follow its name in a table or in the reason for a result. */
  readonly summary: string
  /** A warning that goes with each of its results. */
  readonly caveat?: string
  /** What a model must keep to. A part that the method has never heard of keeps to nothing, and so is refused. */
  readonly requires: readonly Capability[]
  /** It takes a model as it is. Any other method is given Lévy losses as claims. */
  readonly isSolver?: boolean
  /** Whether it gives a quantity other than ψ. */
  serves?(quantity: Quantity): boolean
  /** Why it does not apply, or how it would answer. Planning is cheap: the work comes later. */
  plan(model: Model, question: Question): E.Either<string, Plan>
  /** Whether `auto` should take it where it applies. `auto` never takes a method without this. */
  suits?(model: Model, question: Question, plan: () => E.Either<string, Plan>): boolean
}

/** Beyond this many steps, one path would outlast a time limit or fill the memory. */
export const LONGEST_PATH = 5e6

export const withinLimit = (estimator: Estimator): E.Either<string, Estimator> =>
  estimator.work <= LONGEST_PATH
    ? E.right(estimator)
    : E.left(
        `one path would take about ${estimator.work.toPrecision(1)} steps, and the limit is ${LONGEST_PATH}`,
      )

export const simulated = (estimator: Estimator): E.Either<string, Plan> =>
  E.map((): Plan => ({ kind: 'simulated', estimator }))(withinLimit(estimator))

export const solved = (solve: () => readonly Bounded[]): E.Either<string, Plan> =>
  E.right({ kind: 'solved', solve: lazy(solve) })

/** Goes on unless there is an objection. Objections are reasons, or false and undefined where there is none. */
export function unless<A>(
  objections: readonly (string | false | undefined)[],
  next: () => E.Either<string, A>,
): E.Either<string, A> {
  const objection = objections.find((reason) => typeof reason === 'string')
  return objection === undefined ? next() : E.left(objection)
}

export const NO_HORIZON_ONLY = 'it is for models with no horizon'
export const HORIZON_ONLY = 'it needs a horizon'
export const NEEDS_PROFIT = 'it needs a net profit'
