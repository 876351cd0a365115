import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import { type Failure, toFailure } from '../../models/failure.js'
import { optionsFirst } from '../api/guards.js'
import type { ClaimsSource, FitResult } from './fit-claims.js'
import type { FitOptions } from './options.js'

export type { FitOptions, FitResult }

/**
 * Fits the claim rate and the claim law to a claims file or a list of amounts, and gives a model that is ready to run.
 *
 * @param options How to read the claims, the `years` that they cover, the `law`, and the rest of the model.
 * @returns A function from a file's path or the amounts to a task of the fit, whose `model` is plain data.
 * @example
 * const { model: data } = await toPromise(fit({ law: 'lognormal' })('examples/fire-claims.csv'))
 */
export const fit = optionsFirst(
  'fit',
  (options: FitOptions = {}) =>
    (claims: ClaimsSource): TaskEither<Failure, FitResult> =>
      tryCatch(
        async () => (await import('./fit-claims.js')).fitClaims(claims, options, (option) => option),
        toFailure,
      ),
  'claims',
)
