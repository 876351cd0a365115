/**
 * Russo's formula (Bordenave and Torrisi, Theorems 4 and 5). A point is pivotal for an event, with sign + or −,
 * if its presence makes the event happen, or fail. With P⁺ and P⁻ the sets of such points,
 *
 *   f′(λ) = E[|P⁺| − |P⁻|] = E[N(P⁺) − N(P⁻)]/λ.
 *
 * Both lie within the stopping set. For a functional that is no event, a point counts by the change that it makes.
 * The conditions are those of ./perturbation.ts.
 */
import { Perturbed, type Point, type PoissonFunctional } from '../../models/geometry/functional.js'
import { drawVirtual, pointsIn, virtualDensity } from './drawing.js'
import type { Differentiate, SampledPoints } from './estimator.js'

/** The volumes are measured by this many virtual points on each path. */
const PROBES = 4
const USUAL_POINTS = 8

/** The value with a point of the path, less the value without it. */
export const effectOfOwn = (
  functional: PoissonFunctional,
  { points, evaluation }: SampledPoints,
  point: Point,
): number => evaluation.value - functional.evaluate(new Perturbed(points, [], [point])).value

/** The same for a point that the path lacks. */
export const effectOfNew = (
  functional: PoissonFunctional,
  { points, evaluation }: SampledPoints,
  point: Point,
): number => functional.evaluate(new Perturbed(points, [point], [])).value - evaluation.value

export const pivotalCount: Differentiate = ({ functional, intensity }) => ({
  replays: USUAL_POINTS,
  write: (trial, row) => {
    const candidates = pointsIn(trial.points, trial.evaluation.stoppingSet)
    row[0] = candidates.reduce((sum, point) => sum + effectOfOwn(functional, trial, point), 0) / intensity
  },
})

export const pivotalVolume: Differentiate = ({ functional }) => ({
  replays: PROBES,
  write: (trial, row) => {
    const { stoppingSet } = trial.evaluation
    row[0] = 0
    for (let i = 0, point; i < PROBES && (point = drawVirtual(functional, stoppingSet, trial.random)); i++) {
      const effect = effectOfNew(functional, trial, point)
      if (effect !== 0) row[0] += effect / (PROBES * virtualDensity(stoppingSet, point))
    }
  },
})
