import type { Evaluation, Points } from '../../models/geometry/functional.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { poissonProcess } from '../../models/geometry/process.js'
import type { Random } from '../../models/random/stream.js'
import { columns, type Estimator } from '../core/estimator.js'

/** One path, and what the functional found on it. */
export interface SampledPoints {
  readonly points: Points
  readonly evaluation: Evaluation
  readonly random: Random
}

/** Turns a path into estimates of derivatives of f by the intensity. */
export interface Differentiator {
  /** About how many more evaluations it costs. */
  readonly replays: number
  /** Writes the derivative of each order that was asked for. `baseline` is a guess at f that is independent of the path. */
  write(trial: SampledPoints, row: Float64Array, baseline: number): void
}

export type Differentiate = (model: SpatialModel, orders: readonly number[]) => Differentiator

/** The outputs are f, the mean of the functional, and then its derivatives of the given orders. */
export function spatialEstimator(
  model: SpatialModel,
  orders: readonly number[],
  differentiate: Differentiate,
): Estimator {
  const { functional, intensity, isEvent } = model
  const start = poissonProcess(functional, intensity)
  const differentiator = orders.length > 0 ? differentiate(model, orders) : undefined
  const row = new Float64Array(orders.length)
  return {
    outputs: 1 + orders.length,
    controls: 0,
    work: model.work(intensity) * (1 + (differentiator?.replays ?? 0)),
    // For a functional with no bound, this only keeps a run of zeros from passing as 0 ± 0.
    ceiling: 1,
    isBinomial: isEvent,
    sample: (random, paths) => {
      const out = columns(1 + row.length, paths)
      for (let i = 0, mean = 0; i < paths; i++) {
        const points = start(random)
        const evaluation = functional.evaluate(points)
        out[0][i] = evaluation.value
        differentiator?.write({ points, evaluation, random }, row, mean)
        mean += (evaluation.value - mean) / (i + 1)
        for (let k = 0; k < row.length; k++) out[k + 1][i] = row[k]
      }
      return out
    },
  }
}
