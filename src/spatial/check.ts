import * as E from 'fp-ts/lib/Either.js'
import { type AnyModel, asSpatial } from '../../models/any-model.js'
import { decode, mapping, text } from '../../models/codecs/combinators.js'
import { type Failure, failure, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { stream } from '../../models/random/stream.js'
import { stoppingSetTrial } from '../../sensitivity/spatial/stopping-check.js'
import { DEFAULTS, type RunOptions, wholeNumber } from '../api/options.js'

const THOROUGH = 2000
const BRIEF = 100

const Options = mapping({}, { paths: wholeNumber(1, 1e9), seed: text })

function tryPaths(model: SpatialModel, paths: number, seed: string): void {
  const [trial, random] = [stoppingSetTrial(model), stream(`${seed}/stopping set`)]
  for (let i = 0; i < paths; i++) {
    const fault = trial(random)
    if (fault) throw new RuinwiseError(failure('input', `${fault} (path ${i + 1} of the check)`))
  }
}

/** A derivative rests on the stopping set, so a user's is tried on a few paths before each run that takes one. */
export function screen(model: SpatialModel, seed: string): void {
  if (!model.spec) tryPaths(model, BRIEF, seed)
}

/** Redraws the points outside the declared stopping set, on 2,000 paths by default. Gives the model back if nothing changes. */
export const checkStoppingSet =
  (options: Pick<RunOptions, 'paths' | 'seed'> = {}) =>
  (model: AnyModel): E.Either<Failure, AnyModel> =>
    E.tryCatch(() => {
      const { paths = THOROUGH, seed = DEFAULTS.seed } = orThrow(decode(Options)(options))
      tryPaths(orThrow(asSpatial('checkStoppingSet', model)), paths, seed)
      return model
    }, toFailure)
