/** A mathematical program: the least of a quantity over a box, or the least cost with the quantity at most a target. */
import type { Model } from '../../models/model.js'
import type { Quantity } from '../../sensitivity/quantities/quantity.js'
import type { Measuring } from '../measuring.js'
import type { Vector } from '../optimiser.js'
import type { Box } from './box.js'
import type { Gauge } from './gauge.js'

export type Square = readonly Vector[]

export interface Program extends Measuring {
  readonly model: Model
  readonly quantity: Quantity
  readonly gauge: Gauge
  readonly box: Box
  /** Without it, the quantity itself is minimised. */
  readonly goal: { readonly cost: (point: Vector) => number; readonly target: number } | undefined
  /** Gradients come from simultaneous perturbation, even where there is an estimator. */
  readonly usesSpsa: boolean
  readonly onSample: (sample: Sample) => void
}

/** The quantity and its gradient at a point of the box, from one batch. */
export interface Sample {
  readonly point: Vector
  readonly value: number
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
export const gaugeError = ({ span, covariance }: Sample): number => Math.sqrt(covariance[0][0]) / span

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, i) => sum + x * b[i], 0)
export const quadratic = (matrix: Square, x: Vector): number =>
  dot(
    x,
    matrix.map((row) => dot(row, x)),
  )
export const largest = (x: Vector): number => Math.max(0, ...x.map(Math.abs))
