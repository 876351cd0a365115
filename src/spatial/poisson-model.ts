import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { AnyModel } from '../../models/any-model.js'
import { decode, mapping, satisfying } from '../../models/codecs/combinators.js'
import { type Failure, failure, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import { customModel } from '../../models/geometry/custom.js'
import type { PoissonFunctional } from '../../models/geometry/functional.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { Intensity } from '../../models/geometry/spec.js'

export interface PoissonSpec<Mark> {
  /** The functional, or the path or URL of a module whose default export it is. Only a module can run on worker threads. */
  readonly functional: PoissonFunctional<Mark> | string | URL
  readonly intensity: number
}

const Spec = mapping(
  {
    functional: satisfying(
      '{dimension, evaluate}, or the path or URL of a module',
      (x): x is string | object => typeof x === 'string' || (typeof x === 'object' && x !== null),
    ),
    intensity: Intensity,
  },
  {},
)

export async function moduleModel(url: string, intensity: number): Promise<SpatialModel> {
  const exports = await import(url).catch((error: unknown) => {
    throw new RuinwiseError(failure('file', `functional: cannot load ${url}: ${toFailure(error).message}`))
  })
  if (exports.default === undefined)
    throw new RuinwiseError(failure('input', `functional: ${url} has no default export`))
  return orThrow(customModel(exports.default, intensity, url))
}

async function build(spec: unknown): Promise<SpatialModel> {
  const { functional, intensity } = orThrow(decode(Spec)(spec))
  if (functional instanceof URL) return moduleModel(functional.href, intensity)
  if (typeof functional !== 'string') return orThrow(customModel(functional, intensity))
  return moduleModel(
    functional.startsWith('file:') ? functional : pathToFileURL(resolve(functional)).href,
    intensity,
  )
}

/** A model of your own functional of a marked Poisson process. A path is relative to the working folder. */
export const poissonModel =
  <Mark = undefined>(spec: PoissonSpec<Mark>): TaskEither<Failure, AnyModel> =>
  () =>
    build(spec).then(E.right, (error: unknown) => E.left(toFailure(error)))
