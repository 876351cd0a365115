/** Runs a spatial model's estimator, and words what comes of it. */
import { type Codec, oneOf } from '../../models/codecs/combinators.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { factorial } from '../../models/numerics/combinatorics.js'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { unitOf } from '../../sensitivity/precision.js'
import { jobFor, SPATIAL_METHOD_NAMES, type SpatialChoice } from '../../sensitivity/spatial/methods.js'
import { readingWarnings } from '../../sensitivity/warnings.js'
import { type Answer, type Quantity, simulated, type Slope } from '../api/answer.js'
import type { RunOptions, Settled } from '../api/options.js'
import { type Provenance, provenance } from '../api/results.js'
import type { Runner } from '../running/runner.js'

/** A method for risk models passes here, so that it is refused with the reason. */
export const spatialMethodName = (...extra: readonly string[]): Codec<string> =>
  oneOf('method', [...new Set(['auto', ...extra, ...SPATIAL_METHOD_NAMES, ...METHOD_NAMES])])

export const quantityOf = ({ quantity, isEvent }: SpatialModel): Quantity => ({
  name: quantity,
  isProbability: isEvent,
  // One phantom path's worth: the least weight, n!/λⁿ, times the size of a value that is not 0.
  unseen: (slope, { values: [mean], standardErrors: [error], paths }) => {
    const size =
      isEvent || mean === 0 ? 1 : Math.abs(mean) + (paths * error ** 2) / Math.max(Math.abs(mean), error)
    return (factorial(slope.order) * unitOf(slope, size)) / paths
  },
  warnings: (reading, names) =>
    reading.values[0] === 0 && reading.dominance[0] === 0
      ? [
          `all ${reading.paths} paths gave 0, so ${isEvent ? 'only the upper end of the interval says anything' : 'the error bar is only a rough guide'}`,
        ]
      : readingWarnings({ ...reading, standardErrors: reading.standardErrors.with(0, 0) }, names),
})

export const slopeOf = ({ intensity }: SpatialModel, order: number): Slope => ({
  parameter: { path: 'intensity', value: intensity },
  order,
  scale: intensity,
})

export function answerSpatial(
  choice: SpatialChoice,
  options: Settled<RunOptions>,
  runner: Runner,
): Promise<Answer> {
  const { model, orders, method } = choice
  const derivatives = orders.map((order) => slopeOf(model, order))
  return simulated(jobFor(choice, options.seed), { derivatives }, method, options, runner, quantityOf(model))
}

export const spatialProvenance = (
  model: SpatialModel,
  options: Settled<RunOptions>,
  runner: Runner,
  reason: string,
  warnings: readonly string[],
): Provenance => ({
  quantity: model.quantity,
  ...provenance(options, runner, reason, [...model.warnings, ...warnings]),
})
