/** Derivatives of a solved quantity, by differences of fourth order. Those of second order, and the values' own bounds, bound their error. */
import { lastStretchOf } from '../../../models/book.js'
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { moved } from '../../../models/parameters.js'
import { leastReach, reachOf } from '../../../models/tangent.js'
import { type Bounded, combination, exactly, halfWidth, type Plan } from '../../core/method.js'
import { tolerances } from '../../core/precision.js'
import type { Derivative, Question } from '../../core/question.js'

/** Each offset, with its weight at the fourth order and at the second. */
const CENTRAL = [
  [-2, 1 / 12, 0],
  [-1, -2 / 3, -1 / 2],
  [1, 2 / 3, 1 / 2],
  [2, -1 / 12, 0],
]
const ONE_SIDED = [
  [0, -25 / 12, -3 / 2],
  [1, 4, 2],
  [2, -3, -1 / 2],
  [3, 4 / 3, 0],
  [4, -1 / 4, 0],
]

/** The first step, as a share of the parameter's reach. */
const FIRST_STEP = 0.01
const MOST_TRIES = 6
/** The values are solved to this share of the error that is asked of the derivative. */
const SHARPER = 2e-3

function solvedSlope(
  solve: (model: Model, relError: number) => Bounded,
  model: Model,
  centre: Bounded,
  derivative: Derivative,
  relError: number,
): Bounded {
  const { parameter } = derivative
  const { path, value, low, high, part } = parameter
  let step = FIRST_STEP * Math.max(reachOf(model, parameter), leastReach(model, parameter))
  if (part === 'horizon') step = Math.min(step, lastStretchOf(model) / ONE_SIDED.length)
  let best: Bounded = { value: 0, low: -Number.MAX_VALUE, high: Number.MAX_VALUE }
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    // A new year brings a new factor, so the slope by the horizon is that from below.
    const side = part === 'horizon' || value + 2 * step >= high ? -1 : value - 2 * step <= low ? 1 : 0
    const [stencil, signed] = side === 0 ? [CENTRAL, step] : [ONE_SIDED, side * step]
    const values = stencil.map(([offset]) =>
      solve(moved(model, path, value + offset * signed), SHARPER * relError),
    )
    const [fourth, second] = [1, 2].map((column) =>
      combination(
        stencil.map((row) => row[column] / signed),
        values,
      ),
    )
    const truncation = Math.abs(fourth.value - second.value)
    const found = combination([1, truncation], [fourth, { ...exactly(0), low: -1, high: 1 }])
    if (halfWidth(found) < halfWidth(best)) best = found
    const [, tolerance] = tolerances({ values: [centre.value, found.value] }, [derivative], relError)
    if (halfWidth(found) <= tolerance || truncation < halfWidth(fourth)) break
    step *= Math.min(0.5, Math.max(1 / 64, 0.6 * Math.sqrt(tolerance / truncation) || 0))
  }
  return best
}

export type Slope = (
  model: Model,
  derivative: Derivative,
  tolerance: (slope: number) => number,
) => Bounded | undefined

/** The plan of a solver of values alone. `own` is the relative error of the value itself, and `slope` a better way to some derivatives. */
export const byDifferences = (
  model: Model,
  { derivatives, relError }: Question,
  solve: (model: Model, relError: number) => Bounded,
  own = relError,
  slope?: Slope,
): Plan => ({
  kind: 'solved',
  solve: lazy(() => {
    const centre = solve(model, own)
    return [
      centre,
      ...derivatives.map(
        (derivative) =>
          slope?.(
            model,
            derivative,
            (found) => tolerances({ values: [centre.value, found] }, [derivative], relError)[1],
          ) ?? solvedSlope(solve, model, centre, derivative, relError),
      ),
    ]
  }),
})
