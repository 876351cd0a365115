/** Between `TaskEither` and plain promises. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { badInput, type Failure, orThrow, toFailure } from '../../models/failure.js'
import { host } from '../running/host.js'
import { Runner } from '../running/runner.js'
import type { RunOptions, WithDefaults } from './options.js'

/** Checked options, with the runner that keeps to their limits. */
export type Running<O = RunOptions> = WithDefaults<O> & { readonly runner: Runner }

/** Runs `work` with checked options and a runner that is closed afterwards. Whatever is thrown becomes a `Failure`. */
export const withRunner =
  <O extends RunOptions, A>(
    options: E.Either<Failure, WithDefaults<O>>,
    work: (options: Running<O>) => Promise<A>,
  ): TaskEither<Failure, A> =>
  async () => {
    if (E.isLeft(options)) return options
    const runner = new Runner(options.right)
    try {
      if (options.right.redis !== undefined) runner.enlist(await host.cluster(options.right.redis))
      return E.right(await work({ ...options.right, runner }))
    } catch (error) {
      return E.left(toFailure(error))
    } finally {
      await runner.close()
    }
  }

/**
 * A result as a plain promise, which rejects with a `RuinwiseError`.
 *
 * @param result An `Either` or a `TaskEither`. A task is started.
 * @returns A promise of its value.
 * @example
 * const { value } = await toPromise(estimate()(model))
 */
export async function toPromise<A>(result: TaskEither<Failure, A> | E.Either<Failure, A>): Promise<A> {
  const settled = typeof result === 'function' ? await result() : result
  if (isMapping(settled) && '_tag' in settled) return orThrow(settled)
  throw badInput('toPromise: expected an Either or a TaskEither, such as estimate(options)(model)')
}
