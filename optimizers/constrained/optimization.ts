/** Least ψ, or least cost with ψ at most a target, over a box: find a start, reach the target, approach the optimum, and settle. */
import { failure, RuinwiseError, toFailure } from '../../models/failure.js'
import { brief } from '../../models/wording.js'
import type { Vector } from '../optimiser.js'
import { approach, type Near } from './approach.js'
import { isAtBound, valuesAt } from './box.js'
import { costSlopes } from './curvature.js'
import { gauge, gaugeError, gaugeSlope, type Problem, quadratic, type Sample } from './problem.js'
import { sampleAt } from './sampling.js'
import { settleAt, type Solution } from './settling.js'
import { firstSample } from './start.js'

const PILOT = 2048
const ROUNDS = 4
const SURE = 3
/** ψ must be known to this share, for the conditions to be linear across their error. */
const LINEAR_RANGE = 0.03
/** As shares of the objective's tolerance: what the solution's error may cost, and the cost below which it is flat. */
const [REGRET, FLAT] = [0.1, 0.002]
/** A coordinate's relative error may be this many times `relError`, since the objective is flat to first order in it. */
const LOOSER = 2

export interface Optimum extends Solution, Pick<Near, 'reach'> {
  readonly converged: boolean
  /** The latest measurement. */
  readonly sample: Sample
}

/** The variance of the cost at a solution. */
export function costVariance({ goal, box }: Problem, { point, covariance }: Solution): number {
  return goal ? quadratic(covariance, [...costSlopes(goal.cost, box, point)[0], 0]) : 0
}

function shortfall(problem: Problem, solution: Solution, psi: number): number {
  const { goal, relError, box } = problem
  const { point, covariance, curvature, multiplier } = solution
  // A cost may be near 0 by chance of its origin; then what the target adds to it is the measure.
  const tolerance =
    relError * (goal ? Math.max(Math.abs(goal.cost(point)), multiplier / 10) : 1 / -Math.log(psi))
  const regret =
    curvature.reduce((sum, row, i) => sum + row.reduce((inner, x, j) => inner + x * covariance[i][j], 0), 0) /
    2
  const ofPoint = Math.max(...box.map((_, i) => covariance[i][i] / (LOOSER * relError) ** 2))
  return Math.max(
    costVariance(problem, solution) / tolerance ** 2,
    (solution.psiError / LINEAR_RANGE) ** 2,
    regret / (REGRET * tolerance),
    Math.min(ofPoint, regret / (FLAT * tolerance)),
  )
}

/** A point that no noise decides: a formula's optimum, a corner, or one that the target leaves alone. */
function fixedAt({ sample, multiplier, isStationary, reach }: Near): Optimum {
  const zeros = (size: number): Vector[] => Array.from({ length: size }, () => Array<number>(size).fill(0))
  const size = sample.point.length
  return {
    point: sample.point,
    covariance: zeros(size + 1),
    curvature: zeros(size),
    multiplier,
    reach,
    psiError: 0,
    hasSettled: isStationary,
    converged: isStationary,
    sample,
  }
}

/** At a corner many multipliers will do. The least is what easing the target would save. */
function priceAtCorner({ goal, box }: Problem, { sample, multiplier }: Near): number {
  if (!goal || multiplier === 0) return multiplier
  const [slope, normal] = [costSlopes(goal.cost, box, sample.point)[0], gaugeSlope(sample)]
  const saves = (i: number): boolean => slope[i] * (sample.point[i] - (box[i].low + box[i].high) / 2) > 0
  return Math.max(0, ...slope.map((x, i) => (saves(i) ? -x / normal[i] : 0)).filter(Number.isFinite))
}

export function infeasible({ box }: Problem, target: number, point: Vector, psi: number): RuinwiseError {
  const where = valuesAt(box, point).map((value, i) => `${box[i].path} = ${brief(value)}`)
  return new RuinwiseError(
    failure(
      'target',
      `no point of the box meets the target ${target}: the least ψ is about ${psi.toPrecision(3)}, at ${where.join(', ')}`,
    ),
  )
}

async function feasibleStart(problem: Problem): Promise<Sample> {
  const { goal } = problem
  const margin = (sample: Sample): number =>
    goal ? (gauge(goal.target) - gauge(sample.psi)) / (gaugeError(sample) || 1e-12) : -Infinity
  const isFeasible = (sample: Sample): boolean => margin(sample) > SURE
  const first = await firstSample(problem, PILOT, isFeasible)
  if (!goal) return first
  const { sample } = await approach({ ...problem, goal: undefined }, first, PILOT, isFeasible)
  if (margin(sample) >= -SURE) return sample
  const closer = (await sampleAt(problem, sample.point, 'least', 8 * PILOT)) ?? sample
  throw infeasible(problem, goal.target, sample.point, closer.psi)
}

/** Among the samples, the cheapest that meets the target, or else the one of least ψ. */
function isBetter({ goal }: Problem, sample: Sample, best: Sample): boolean {
  const meets = ({ psi }: Sample): boolean => goal !== undefined && psi <= goal.target
  return goal && meets(sample) && meets(best)
    ? goal.cost(sample.point) < goal.cost(best.point)
    : (sample.psi < best.psi && !meets(best)) || (meets(sample) && !meets(best))
}

/** Throws a `RuinwiseError` where the target cannot be met. A run that is stopped gives the best point so far. */
export async function optimization(
  given: Problem,
  onSolution: (solution: Solution, shortfall: number) => void,
): Promise<Optimum> {
  let best: Optimum | undefined
  let latest: Sample | undefined
  const problem: Problem = {
    ...given,
    onSample: (sample) => {
      given.onSample((latest = sample))
      if (!best || (!best.hasSettled && isBetter(given, sample, best.sample)))
        best = fixedAt({ sample, multiplier: 0, isStationary: false })
    },
  }
  try {
    let from = await feasibleStart(problem)
    for (let round = 0, paths = PILOT; round < ROUNDS; round++, paths *= 4) {
      const near = await approach(problem, from, paths)
      const isCorner = problem.box.every((lever, i) => isAtBound(lever, near.sample.point[i]))
      if (isCorner) return fixedAt({ ...near, multiplier: priceAtCorner(problem, near) })
      if (near.sample.paths === 0 || (near.multiplier === 0 && near.isStationary)) return fixedAt(near)
      // A batch must hold enough ruins for its own error bar to mean something.
      const batch = Math.max(paths, Math.ceil((paths * near.sample.covariance[0][0]) / 0.1 ** 2))
      const needs = (solution: Solution): number => shortfall(problem, solution, near.sample.psi)
      const keep = (solution: Solution): void => {
        best = { ...solution, converged: false, sample: latest ?? near.sample }
        onSolution(solution, needs(solution))
      }
      if (await settleAt(problem, near, { paths: batch, round, shortfall: needs, onSolution: keep }))
        return { ...(best as Optimum), converged: true }
      from = (await sampleAt(problem, latest?.point ?? near.sample.point, 'pilot', 4 * paths)) ?? near.sample
    }
  } catch (error) {
    if (!best || toFailure(error).kind !== 'stopped') throw error
  }
  return best as Optimum
}
