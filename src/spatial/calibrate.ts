import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { text } from '../../models/codecs/combinators.js'
import { type Failure, orThrow } from '../../models/failure.js'
import { findIntensity, type SpatialModel } from '../../models/geometry/model.js'
import { calibrateIntensity } from '../../optimizers/intensity-calibration.js'
import {
  type CalibrateOptions,
  type CalibrateResult,
  doubts,
  isContradicted,
  ROBBINS_MONRO,
} from '../api/calibrate.js'
import { withDefaults } from '../api/options.js'
import { withRunner } from '../api/task.js'
import { spatialMethodName, spatialProvenance } from './answer.js'
import { estimateOf, onFreshPaths, searchFor } from './search.js'
import { targetFor } from './target.js'

export const calibrateSpatial =
  (options: CalibrateOptions) =>
  (model: SpatialModel): TaskEither<Failure, CalibrateResult> =>
    withRunner(
      withDefaults(
        options,
        { for: text, target: targetFor(model) },
        { method: spatialMethodName(ROBBINS_MONRO) },
      ),
      async (settled, runner) => {
        const { target } = settled
        const parameter = orThrow(findIntensity(settled.for))
        const root = await calibrateIntensity(searchFor(model, [1], settled, runner), target)
        const check = await onFreshPaths(model, root, settled, runner)
        const [achieved] = check.estimates
        const psiError = Math.abs((root.standardError * root.slope) / target)
        return {
          parameter,
          target,
          ...estimateOf(root),
          converged: estimateOf(root).converged && !isContradicted({ ...root, psiError }, achieved, target),
          iterations: root.trace.length,
          trace: root.trace.map(({ x, value, standardError, size }) => ({
            value: x,
            psi: target + value,
            standardError,
            paths: size,
          })),
          achieved,
          ...spatialProvenance(
            model,
            settled,
            runner,
            `iterates on ${model.quantity}, with its slope from the same paths`,
            [
              ...doubts({ ...root, psiError }, achieved, settled, runner),
              ...(achieved.converged ? check.warnings : []),
            ],
          ),
        }
      },
    )
