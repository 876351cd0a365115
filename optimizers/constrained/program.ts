/** A mathematical program: the least of a quantity over a box, or the least cost with the quantity at most a target. */
import type { Model } from '../../models/model.js'
import type { Quantity } from '../../sensitivity/quantities/quantity.js'
import { type Estimand, isProbability, type Measuring } from '../problem.js'
import type { Vector } from '../optimiser.js'
import { isSigned } from '../probing.js'
import type { Box } from './box.js'

export type Square = readonly Vector[]

// The search works on a gauge G that rises with the quantity, and on which the problem is nearly convex and separable.
interface Gauge {
  at(value: number): number
  /** What slopes and errors are measured in, and how many of that make one unit of G. */
  unit(value: number): number
  span(value: number): number
  /** −G″/G′². */
  bend(value: number): number
  /** Whether an estimate says enough about the way down. */
  isUseful(value: number, standardError: number): boolean
}

/** Closer to 1 than this, a probability is flat. */
const FLAT = 0.999

const logarithm: Gauge = {
  at: Math.log,
  unit: (value) => value,
  span: () => 1,
  bend: () => 1,
  isUseful: (value, error) => value > 1e-290 && error < value,
}

/** −log(−log ψ). Where ψ ≈ e^{−wu} it is −log w − log u, and it has no bound as ruin becomes certain. */
const logLog: Gauge = {
  at: (psi) => -Math.log(-Math.log(psi)),
  unit: (psi) => psi,
  span: (psi) => -Math.log(psi),
  bend: (psi) => -Math.log(psi) - 1,
  isUseful: (psi, error) => psi < FLAT && logarithm.isUseful(psi, error),
}

export const linear = (size: number): Gauge => ({
  at: (value) => value / size,
  unit: () => size,
  span: () => 1,
  bend: () => 0,
  isUseful: () => true,
})

/** A signed quantity is taken in units of its usual size. */
export const gaugeFor = async (quantity: Estimand, usualSize: () => Promise<number>): Promise<Gauge> =>
  isSigned(quantity) ? linear((await usualSize()) || 1) : isProbability(quantity) ? logLog : logarithm

/** To maximise a quantity, its gauge is turned over. */
export const reversed = (gauge: Gauge): Gauge => ({
  ...gauge,
  at: (value) => -gauge.at(value),
  span: (value) => -gauge.span(value),
})

/** A cost near one point. */
export interface LocalCost {
  readonly value: number
  gradient(): Vector
  /** A simulated cost has none of its own, and takes it from samples nearby. */
  hessian?(): Square
  /** Where it is simulated: that of the errors of the value and then the gradient, and the paths. */
  readonly covariance?: Square
  readonly paths: number
}

export interface Goal {
  readonly target: number
  /** The cost, where it can be computed. */
  readonly cost?: (point: Vector) => number
  /** Undefined where it cannot be measured. */
  measure(point: Vector, label: string, paths: number): Promise<LocalCost | undefined>
}

export interface Program extends Measuring {
  readonly model: Model
  readonly quantity: Quantity
  readonly gauge: Gauge
  readonly box: Box
  /** Without it, the quantity itself is minimised. */
  readonly goal: Goal | undefined
  /** Gradients come from simultaneous perturbation, even where there is an estimator. */
  readonly usesSpsa: boolean
  readonly onSample: (sample: Sample) => void
}

/** The quantity and its gradient at a point of the box, from one batch. */
export interface Sample {
  readonly point: Vector
  readonly value: number
  /** Absent where the program has no goal. */
  readonly cost?: LocalCost | undefined
  /** The gauge's span there. */
  readonly span: number
  /** The gradient, in the gauge's unit. */
  readonly slope: Vector
  /** Of the errors of the value and then the gradient, in the gauge's unit. All 0 for a formula. */
  readonly covariance: Square
  /** Where they are solved, half the gap between the bounds of each, in the same unit. */
  readonly halfWidths?: readonly number[]
  readonly paths: number
  /** The method behind the value, and whether the gradient is by simultaneous perturbation. */
  readonly method: string
  readonly isPerturbed: boolean
}

export const gaugeSlope = ({ span, slope }: Sample): Vector => slope.map((x) => x / span)
export const gaugeError = ({ span, covariance }: Sample): number =>
  Math.sqrt(covariance[0][0]) / Math.abs(span)

export const costGradient = ({ cost, point }: Sample): Vector => cost?.gradient() ?? point.map(() => 0)

/** The cost at a point near a sample. */
export const costNear = (goal: Goal, sample: Sample, point: Vector): number =>
  goal.cost?.(point) ??
  costGradient(sample).reduce(
    (sum, x, i) => sum + x * (point[i] - sample.point[i]),
    sample.cost?.value ?? NaN,
  )

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, i) => sum + x * b[i], 0)
export const quadratic = (matrix: Square, x: Vector): number =>
  matrix.reduce((sum, row, i) => sum + x[i] * dot(row, x), 0)
export const largest = (x: Vector): number => Math.max(0, ...x.map(Math.abs))
