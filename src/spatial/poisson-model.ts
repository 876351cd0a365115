import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import type { AnyModel } from '../../models/any-model.js'
import { decoded, mapping, satisfying } from '../../models/codecs/combinators.js'
import { badInput, exception, type Failure, orThrow, toFailure } from '../../models/failure.js'
import { customModel } from '../../models/geometry/custom.js'
import type { PoissonFunctional } from '../../models/geometry/functional.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { Intensity } from '../../models/geometry/spec.js'
import { parseGeometry } from '../../models/geometry/build.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import { chooseSpatial, type SpatialEstimatorSpec } from '../../sensitivity/spatial/methods.js'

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
    throw exception('file', `functional: cannot load ${url}: ${toFailure(error).message}`)
  })
  if (exports.default === undefined) throw badInput(`functional: ${url} has no default export`)
  return orThrow(customModel(exports.default, intensity, url))
}

async function build(spec: unknown): Promise<SpatialModel> {
  const { functional, intensity } = decoded(Spec, spec)
  if (functional instanceof URL) return moduleModel(functional.href, intensity)
  if (typeof functional !== 'string') return orThrow(customModel(functional, intensity))
  const url = functional.startsWith('file:') ? functional : pathToFileURL(resolve(functional)).href
  return moduleModel(url, intensity)
}

/**
 * A model of your own functional of a marked Poisson process. A path is relative to the working folder.
 *
 * @param spec The `intensity`, and the `functional` or the path or URL of its module.
 * @returns A task of the model.
 * @example
 * const disc = { centre: [0, 0], radius: 1 }
 * const evaluate = (points) => ({ value: points.within(disc).length, stoppingSet: [disc] })
 * const count = await toPromise(poissonModel({ intensity: 2, functional: { dimension: 2, evaluate } }))
 */
export const poissonModel = <Mark = undefined>(spec: PoissonSpec<Mark>): TaskEither<Failure, AnyModel> =>
  tryCatch(() => build(spec), toFailure)

/** Builds on a worker the estimator that the caller has. */
export async function buildSpatialEstimator({
  spatial,
  method,
  orders,
}: SpatialEstimatorSpec): Promise<Estimator> {
  const model =
    'module' in spatial
      ? await moduleModel(spatial.module, spatial.intensity)
      : orThrow(parseGeometry(spatial))
  return orThrow(chooseSpatial(method, model, orders)).estimator
}
