import { orThrow } from '../../models/failure.js'
import type { Estimator } from '../../sensitivity/estimator.js'
import { cook, type Recipe } from '../../sensitivity/job.js'

export const estimatorOf = async (recipe: Recipe): Promise<Estimator> =>
  'spatial' in recipe ? (await import('../spatial/cook.js')).cookSpatial(recipe) : orThrow(cook(recipe))
