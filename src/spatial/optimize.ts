import { asSpatial } from '../../models/any-model.js'
import { checked, listOf, real, satisfying } from '../../models/codecs/combinators.js'
import { badInput, orThrow } from '../../models/failure.js'
import { atIntensity } from '../../models/geometry/model.js'
import { Intensity } from '../../models/geometry/spec.js'
import { brief, quote } from '../../models/wording.js'
import { descend } from '../../optimizers/descent.js'
import { FEWEST_PATHS } from '../../sensitivity/core/precision.js'
import type { MethodOptions } from '../api/options.js'
import { withProblem } from '../api/problem.js'
import { type Estimate, type Provenance, provenance } from '../api/results.js'
import { budgetFor, measuringFor, onFreshPaths, ROBBINS_MONRO, searchWarnings } from '../api/searching.js'
import { optionsFirst } from '../api/guards.js'

type Cost = (intensity: number) => number

export interface OptimizeIntensityOptions extends MethodOptions {
  /** The range of intensities to search. */
  readonly between: readonly [low: number, high: number]
  /** The cost of one unit of the functional's mean; below 0 for a benefit. Default 1. */
  readonly weight?: number | undefined
  /** The cost of the intensity itself, a smooth function. Default none. */
  readonly cost?: Cost | undefined
}

export interface OptimizeIntensityResult extends Estimate, Provenance {
  /** The functional's mean, and weight × that + cost, at the solution and on fresh paths. */
  readonly achieved: Estimate
  readonly objective: Estimate
  /** For each iteration: the intensity, and the objective's gradient there with its standard error. */
  readonly trace: readonly {
    readonly value: number
    readonly gradient: number
    readonly standardError: number
    readonly paths: number
  }[]
}

const between = checked(listOf(Intensity, 2), ([low, high]) =>
  low < high ? undefined : ['', 'expected [low, high], with low below high'],
)
const fields = {
  required: { between },
  optional: { weight: real, cost: satisfying('a function', (x): x is Cost => typeof x === 'function') },
}

const finite =
  (cost: Cost): Cost =>
  (intensity) => {
    const value = cost(intensity)
    if (Number.isFinite(value)) return value
    throw badInput(`cost: expected a finite number at ${brief(intensity)}, found ${quote(value)}`)
  }

function linear(mean: Estimate, factor: number, shift: number): Estimate {
  const [a, b] = mean.interval.map((end) => factor * end + shift)
  return {
    ...mean,
    value: factor * mean.value + shift,
    standardError: Math.abs(factor) * mean.standardError,
    interval: [Math.min(a, b), Math.max(a, b)],
  }
}

/**
 * The intensity that minimises weight × the functional's mean + cost(intensity), by stochastic gradient descent.
 *
 * @param options The range (`between`), the `weight` (default 1), the `cost`, the `method`, and the options of a run.
 * @returns A function from a spatial model to a task of the intensity with its error, and the `objective` there.
 * @example
 * const options = { between: [10, 100], weight: -100, cost: (intensity) => intensity, relError: 0.05 }
 * const { value } = await toPromise(optimizeIntensity(options)(spatial))
 */
export const optimizeIntensity = optionsFirst('optimizeIntensity', (options: OptimizeIntensityOptions) =>
  withProblem(
    options,
    () => fields,
    async (problem, settled, given): Promise<OptimizeIntensityResult> => {
      const model = orThrow(asSpatial('optimizeIntensity', given))
      orThrow(atIntensity(settled.between[1], 'between')(model))
      const { weight = 1 } = settled
      const cost = finite(settled.cost ?? (() => 0))
      const measuring = measuringFor(settled)
      const variable = orThrow(problem.variable('intensity'))
      const objective = { variable, weight, cost, between: settled.between }
      const root = await descend(measuring, objective, budgetFor(settled))
      const paths = settled.paths && Math.max(FEWEST_PATHS, Math.ceil(root.samples / 2))
      const check = await onFreshPaths(measuring, orThrow(variable.at(root.value)), paths, settled)
      const warnings = [
        ...searchWarnings(root, check, problem, settled),
        ...(root.isAtEnd
          ? ['the objective still falls at this end of the range, so a wider range would do better']
          : []),
      ]
      const { value, standardError, interval, samples, converged } = root
      const [achieved] = check.estimates
      return {
        value,
        standardError,
        interval,
        method: ROBBINS_MONRO,
        paths: samples,
        converged,
        achieved,
        objective: linear(achieved, weight, cost(root.value)),
        trace: root.trace.map(({ x, value, standardError, size }) => ({
          value: x,
          gradient: value,
          standardError,
          paths: size,
        })),
        ...provenance(settled, 'descends along estimates of the gradient', warnings, problem),
      }
    },
  ),
)
