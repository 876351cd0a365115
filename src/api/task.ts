/** Between `TaskEither` and plain promises. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asBuilt, isSpatial } from '../../models/any-model.js'
import { type Failure, orThrow, toFailure } from '../../models/failure.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import type { Model } from '../../models/model.js'
import { host } from '../running/host.js'
import { Runner } from '../running/runner.js'
import type { RunOptions, WithDefaults } from './options.js'

/** Runs `work` with checked options and a runner that is closed afterwards. Whatever is thrown becomes a `Failure`. */
export const withRunner =
  <O extends RunOptions, A>(
    options: E.Either<Failure, WithDefaults<O>>,
    work: (options: WithDefaults<O>, runner: Runner) => Promise<A>,
  ): TaskEither<Failure, A> =>
  async () => {
    if (E.isLeft(options)) return options
    const runner = new Runner(options.right)
    try {
      if (options.right.redis !== undefined) runner.enlist(await host.cluster(options.right.redis))
      return E.right(await work(options.right, runner))
    } catch (error) {
      return E.left(toFailure(error))
    } finally {
      await runner.close()
    }
  }

/** Sends a model to the function for its kind. The one for spatial models is loaded only when it is needed. */
export const byKind =
  <Options, A>(
    risk: (options: Options) => (model: Model) => TaskEither<Failure, A>,
    spatial: () => Promise<(options: Options) => (model: SpatialModel) => TaskEither<Failure, A>>,
    options: Options,
  ) =>
  (model: AnyModel): TaskEither<Failure, A> =>
  async () => {
    const built = asBuilt(model)
    if (E.isLeft(built)) return built
    return (isSpatial(model) ? (await spatial())(options)(model) : risk(options)(model))()
  }

/** A result as a plain promise, which rejects with a `RuinwiseError`. */
export async function toPromise<A>(result: TaskEither<Failure, A> | E.Either<Failure, A>): Promise<A> {
  return orThrow(typeof result === 'function' ? await result() : result)
}
