import { orThrow } from '../../models/failure.js'
import { parseGeometry } from '../../models/geometry/build.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import { chooseSpatial, type SpatialEstimatorSpec } from '../../sensitivity/spatial/methods.js'
import { moduleModel } from './poisson-model.js'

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
