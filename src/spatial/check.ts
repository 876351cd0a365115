import * as E from 'fp-ts/lib/Either.js'
import { type AnyModel, asSpatial } from '../../models/any-model.js'
import { decoded, mapping, text } from '../../models/codecs/combinators.js'
import { type Failure, orThrow, toFailure } from '../../models/failure.js'
import { tryStoppingSet } from '../../optimizers/problems/spatial.js'
import { wholeNumber } from '../api/numbers.js'
import { DEFAULTS, type RunOptions } from '../api/options.js'
import { optionsFirst } from '../api/guards.js'

const THOROUGH = 2000

const Options = mapping({}, { paths: wholeNumber(1, 1e9), seed: text })

/**
 * Redraws the points outside the declared stopping set, on 2,000 paths by default. Gives the model back if nothing changes.
 *
 * @param options The number of `paths`, and the `seed`.
 * @returns A function from a spatial model to that model, or to a failure.
 * @example
 * const checked = await toPromise(checkStoppingSet({ paths: 100 })(spatial))
 */
export const checkStoppingSet = optionsFirst(
  'checkStoppingSet',
  (options: Pick<RunOptions, 'paths' | 'seed'> = {}) =>
    (model: AnyModel): E.Either<Failure, AnyModel> =>
      E.tryCatch(() => {
        const { paths = THOROUGH, seed = DEFAULTS.seed } = decoded(Options, options)
        return tryStoppingSet(orThrow(asSpatial('checkStoppingSet', model)), paths, seed)
      }, toFailure),
)
