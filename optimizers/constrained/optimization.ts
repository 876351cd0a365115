/** Solves a program: find a start, reach the target, approach the optimum, and settle. */
import * as E from 'fp-ts/lib/Either.js'
import { exception, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import { brief } from '../../models/wording.js'
import { isRuinImpossible, lossRatio } from '../../models/model.js'
import { stream } from '../../models/random/stream.js'
import type { Vector } from '../optimiser.js'
import { evaluatorFor } from '../problem.js'
import { riskProblem } from '../problems/risk.js'
import { approach, type Near } from './approach.js'
import { isAtBound, modelIn, valuesAt } from './box.js'
import {
  costGradient,
  costNear,
  gaugeError,
  gaugeSlope,
  type Program,
  quadratic,
  type Sample,
} from './program.js'
import { sampleAt } from './sampling.js'
import { bestOfStarts } from './starts.js'
import { settleAt, type Solution } from './settling.js'

const PILOT = 2048
const ROUNDS = 4
const SURE = 3
/** The quantity must be known to this share of its unit, for the conditions to be linear across their error. */
const LINEAR_RANGE = 0.03
/** As shares of the objective's tolerance: what the solution's error may cost, and the cost below which it is flat. */
const [REGRET, FLAT] = [0.1, 0.004]
/** A coordinate's relative error may be this many times `relError`, since the objective is flat to first order in it. */
const LOOSER = 2

export interface Optimum extends Solution, Pick<Near, 'reach'> {
  readonly converged: boolean
  /** The latest measurement. */
  readonly sample: Sample
  /** Worse optima, at which other starts ended. */
  readonly others?: readonly Sample[]
}

/** The variance of the cost at a solution, which lies near the sample. */
export const costVariance = ({ covariance }: Solution, sample: Sample): number =>
  quadratic(covariance, [...costGradient(sample), 0])

function shortfall({ goal, relError, box }: Program, solution: Solution, sample: Sample): number {
  const { point, covariance, curvature, multiplier } = solution
  // A cost may be near 0 by chance of its origin; then what the target adds to it is the measure.
  const tolerance =
    relError *
    (goal ? Math.max(Math.abs(costNear(goal, sample, point)), multiplier / 10) : 1 / Math.abs(sample.span))
  const regret =
    curvature.reduce((sum, row, i) => sum + row.reduce((inner, x, j) => inner + x * covariance[i][j], 0), 0) /
    2
  const ofPoint = Math.max(...box.map((_, i) => covariance[i][i] / (LOOSER * relError) ** 2))
  return Math.max(
    costVariance(solution, sample) / tolerance ** 2,
    (solution.quantityError / LINEAR_RANGE) ** 2,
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
    quantityError: 0,
    hasSettled: isStationary,
    converged: isStationary,
    sample,
  }
}

/** At a corner many multipliers will do. The least is what easing the target would save. */
function priceAtCorner({ goal, box }: Program, { sample, multiplier }: Near): number {
  if (!goal || multiplier === 0) return multiplier
  const [slope, normal] = [costGradient(sample), gaugeSlope(sample)]
  const saves = (i: number): boolean => slope[i] * (sample.point[i] - (box[i].low + box[i].high) / 2) > 0
  return Math.max(0, ...slope.map((x, i) => (saves(i) ? -x / normal[i] : 0)).filter(Number.isFinite))
}

export function infeasible(
  { box, quantity }: Program,
  target: number,
  point: Vector,
  least: number,
): RuinwiseError {
  const where = valuesAt(box, point).map((value, i) => `${box[i].path} = ${brief(value)}`)
  return exception(
    'target',
    `no point of the box meets the target ${target}: the least ${quantity.symbol} is about ${least.toPrecision(3)}, at ${where.join(', ')}`,
  )
}

// A first point where ψ has a slope, though most of the box may have no net profit, and ψ = 1 there is flat.
const GRID = 12

/** The point with the most profit, by sweeps over a grid of each coordinate. It needs no simulation. */
function mostProfitable({ box, model }: Program, from: Vector): Vector {
  const ratio = (point: Vector): number => E.match(() => Infinity, lossRatio)(modelIn(box, model, point))
  return [...box.keys(), ...box.keys()].reduce((best, i) => {
    const line = Array.from({ length: GRID + 1 }, (_, k) =>
      best.with(i, box[i].low + ((box[i].high - box[i].low) * k) / GRID),
    )
    return line.reduce((a, b) => (ratio(b) < ratio(a) ? b : a), best)
  }, from)
}

function whyNone(program: Program, point: Vector): RuinwiseError {
  const model = orThrow(modelIn(program.box, program.model, point))
  const problem = riskProblem(model, program.quantity)
  if (problem.whyCertain)
    return exception('target', `ψ is 1 throughout the box. Even at its best, ${problem.whyCertain}`)
  orThrow(evaluatorFor(program, problem))
  const why = !problem.ruinOf
    ? 'it is too close to an end of its range'
    : isRuinImpossible(model)
      ? 'ruin is impossible'
      : 'it is too close to 0 or to 1'
  return exception(
    'method',
    `${program.quantity.symbol} has no slope that can be measured at the points tried: ${why}`,
  )
}

/** The model's own point if `isEnough`; otherwise the lowest value among it, points toward the most profit, and random ones. */
async function firstSample(
  program: Program,
  paths: number,
  isEnough: (sample: Sample) => boolean,
): Promise<Sample> {
  const { box } = program
  const own = box.map(({ start }) => start)
  let best = await sampleAt(program, own, 'pilot', paths)
  if (best && isEnough(best)) return best
  const [safest, random] = [mostProfitable(program, own), stream(`${program.seed}/start`)]
  const toward = (share: number): Vector => own.map((y, i) => y + share * (safest[i] - y))
  const anywhere = (): Vector => box.map(({ low, high }) => low + random.uniform() * (high - low))
  const candidates = [...[0.1, 0.3, 0.6, 1].map(toward), ...Array.from({ length: 60 }, anywhere)]
  for (const [i, point] of candidates.entries()) {
    if (best && (isEnough(best) || i >= 8 + 2 * box.length)) break
    const sample = await sampleAt(program, point, 'pilot', paths / 4)
    if (sample && !(best && program.gauge.at(best.value) <= program.gauge.at(sample.value))) best = sample
  }
  if (!best) throw whyNone(program, safest)
  return (await sampleAt(program, best.point, 'pilot', paths)) ?? best
}

async function feasibleStart(program: Program): Promise<Sample> {
  const { goal, gauge } = program
  const margin = (sample: Sample): number =>
    goal ? (gauge.at(goal.target) - gauge.at(sample.value)) / (gaugeError(sample) || 1e-12) : -Infinity
  const isFeasible = (sample: Sample): boolean => margin(sample) > SURE
  const first = await firstSample(program, PILOT, isFeasible)
  if (!goal) return first
  if (isFeasible(first)) return first
  const { sample } = await approach(
    { ...program, goal: undefined },
    { ...first, cost: undefined },
    PILOT,
    isFeasible,
  )
  if (margin(sample) >= -SURE) return (await sampleAt(program, sample.point, 'pilot', PILOT)) ?? first
  const closer = (await sampleAt(program, sample.point, 'least', 8 * PILOT)) ?? sample
  throw infeasible(program, goal.target, sample.point, closer.value)
}

/** Among the samples, the cheapest that meets the target, or else the one of least value. */
function isBetter({ goal, gauge }: Program, sample: Sample, best: Sample): boolean {
  const meets = ({ value }: Sample): boolean => goal !== undefined && value <= goal.target
  return goal && meets(sample) && meets(best)
    ? (sample.cost?.value ?? Infinity) < (best.cost?.value ?? Infinity)
    : (gauge.at(sample.value) < gauge.at(best.value) && !meets(best)) || (meets(sample) && !meets(best))
}

/** Throws a `RuinwiseError` where the target cannot be met. A run that is stopped gives the best point so far. */
export async function optimization(
  given: Program,
  onSolution: (solution: Solution, shortfall: number) => void,
): Promise<Optimum> {
  let best: Optimum | undefined
  let latest: Sample | undefined
  let others: Sample[] = []
  const program: Program = {
    ...given,
    onSample: (sample) => {
      given.onSample((latest = sample))
      if (!best || (!best.hasSettled && isBetter(given, sample, best.sample)))
        best = fixedAt({ sample, multiplier: 0, isStationary: false })
    },
  }
  try {
    let from = await feasibleStart(program)
    for (let round = 0, paths = PILOT; round < ROUNDS; round++, paths *= 4) {
      let near = await approach(program, from, paths)
      if (round === 0) [near, others] = await bestOfStarts(program, near, paths)
      const isCorner = program.box.every((lever, i) => isAtBound(lever, near.sample.point[i]))
      if (isCorner) return { ...fixedAt({ ...near, multiplier: priceAtCorner(program, near) }), others }
      if (near.sample.paths === 0 || (near.multiplier === 0 && near.isStationary && !near.sample.cost?.paths))
        return { ...fixedAt(near), others }
      // A batch must hold enough ruins for its own error bar to mean something.
      const batch = Math.max(paths, Math.ceil((paths * near.sample.covariance[0][0]) / 0.1 ** 2))
      const needs = (solution: Solution): number => shortfall(program, solution, latest ?? near.sample)
      const keep = (solution: Solution): void => {
        best = { ...solution, converged: false, sample: latest ?? near.sample }
        onSolution(solution, needs(solution))
      }
      if (await settleAt(program, near, { paths: batch, round, shortfall: needs, onSolution: keep }))
        return { ...(best as Optimum), converged: true, others }
      from = (await sampleAt(program, latest?.point ?? near.sample.point, 'pilot', 4 * paths)) ?? near.sample
    }
  } catch (error) {
    if (!best || toFailure(error).kind !== 'stopped') throw error
  }
  return { ...(best as Optimum), others }
}
