/**
 * Stochastic gradient descent on C(λ) = weight × f(λ) + cost(λ), as Bordenave and Torrisi propose in section 3.
 *
 * It is Robbins-Monro on Ĉ′, which is unbiased because C is linear in f. Ĉ″ comes from the same paths, and sets the
 * length of a step and the error bar. The descent starts from the best point of a coarse grid, and ends in a
 * local minimum or at an end of the range.
 */
import { orThrow } from '../models/failure.js'
import { FEWEST_PATHS } from '../sensitivity/core/precision.js'
import { coordinateFor } from './coordinate.js'
import { type Budget, iterate, LONGEST_STEP } from './iteration.js'
import { type Evaluator, evaluatorFor, goOnUntil, measure, type Measuring, type Variable } from './problem.js'
import { newtonScaling } from './newton.js'
import { chain, reshaping } from './optimiser.js'
import type { Iterate, Root } from './robbins-monro.js'

export interface Objective {
  /** λ, which is above 0. */
  readonly variable: Variable
  readonly weight: number
  /** It is smooth, and is asked only within the range. */
  readonly cost: (intensity: number) => number
  readonly between: readonly [low: number, high: number]
}

export interface Minimum extends Root {
  /** The objective still falls at the end of the range, and the value is that end. */
  readonly isAtEnd: boolean
}

const GRID = 9
const DIFFERENCE_STEP = 1e-4
/** A gradient this many standard errors from 0 has a sure sign. */
const SURE = 5

/** Where C is concave Newton's step climbs, and where C″ reads as 0 it stalls. This one descends in any case. */
const downhill = reshaping(({ delta, observation }) =>
  delta.map((x, i) => -Math.sign(observation.value[i]) * (Math.abs(x) || LONGEST_STEP)),
)

/** The first two derivatives of the parabola through three nearby points. */
function slopesOf({ cost, between: [low, high] }: Objective, x: number): readonly [number, number] {
  const step = Math.min(DIFFERENCE_STEP * x, (high - low) / 4)
  const middle = Math.min(high - 2 * step, Math.max(low + 2 * step, x))
  const [left, centre, right] = [cost(middle - step), cost(middle), cost(middle + step)]
  const curvature = (left - 2 * centre + right) / step ** 2
  return [(right - left) / (2 * step) + curvature * (x - middle), curvature]
}

/** The values in the trace are Ĉ′. */
export async function descend(measuring: Measuring, objective: Objective, budget: Budget): Promise<Minimum> {
  const { variable, weight, cost, between } = objective
  const coordinate = coordinateFor({ low: 0, high: Infinity })
  const [low, high] = between.map(coordinate.toLine)
  const inRange = (intensity: number): number => Math.min(between[1], Math.max(between[0], intensity))
  const evaluatorAt = (at: number, orders: readonly number[]): Evaluator => {
    const problem = orThrow(variable.at(inRange(at)))
    const derivatives = orders.map((order) => orThrow(problem.derivative(variable.path, order)))
    return orThrow(evaluatorFor(measuring, problem, derivatives))
  }
  // A method that has no second derivative is refused before any path is drawn.
  evaluatorAt(between[0], [1, 2])

  let best = { y: low, value: Infinity }
  for (let i = 0; i < GRID; i++) {
    const y = low + ((high - low) * i) / (GRID - 1)
    const intensity = inRange(coordinate.fromLine(y))
    const value =
      weight * (await measure(measuring, evaluatorAt(intensity, []), 'pilot')).values[0] + cost(intensity)
    goOnUntil(measuring, `the ${variable.path} was located`)
    if (value < best.value) best = { y, value }
  }

  let end: number | undefined
  const pushesOut = ({ x, value, standardError }: Iterate): boolean =>
    Math.abs(x - (value > 0 ? low : high)) < 1e-12 && Math.abs(value) > SURE * standardError
  const root = await iterate(measuring, budget, {
    coordinate,
    start: best.y,
    low,
    high,
    scaling: chain(newtonScaling, downhill),
    tolerance: (value) => measuring.relError * value,
    firstBatch: 4 * FEWEST_PATHS,
    linearRange: Infinity,
    goOn: ({ trace }) => {
      const last = trace[trace.length - 1]
      if (pushesOut(last)) end = between[last.value > 0 ? 0 : 1]
      return end === undefined
    },
    signal: async (intensity, iteration, size) => {
      const evaluator = evaluatorAt(intensity, [1, 2])
      const { values, standardErrors, paths } = await measure(measuring, evaluator, `step${iteration}`, size)
      const [gradient, curvature] = slopesOf(objective, intensity)
      return {
        value: weight * values[1] + gradient,
        // With no path that contributed, f′ is small, but not known to be 0.
        standardError:
          Math.abs(weight) * (standardErrors[1] || (Math.abs(values[0]) || 1) / (intensity * paths)),
        slope: weight * values[2] + curvature,
        slopeError: Math.abs(weight) * standardErrors[2],
        size: paths,
      }
    },
  })
  if (end !== undefined)
    return {
      ...root,
      value: end,
      standardError: 0,
      interval: [end, end],
      hasSettled: true,
      converged: true,
      isAtEnd: true,
    }
  const isMinimum = root.slope > 0
  return {
    ...root,
    value: inRange(root.value),
    interval: [inRange(root.interval[0]), inRange(root.interval[1])],
    hasSettled: root.hasSettled && isMinimum,
    converged: root.converged && (isMinimum || budget.paths !== undefined),
    isAtEnd: false,
  }
}
