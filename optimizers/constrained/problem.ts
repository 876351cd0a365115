import type { Model } from '../../models/model.js'
import type { Measuring } from '../measuring.js'
import type { Vector } from '../optimiser.js'
import type { Box } from './box.js'

export type Square = readonly Vector[]

export interface Problem extends Measuring {
  readonly model: Model
  readonly box: Box
  /** Least cost with ψ at most the target. Without it, least ψ. */
  readonly goal: { readonly cost: (point: Vector) => number; readonly target: number } | undefined
  /** Gradients come from simultaneous perturbation, even where there is an estimator. */
  readonly usesSpsa: boolean
  readonly onSample: (sample: Sample) => void
}

/** ψ and its gradient at a point of the box, from one batch. */
export interface Sample {
  readonly point: Vector
  readonly psi: number
  /** ∇ψ/ψ. */
  readonly slope: Vector
  /** Of the errors of ψ and then ∇ψ, over ψ². All 0 for a formula. */
  readonly covariance: Square
  /** Where they are solved, half the gap between the bounds of ψ and then ∇ψ, over ψ. */
  readonly halfWidths?: readonly number[]
  readonly paths: number
  /** The method behind ψ, and whether the gradient is by simultaneous perturbation. */
  readonly method: string
  readonly isPerturbed: boolean
}

/**
 * The search works on G = −log(−log ψ), which rises with ψ. Where ψ ≈ e^{−wu} it is −log w − log u: convex,
 * nearly separable, and without bound as ruin becomes certain.
 */
export const gauge = (psi: number): number => -Math.log(-Math.log(psi))
export const gaugeSlope = ({ psi, slope }: Sample): Vector => slope.map((x) => x / -Math.log(psi))
export const gaugeError = ({ psi, covariance }: Sample): number =>
  Math.sqrt(covariance[0][0]) / -Math.log(psi)

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, i) => sum + x * b[i], 0)
export const quadratic = (matrix: Square, x: Vector): number =>
  dot(
    x,
    matrix.map((row) => dot(row, x)),
  )
export const largest = (x: Vector): number => Math.max(0, ...x.map(Math.abs))
