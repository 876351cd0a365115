import { orThrow } from '../../models/failure.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import { buildEstimator, type EstimatorSpec } from '../../sensitivity/job.js'

export const estimatorOf = async (estimatorSpec: EstimatorSpec): Promise<Estimator> =>
  'spatial' in estimatorSpec
    ? (await import('../spatial/poisson-model.js')).buildSpatialEstimator(estimatorSpec)
    : orThrow(buildEstimator(estimatorSpec))
