/** The two kinds of model: a risk process, and a functional of a Poisson process in space. */
import * as E from 'fp-ts/lib/Either.js'
import { isMapping } from './codecs/combinators.js'
import { type Failure, failure } from './failure.js'
import { parseGeometry } from './geometry/build.js'
import { atIntensity, findIntensity, type SpatialModel } from './geometry/model.js'
import { type Model, parseModel } from './model.js'
import { withParameter } from './parameters.js'

export type AnyModel = Model | SpatialModel

export const isSpatial = (model: AnyModel): model is SpatialModel => 'intensity' in model

/** A file that lacks or misspells `geometry` still gets the messages of the kind that it was meant to be. */
export const isGeometric = (data: unknown): boolean =>
  isMapping(data) && ('geometry' in data || ('intensity' in data && 'functional' in data))

/**
 * Checks plain data and builds the model that it describes.
 *
 * @param input What a model file would hold. Only `loadModel` reads claims files.
 * @returns The model, or a failure that names the entry at fault.
 * @example
 * const data = { claimRate: 1, claims: { law: 'exponential', mean: 1 }, premium: 1.5, capital: 5 }
 * const parsed = await toPromise(parseModel(data))
 */
export const parseAnyModel = (input: unknown): E.Either<Failure, AnyModel> =>
  isGeometric(input) ? parseGeometry(input) : parseModel(input)

/**
 * Changes one parameter. A premium stays as it is in money, unless it is what changes.
 *
 * @param path The parameter, by its path in the model file.
 * @param value A number within its range.
 * @returns A function from a model to the changed model, or to a failure.
 * @example
 * const richer = await toPromise(withParameter('capital', 20)(model))
 */
export const withAnyParameter =
  (path: string, value: number) =>
  (model: AnyModel): E.Either<Failure, AnyModel> =>
    E.flatMap(asBuilt(model), (built): E.Either<Failure, AnyModel> =>
      isSpatial(built)
        ? E.flatMap(findIntensity(path), () => atIntensity(value)(built))
        : withParameter(path, value)(built),
    )

const NOT_BUILT =
  'expected a model that parseModel or loadModel has built. Pass the data through one of them, and take the result out of its Either'

/** Callers without types may pass the plain data of a model for the model. */
export const asBuilt = (model: AnyModel): E.Either<Failure, AnyModel> =>
  isMapping(model) && Array.isArray(model.warnings) ? E.right(model) : E.left(failure('input', NOT_BUILT))

/** `what` names the function or command that needs this kind. */
export const asRisk = (what: string, model: AnyModel): E.Either<Failure, Model> =>
  E.flatMap(asBuilt(model), (built) =>
    isSpatial(built)
      ? E.left(
          failure('input', `${what} needs a risk model, with claims and a premium; found a geometric one`),
        )
      : E.right(built),
  )

export const asSpatial = (what: string, model: AnyModel): E.Either<Failure, SpatialModel> =>
  E.flatMap(asBuilt(model), (built) =>
    isSpatial(built)
      ? E.right(built)
      : E.left(
          failure('input', `${what} needs a geometric model or a Poisson functional; found a risk model`),
        ),
  )
