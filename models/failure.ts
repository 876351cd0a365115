import { type Either, isLeft } from 'fp-ts/lib/Either.js'

/**
 * Why there is no result. The message names the cause and, where there is one, the remedy.
 *
 * - `input`: a model, option or parameter is invalid
 * - `file`: a file cannot be read, understood or written
 * - `method`: the method does not apply to this model or question
 * - `target`: no value of the parameter meets the target
 * - `stopped`: the run was cancelled or ran out of time before it had anything to report
 * - `internal`: a fault in Ruinwise or in a function passed to it
 */
export interface Failure {
  readonly kind: 'input' | 'file' | 'method' | 'target' | 'stopped' | 'internal'
  readonly message: string
}

export const failure = (kind: Failure['kind'], message: string): Failure => ({ kind, message })

/** A `Failure` as an exception, for promises and for code too deep to return an `Either`. */
export class RuinwiseError extends Error implements Failure {
  override readonly name = 'RuinwiseError'
  readonly kind: Failure['kind']

  constructor({ kind, message }: Failure) {
    super(message)
    this.kind = kind
  }
}

/** Turns whatever was thrown back into a `Failure`. */
export const toFailure = (thrown: unknown): Failure =>
  failure(
    thrown instanceof RuinwiseError ? thrown.kind : 'internal',
    thrown instanceof Error ? thrown.message : String(thrown),
  )

export const exception = (kind: Failure['kind'], message: string): RuinwiseError =>
  new RuinwiseError({ kind, message })

export const badInput = (message: string): RuinwiseError => exception('input', message)

/** A handler that throws again, with the place of the fault before its message. */
export const blaming =
  (place: string) =>
  (thrown: unknown): never => {
    const { kind, message } = toFailure(thrown)
    throw exception(kind, `${place}: ${message}`)
  }

export function orThrow<A>(result: Either<Failure, A>): A {
  if (isLeft(result)) throw new RuinwiseError(result.left)
  return result.right
}
