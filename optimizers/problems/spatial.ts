/** The mean of a spatial functional, as a problem whose one parameter is the intensity. */
import * as E from 'fp-ts/lib/Either.js'
import { badInput } from '../../models/failure.js'
import { stream } from '../../models/random/stream.js'
import { lazy } from '../../models/lazy.js'
import { atIntensity, findIntensity, type SpatialModel } from '../../models/geometry/model.js'
import { INTENSITIES } from '../../models/geometry/spec.js'
import { factorial } from '../../models/numerics/combinatorics.js'
import { unitOf } from '../../sensitivity/core/precision.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import {
  chooseSpatial,
  jobFor,
  SPATIAL_METHOD_NAMES,
  type SpatialChoice,
} from '../../sensitivity/spatial/methods.js'
import { stoppingSetTrial } from '../../sensitivity/spatial/stopping-check.js'
import { sampleWarnings } from '../../sensitivity/warnings.js'
import type { Estimand, Problem, Slope, Variable } from '../problem.js'

/** A search does not go where a path takes more steps than this. */
const COSTLIEST = 2 ** 17
/** A derivative rests on the stopping set, so a user's is first tried on this many paths. */
const SCREENING = 100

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

export const meanOf = (model: SpatialModel): Estimand => ({
  symbol: model.quantity,
  title: model.quantity,
  range: [model.isEvent || model.spec ? 0 : -Infinity, model.isEvent ? 1 : Infinity],
  isTwoSided: model.isEvent,
  errorOf: (slope, reading, sampled) => Math.max(sampled, leastError(model, slope, reading)),
  warnings: (reading, names, slopes) => warningsOf(model, reading, names, slopes),
})

function problemOf(model: SpatialModel, screen: () => void): Problem {
  const { intensity, critical, warnings } = model
  const parameter = { path: 'intensity', value: intensity, low: 0, high: critical }
  const variable: Variable = {
    ...parameter,
    start: intensity,
    searched: {
      includes: (value) =>
        value >= INTENSITIES.least &&
        value < critical &&
        model.work(value) <= Math.max(COSTLIEST, 2 * model.work(intensity)),
      words: critical < Infinity ? 'that can be simulated below the percolation threshold ' : '',
    },
    warnings: [],
    at: (value) => E.map((there: SpatialModel) => problemOf(there, screen))(atIntensity(value)(model)),
  }
  return {
    quantity: meanOf(model),
    // A method for risk models is a valid name, so that it is refused with the reason.
    methodNames: [...new Set([...SPATIAL_METHOD_NAMES, ...METHOD_NAMES])],
    paths: () => [parameter.path],
    warnings,
    variable: (path) => E.as(findIntensity(path), variable),
    derivative: (path, order) => E.as(findIntensity(path), { parameter, order, scale: intensity }),
    evaluator: (name, query) => {
      const orders = query.derivatives.map(({ order }) => order)
      return E.map((choice: SpatialChoice) => {
        if (orders.length > 0) screen()
        return {
          query,
          method: { name: choice.method, summary: choice.summary },
          plan: { kind: 'simulated' as const, estimator: choice.estimator },
          estimatorSpec: jobFor(choice, '').estimatorSpec,
          reason: `${choice.summary}; ${name === 'auto' ? 'the usual choice for this kind of functional' : 'asked for by name'}`,
          warnings: () => [...warnings],
        }
      })(chooseSpatial(name, model, orders))
    },
  }
}

/** Throws where redrawing the points outside the declared stopping set changes anything. */
export function tryStoppingSet(model: SpatialModel, paths: number, seed: string): SpatialModel {
  const [trial, random] = [stoppingSetTrial(model), stream(`${seed}/stopping set`)]
  for (let i = 0; i < paths; i++) {
    const fault = trial(random)
    if (fault) throw badInput(`${fault} (path ${i + 1} of the check)`)
  }
  return model
}

export const spatialProblem = (model: SpatialModel): Problem =>
  problemOf(
    model,
    lazy(() => model.spec ?? tryStoppingSet(model, SCREENING, 'screening')),
  )
