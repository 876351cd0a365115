/** Gets near the optimum by sequential quadratic programming in a trust region, on small runs that share their random numbers. */
import { Matrix, pseudoInverse } from 'ml-matrix'
import { rootBetween } from '../../models/numerics/roots.js'
import type { Vector } from '../optimiser.js'
import { clampTo } from './box.js'
import { convexified, type Curvatures, curvaturesAt } from './curvature.js'
import {
  costGradient,
  dot,
  gaugeError,
  gaugeSlope,
  largest,
  type Program,
  quadratic,
  type Sample,
  type Square,
} from './program.js'
import { sampleAt } from './sampling.js'

const MOST_STEPS = 60
const WIDEST = 1.5
/** A simulated curvature is dear and rough, so it serves for this many steps. */
const STALE = 4
/** A step shorter than this is taken whatever the noise makes of it. */
const SURELY_SHORT = 0.003
/** A step this short is rounding. Differences of a formula have fewer digits. */
const [ARRIVED, ARRIVED_BY_DIFFERENCES] = [1e-9, 1e-6]

/** Where the approach stands. */
export interface Near {
  readonly sample: Sample
  /** The price of G in cost; 0 where the target does not bind, and 1 where the quantity itself is minimised. */
  readonly multiplier: number
  /** No step promises more than the noise. */
  readonly isStationary: boolean
  /** Where the quantity is solved, how far its numerical error may move each coordinate of the optimum. */
  readonly reach?: Vector
  readonly bends?: Curvatures
}

export interface Local {
  /** Of the cost; 0 where the quantity is minimised. */
  readonly slope: Vector
  /** Of the Lagrangian, made convex. */
  readonly curvature: Square
}

export function localModel(sample: Sample, { ofGauge, ofCost }: Curvatures, multiplier: number): Local {
  const slope = costGradient(sample)
  const sizes = gaugeSlope(sample).map((x, i) => Math.abs(slope[i]) + multiplier * Math.abs(x))
  const lagrangian = ofCost.map((row, i) => row.map((x, j) => x + multiplier * ofGauge[i][j]))
  return { slope, curvature: convexified(lagrangian, sizes) }
}

// The step d that minimises slope·d + ½ d·B d within bounds, and keeps a linear constraint excess + normal·d ≤ 0 as far as it can.
interface Quadratic {
  readonly slope: Vector
  /** Positive definite. */
  readonly curvature: Square
  readonly low: Vector
  readonly high: Vector
}

/** By exact minimisation along each coordinate in turn. */
function boundedStep({ slope, curvature, low, high }: Quadratic): Vector {
  const step = slope.map(() => 0)
  for (let sweep = 0, change = Infinity; sweep < 2000 && change > 1e-13; sweep++) {
    change = 0
    for (let i = 0; i < step.length; i++) {
      const next = Math.min(
        high[i],
        Math.max(low[i], step[i] - (slope[i] + dot(curvature[i], step)) / curvature[i][i]),
      )
      change = Math.max(change, Math.abs(next - step[i]))
      step[i] = next
    }
  }
  return step
}

/** The step, and the constraint's multiplier. */
function constrainedStep(model: Quadratic, excess: number, normal: Vector): readonly [Vector, number] {
  const stepAt = (multiplier: number): Vector =>
    boundedStep({ ...model, slope: model.slope.map((x, i) => x + multiplier * normal[i]) })
  const left = (multiplier: number): number => excess + dot(normal, stepAt(multiplier))
  if (left(0) <= 0 || largest(normal) === 0) return [stepAt(0), 0]
  let top = (largest(model.slope) || 1) / largest(normal)
  for (let tries = 0; tries < 12 && left(top) > 0; tries++) top *= 4
  const multiplier = left(top) > 0 ? top : rootBetween(left, 0, top, 1e-12)
  return [stepAt(multiplier), multiplier]
}

