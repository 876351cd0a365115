import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { ModelSpec } from '../models/codecs/model-spec.js'
import { failure, type Failure } from '../models/failure.js'
import { type Model, parseModel } from '../models/model.js'
import type { Estimator } from './estimator.js'
import { choose } from './methods.js'
import { derivativeBy, type Question } from './question.js'

/** An estimator as plain data, from which another thread builds the very same one. */
export interface Recipe {
  readonly model: ModelSpec
  readonly method: string
  readonly derivatives: readonly { readonly path: string; readonly order: number }[]
}

/** An estimator to be run from a seed. Without a recipe it stays on the calling thread. */
export interface Job {
  readonly estimator: Estimator
  readonly seed: string
  readonly recipe?: Recipe | undefined
}

export const recipeFor = (model: Model, method: string, { derivatives }: Question): Recipe => ({
  model: model.spec,
  method,
  derivatives: derivatives.map(({ parameter, order }) => ({ path: parameter.path, order })),
})

export const cook = (recipe: Recipe): E.Either<Failure, Estimator> =>
  pipe(
    parseModel(recipe.model),
    E.flatMap((model) =>
      pipe(
        recipe.derivatives,
        E.traverseArray(({ path, order }) => derivativeBy(model, order)(path)),
        E.flatMap((derivatives) => choose(recipe.method, model, { derivatives, relError: 1 })),
      ),
    ),
    E.flatMap(({ plan }) =>
      plan.kind === 'simulated'
        ? E.right(plan.estimator)
        : E.left(failure('method', `${recipe.method} is no simulation`)),
    ),
  )
