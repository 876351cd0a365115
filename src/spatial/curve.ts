import { asSpatial } from '../../models/any-model.js'
import { listOf } from '../../models/codecs/combinators.js'
import { orThrow } from '../../models/failure.js'
import { atIntensity, type SpatialModel } from '../../models/geometry/model.js'
import { Intensity } from '../../models/geometry/spec.js'
import { brief } from '../../models/wording.js'
import { clamp, normalInterval } from '../../sensitivity/core/precision.js'
import { MOST_ORDER } from '../../sensitivity/core/question.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { seriesAt } from '../../sensitivity/spatial/series.js'
import { runTo, stopWarning, withUnseen } from '../api/answer.js'
import { wholeNumber } from '../api/numbers.js'
import type { MethodOptions } from '../api/options.js'
import { withProblem } from '../api/problem.js'
import type { ProfilePoint, ProfileResult } from '../api/profiles.js'
import { provenance } from '../api/results.js'
import { optionsFirst } from '../api/guards.js'

export interface IntensityCurveOptions extends MethodOptions {
  readonly intensities: readonly number[]
  /** The last term of the series. Default 5. Each further one doubles the cost of a path. */
  readonly order?: number | undefined
}

export interface IntensityCurveResult extends ProfileResult {
  /** An interval also allows for the terms that were left out. Where `reliable` is false, it may miss by any amount. */
  readonly points: readonly (ProfilePoint & { readonly reliable: boolean })[]
}

const fields = {
  required: { intensities: listOf(Intensity, 200) },
  optional: { order: wholeNumber(2, MOST_ORDER) },
}

function pointsOf(
  model: SpatialModel,
  grid: readonly number[],
  reading: SampleEstimate,
  confidence: number,
): IntensityCurveResult['points'] {
  const { intensity, critical, isEvent } = model
  const radius = Math.min(1, critical / intensity - 1)
  const bounded = isEvent ? clamp : (x: number): number => x
  const points = grid.map((at) => {
    const { value, standardError, remainder, isReliable } = seriesAt(reading, intensity, at, radius)
    const [low, high] = normalInterval(value, standardError, confidence)
    const interval = [bounded(low - remainder), bounded(high + remainder)] as const
    return { at, value: bounded(value), standardError, interval, reliable: isReliable }
  })
  // A point beyond one that is lost passes only by luck.
  const lost = points.filter(({ reliable }) => !reliable)
  return points.map((point) => ({
    ...point,
    reliable: !lost.some(({ at }) => (at - intensity) * (point.at - at) >= 0),
  }))
}

function unreliable({ intensity }: SpatialModel, points: IntensityCurveResult['points']): string[] {
  const lost = points.filter(({ reliable }) => !reliable).map(({ at }) => at)
  const [below, above] = [lost.filter((at) => at < intensity), lost.filter((at) => at >= intensity)]
  const ranges = [
    ...(below.length > 0 ? [`from ${brief(Math.max(...below))} down`] : []),
    ...(above.length > 0 ? [`from ${brief(Math.min(...above))} up`] : []),
  ]
  if (lost.length === 0) return []
  return [
    `the series around intensity ${brief(intensity)} is not reliable ${ranges.join(', or ')}: run again at an intensity nearer to those points`,
  ]
}

/**
 * The functional's mean at each of several intensities, from one run at the model's own. `relError` applies there.
 *
 * @param options The `intensities`, the `order` of the Taylor series (default 5), the `method`, and the options of a run.
 * @returns A function from a spatial model to a task of `points`, each with its error and whether it is `reliable`.
 * @example
 * const { points } = await toPromise(intensityCurve({ intensities: [30, 50], paths: 500 })(spatial))
 */
export const intensityCurve = optionsFirst('intensityCurve', (options: IntensityCurveOptions) =>
  withProblem(
    options,
    () => fields,
    async (problem, settled, given): Promise<IntensityCurveResult> => {
      const model = orThrow(asSpatial('intensityCurve', given))
      const { order = 5, relError, seed } = settled
      orThrow(atIntensity(Math.max(...settled.intensities), 'intensities')(model))
      const derivatives = Array.from({ length: order }, (_, n) =>
        orThrow(problem.derivative('intensity', n + 1)),
      )
      const name = settled.method === 'auto' ? 'phantom-rpa-distinct' : settled.method
      const { method, plan, estimatorSpec } = orThrow(problem.evaluator(name, { derivatives, relError }))
      if (plan.kind === 'solved') throw new Error('every spatial method simulates')
      const tolerance = ({ values }: SampleEstimate): number[] =>
        values.map((value, n) => (n === 0 ? relError * Math.abs(value) : Infinity))
      const { reading, isComplete } = await runTo({ ...plan, seed, estimatorSpec }, tolerance, settled)
      const corrected = withUnseen(reading, derivatives, problem.quantity)
      const points = pointsOf(model, settled.intensities, corrected, settled.confidence)
      const reason = `all points come from one simulation, by the Taylor series to order ${order} at most; ${method.name} ${method.summary}`
      const warnings = [
        ...model.warnings,
        ...(isComplete ? [] : [stopWarning(settled)]),
        ...problem.quantity.warnings(reading, [model.quantity], []),
        ...unreliable(model, points),
      ]
      const run = { paths: reading.paths, converged: isComplete }
      return { points, ...run, ...provenance(settled, reason, warnings, problem) }
    },
  ),
)
