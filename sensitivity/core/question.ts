import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { type Failure, toFailure } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { findParameter, type Parameter } from '../../models/parameters.js'
import { reachOf, type Tangent, tangent } from '../../models/tangent.js'
import type { Quantity } from '../quantities/quantity.js'
import { ruin } from '../quantities/ruin.js'

export const MOST_ORDER = 12

export interface Derivative {
  readonly parameter: Parameter
  readonly order: number
  readonly tangent: Tangent
  /** A change in the parameter that counts as large: its own size, unless that is near zero. */
  readonly scale: number
}

/** What is asked of a method. Its outputs are the quantity, then these derivatives. */
export interface Question {
  /** Absent means ψ. */
  readonly quantity?: Quantity | undefined
  readonly derivatives: readonly Derivative[]
  /** The accuracy that a deterministic method should reach. */
  readonly relError: number
  /** Where ψ is only to be held against this number, bounds that lie to one side of it are accurate enough. */
  readonly against?: number
}

export const isOfRuin = ({ quantity = ruin }: Pick<Question, 'quantity'>): boolean => quantity === ruin

export const derivativeBy =
  (model: Model, order: number) =>
  (path: string): E.Either<Failure, Derivative> =>
    pipe(
      findParameter(model, path),
      E.flatMap(
        E.tryCatchK(
          (parameter) => ({
            parameter,
            order,
            tangent: tangent(model, parameter),
            scale: Math.max(Math.abs(parameter.value), reachOf(model, parameter)),
          }),
          toFailure,
        ),
      ),
    )

export const isByClaimRate = ({ parameter }: Derivative): boolean =>
  parameter.part === 'claimRate' && !parameter.within

/** The parameter moves λ/c and nothing else. With no horizon, ψ depends on λ and c through that ratio alone. */
export const isByLossRatio = ({ tangent }: Derivative): boolean =>
  !tangent.claims && tangent.capital === 0 && tangent.horizon === 0

/** Why a question is out of reach, if any of its derivatives fails `can`. */
export function unsupported(
  question: Question,
  can: (derivative: Derivative) => boolean,
): string | undefined {
  const beyond = question.derivatives.find((derivative) => !can(derivative))
  return (
    beyond &&
    `it gives no derivative${beyond.order > 1 ? ` of order ${beyond.order}` : ''} by ${beyond.parameter.path} here`
  )
}
