/** Runs a spatial model's estimator, and words what comes of it. */
import { type Codec, oneOf } from '../../models/codecs/combinators.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { factorial } from '../../models/numerics/combinatorics.js'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { unitOf } from '../../sensitivity/core/precision.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { jobFor, SPATIAL_METHOD_NAMES, type SpatialChoice } from '../../sensitivity/spatial/methods.js'
import { sampleWarnings } from '../../sensitivity/warnings.js'
import { type Answer, type Reporting, simulated, type Slope } from '../api/answer.js'
import type { RunOptions, WithDefaults } from '../api/options.js'
import { type Provenance, provenance } from '../api/results.js'
import type { Runner } from '../running/runner.js'

/** A method for risk models passes here, so that it is refused with the reason. */
export const spatialMethodName = (...extra: readonly string[]): Codec<string> =>
  oneOf('method', [...new Set(['auto', ...extra, ...SPATIAL_METHOD_NAMES, ...METHOD_NAMES])])

/** One phantom path's worth: the least weight, n!/λⁿ, times the size of a value that is not 0. */
function leastError({ isEvent }: SpatialModel, slope: Slope, reading: SampleEstimate): number {
  const [mean, error, paths] = [Math.abs(reading.values[0]), reading.standardErrors[0], reading.paths]
  const size = isEvent || mean === 0 ? 1 : mean + (paths * error ** 2) / Math.max(mean, error)
  return (factorial(slope.order) * unitOf(slope, size)) / paths
}

function warningsOf(
  model: SpatialModel,
  reading: SampleEstimate,
  names: readonly string[],
  slopes: readonly Slope[],
): string[] {
  const { paths, values, standardErrors, dominance } = reading
  if (values[0] === 0 && dominance[0] === 0) {
    const caution = model.isEvent
      ? 'only the upper end of the interval says anything'
      : 'the error bar is only a rough guide'
    return [`all ${paths} paths gave 0, so ${caution}`]
  }
  // At a high order, most paths give a difference of 0, or of 0 and some rounding.
  const isUnseen = (slope: Slope, i: number): boolean =>
    Math.abs(values[i + 1]) + standardErrors[i + 1] < leastError(model, slope, reading)
  return slopes.some(isUnseen)
    ? [
        'next to no path contributed to the derivative: it is 0, or else this method needs far more paths than its error bar suggests',
      ]
    : sampleWarnings({ ...reading, standardErrors: standardErrors.with(0, 0) }, names)
}

export const quantityOf = (model: SpatialModel): Reporting => ({
  name: model.quantity,
  isProbability: model.isEvent,
  errorOf: (slope, reading, sampled) => Math.max(sampled, leastError(model, slope, reading)),
  warnings: (reading, names, slopes) => warningsOf(model, reading, names, slopes),
})

export const slopeOf = ({ intensity }: SpatialModel, order: number): Slope => ({
  parameter: { path: 'intensity', value: intensity },
  order,
  scale: intensity,
})

export function answerSpatial(
  choice: SpatialChoice,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Answer> {
  const { model, orders, method } = choice
  const derivatives = orders.map((order) => slopeOf(model, order))
  return simulated(jobFor(choice, options.seed), { derivatives }, method, options, runner, quantityOf(model))
}

export const spatialProvenance = (
  model: SpatialModel,
  options: WithDefaults<RunOptions>,
  runner: Runner,
  reason: string,
  warnings: readonly string[],
): Provenance => ({
  quantity: model.quantity,
  ...provenance(options, runner, reason, [...model.warnings, ...warnings]),
})
