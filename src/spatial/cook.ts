import { orThrow } from '../../models/failure.js'
import { parseGeometry } from '../../models/geometry/build.js'
import type { Estimator } from '../../sensitivity/estimator.js'
import { chooseSpatial, type SpatialRecipe } from '../../sensitivity/spatial/methods.js'
import { moduleModel } from './poisson-model.js'

/** Builds on a worker the estimator that the caller has. */
export async function cookSpatial({ spatial, method, orders }: SpatialRecipe): Promise<Estimator> {
  const model =
    'module' in spatial
      ? await moduleModel(spatial.module, spatial.intensity)
      : orThrow(parseGeometry(spatial))
  return orThrow(chooseSpatial(method, model, orders)).estimator
}
