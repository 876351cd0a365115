/** `estimate` and `sensitivity` for a spatial model. */
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type Failure, orThrow } from '../../models/failure.js'
import { findIntensity, type SpatialModel } from '../../models/geometry/model.js'
import { chooseSpatial, type SpatialChoice } from '../../sensitivity/spatial/methods.js'
import type { EstimateResult } from '../api/estimate.js'
import { type MethodOptions, withDefaults } from '../api/options.js'
import {
  derivativeFields,
  type SensitivityOptions,
  type SensitivityResult,
  withElasticity,
} from '../api/sensitivity.js'
import { withRunner } from '../api/task.js'
import { answerSpatial, slopeOf, spatialMethodName, spatialProvenance } from './answer.js'
import { screen } from './check.js'

const reasonFor = (asked: string, { summary }: SpatialChoice): string =>
  `${summary}; ${asked === 'auto' ? 'the usual choice for this kind of functional' : 'asked for by name'}`

export const estimateSpatial =
  (options: MethodOptions) =>
  (model: SpatialModel): TaskEither<Failure, EstimateResult> =>
    withRunner(withDefaults(options, {}, { method: spatialMethodName() }), async (settled, runner) => {
      const choice = orThrow(chooseSpatial(settled.method, model, []))
      const { estimates, warnings } = await answerSpatial(choice, settled, runner)
      return {
        ...estimates[0],
        approximations: {},
        ...spatialProvenance(model, settled, runner, reasonFor(settled.method, choice), warnings),
      }
    })

export const sensitivitySpatial =
  (options: SensitivityOptions) =>
  (model: SpatialModel): TaskEither<Failure, SensitivityResult> =>
    withRunner(
      withDefaults(options, {}, { method: spatialMethodName(), ...derivativeFields }),
      async (settled, runner) => {
        const { wrt = [], order = 1, method, seed } = settled
        wrt.forEach((path) => orThrow(findIntensity(path)))
        const choice = orThrow(chooseSpatial(method, model, [order]))
        screen(model, seed)
        const { estimates, correlation, warnings } = await answerSpatial(choice, settled, runner)
        const [mean, slope] = estimates
        return {
          estimate: mean,
          derivatives: [withElasticity(mean, slope, slopeOf(model, order), correlation[0][1])],
          approximations: {},
          ...spatialProvenance(model, settled, runner, reasonFor(method, choice), warnings),
        }
      },
    )