/** An error in a slope moves the optimum through the curvature, and one in the quantity moves the target's constraint. */
function reachOf({ goal }: Program, sample: Sample, curvature: Square, price: number): Vector {
  const [ofValue = 0, ...ofSlopes] = (sample.halfWidths ?? []).map((width) => width / Math.abs(sample.span))
  if (largest(ofSlopes) === 0) return sample.point.map(() => 0)
  const shift = goal && price > 0 ? ofValue / largest(gaugeSlope(sample)) : 0
  return pseudoInverse(new Matrix(curvature as number[][]))
    .to2DArray()
    .map((row) => shift + price * dot(row.map(Math.abs), ofSlopes))
}

/** `isEnough` ends the approach early. It may start with curvatures that were found elsewhere. */
export async function approach(
  program: Program,
  from: Sample,
  paths: number,
  isEnough?: (sample: Sample) => boolean,
  given?: Curvatures,
): Promise<Near> {
  const { box, goal, gauge } = program
  const excess = ({ value }: Sample): number => gauge.at(value) - (goal ? gauge.at(goal.target) : 0)
  let [sample, radius] = [from, WIDEST / 2]
  let multiplier = goal ? largest(costGradient(from)) / largest(gaugeSlope(from)) || 0 : 1
  let [bends, age] = [given, 0]
  for (let tries = 0; tries < MOST_STEPS && !isEnough?.(sample); tries++) {
    if (!bends || age >= (sample.paths > 0 ? STALE : 1))
      [bends, age] = [await curvaturesAt(program, sample, paths), 0]
    const { slope, curvature } = localModel(sample, bends, multiplier)
    const [normal, { point }] = [gaugeSlope(sample), sample]
    const bounds = {
      low: box.map(({ low }, i) => Math.max(-radius, low - point[i])),
      high: box.map(({ high }, i) => Math.min(radius, high - point[i])),
    }
    const [step, price] = goal
      ? constrainedStep({ slope, curvature, ...bounds }, excess(sample), normal)
      : [boundedStep({ slope: normal, curvature, ...bounds }), 1]

    const penalty = goal ? 2 * Math.max(price, multiplier) : 1
    const merit = (at: Sample): number =>
      goal ? (at.cost?.value ?? NaN) + penalty * Math.max(0, excess(at)) : excess(at)
    const ofCost = Math.sqrt(sample.cost?.covariance?.[0][0] ?? 0)
    const noise = Math.hypot(penalty * gaugeError(sample), ofCost)
    const promise =
      -dot(goal ? slope : normal, step) -
      quadratic(curvature, step) / 2 +
      (goal ? penalty * Math.max(0, excess(sample)) : 0)
    const length = largest(step)
    const reach = reachOf(program, sample, curvature, price)
    const isLast =
      (length < SURELY_SHORT && step.every((by, i) => Math.abs(by) < reach[i])) ||
      length < (sample.isPerturbed ? ARRIVED_BY_DIFFERENCES : ARRIVED) ||
      (length < 0.9 * radius && promise <= noise && (price > 0 || ofCost > 0))
    // A step that the trust region keeps from the target says nothing of the target's price.
    multiplier = price > 0 || isLast ? price : multiplier / 2
    const ahead = point.map((y, i) => y + step[i])
    const next = length === 0 ? sample : await sampleAt(program, clampTo(box, ahead), 'pilot', paths)
    const isBetter = next !== undefined && (length < SURELY_SHORT || merit(next) <= merit(sample) + 3 * noise)
    if (isBetter) [sample, age] = [next, age + Number(length >= SURELY_SHORT)]
    if (isLast || (!isBetter && length < SURELY_SHORT))
      return { sample, multiplier, isStationary: isLast, reach, bends }
    radius = isBetter ? Math.min(WIDEST, Math.max(radius, 2 * length)) : length / 3
  }
  return { sample, multiplier, isStationary: false }
}
