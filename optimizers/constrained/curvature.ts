/** Second derivatives, which precondition the steps and turn the noise of a gradient into that of the solution. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import type { Vector } from '../optimiser.js'
import { type Box, isAtBound } from './box.js'
import { costGradient, gaugeSlope, type Program, type Sample, type Square } from './program.js'
import { sampleAt } from './sampling.js'

/** A difference moves a coordinate, and G, by at most this. */
const STEP = 0.15
const COST_STEP = 1e-4
/** The least curvature that is believed, once each coordinate is scaled to its own. */
const FLOOR = 0.02

export const shifted = (point: Vector, index: number, by: number): Vector =>
  point.map((y, i) => (i === index ? y + by : y))

/** The Hessians of G and of the cost. */
export interface Curvatures {
  readonly ofGauge: Square
  readonly ofCost: Square
  /** The standard error of each diagonal entry of the Lagrangian's, if the two sides of a difference were independent. */
  noise(multiplier: number): Vector
}

/** By differences of the gradients on common random numbers: central where they have a `width`, as a multiple of the usual step, and the box allows. */
export async function curvaturesAt(
  program: Program,
  centre: Sample,
  paths: number,
  width?: number,
): Promise<Curvatures> {
  const slope = gaugeSlope(centre)
  const pairs: (readonly [Sample, Sample])[] = []
  for (const [i, { low, high }] of program.box.entries()) {
    const size = Math.min(
      (centre.paths === 0 ? STEP / 8 : STEP * (width ?? 1)) / Math.max(1, Math.abs(slope[i])),
      (high - low) / 2,
    )
    const sides: Sample[] = []
    const isHeld = width !== undefined && isAtBound(program.box[i], centre.point[i])
    for (const step of [size, -size].filter(
      (by) => !isHeld && centre.point[i] + by >= low && centre.point[i] + by <= high,
    )) {
      const side =
        width !== undefined || sides.length === 0
          ? await sampleAt(program, shifted(centre.point, i, step), 'pilot', paths)
          : undefined
      if (side) sides.push(side)
    }
    const [a, b] = [...sides, centre, centre]
    pairs.push([a, b])
  }
  const ofCost = centre.cost?.hessian?.() ?? hessianFrom(pairs, costGradient, centre.cost?.covariance)
  const noise = (multiplier: number): Vector =>
    pairs.map(([a, b], i) => {
      const variance = ({ covariance, span, cost }: Sample): number =>
        covariance[i + 1][i + 1] * (multiplier / span) ** 2 + (cost?.covariance?.[i + 1][i + 1] ?? 0)
      return a === b ? 0 : Math.sqrt(variance(a) + variance(b)) / Math.abs(a.point[i] - b.point[i])
    })
  return { ofGauge: hessianFrom(pairs, gaugeSlope, centre.covariance), ofCost, noise }
}

/** A solution's error is its gradient's over the curvature, so the curvature is measured to this share, on steps up to this much wider. */
const [KNOWN_TO, WIDEST] = [0.35, 4]

/** Those among the levers that are not at a bound. Where noise leaves the curvature in doubt, it is measured again on wider steps and more paths, and what doubt is left is taken off it. */
export async function trustedCurvatures(
  program: Program,
  centre: Sample,
  multiplier: number,
  paths: number,
): Promise<Curvatures> {
  for (let width = 1; ; width *= 2) {
    const found = await curvaturesAt(program, centre, width * paths, width)
    const diagonal = found.ofCost.map((row, i) => row[i] + multiplier * found.ofGauge[i][i])
    const doubts = found
      .noise(multiplier)
      .map((error, i) => (error <= KNOWN_TO * Math.abs(diagonal[i]) ? 0 : error))
    if (width < WIDEST && doubts.some(Boolean)) continue
    const less = (i: number): number => Math.sign(diagonal[i]) * Math.min(doubts[i], Math.abs(diagonal[i]))
    const isFree = program.box.map((lever, i) => !isAtBound(lever, centre.point[i]))
    const ofFree = (matrix: Square): Square =>
      matrix.map((row, i) => row.map((x, j) => (isFree[i] && isFree[j] ? x : 0)))
    return {
      ...found,
      ofGauge: ofFree(found.ofGauge),
      ofCost: ofFree(found.ofCost.map((row, i) => row.with(i, row[i] - less(i)))),
    }
  }
}

/** Each mixed derivative is measured twice. The one with less noise, which is the slope's own over the step, counts more. */
function hessianFrom(
  pairs: readonly (readonly [Sample, Sample])[],
  slopeOf: (sample: Sample) => Vector,
  covariance: Square | undefined,
): Square {
  const steps = pairs.map(([a, b], i) => a.point[i] - b.point[i])
  const rows = pairs.map(([a, b], i) =>
    slopeOf(a).map((x, j) => (steps[i] === 0 ? 0 : (x - slopeOf(b)[j]) / steps[i])),
  )
  const trust = (i: number, j: number): number => steps[i] ** 2 / (covariance?.[j + 1][j + 1] || 1)
  return rows.map((row, i) =>
    row.map((x, j) => (trust(i, j) * x + trust(j, i) * rows[j][i]) / (trust(i, j) + trust(j, i) || 1)),
  )
}

const costSteps = (box: Box): Vector => box.map(({ low, high }) => Math.min(COST_STEP, (high - low) / 8))

/** The gradient of a smooth cost, which is asked only within the box. */
export const gradientOf = (cost: (point: Vector) => number, box: Box, point: Vector): Vector =>
  costSteps(box).map((step, i) => {
    const side = point[i] - step < box[i].low ? 1 : point[i] + step > box[i].high ? -1 : 0
    const at = (k: number): number => cost(shifted(point, i, k * step))
    return (side === 0 ? at(1) - at(-1) : side * (4 * at(side) - at(2 * side) - 3 * at(0))) / (2 * step)
  })

export function hessianOf(cost: (point: Vector) => number, box: Box, point: Vector): Square {
  const steps = costSteps(box)
  const middle = point.map((y, i) =>
    Math.min(box[i].high - 3 * steps[i], Math.max(box[i].low + 3 * steps[i], y)),
  )
  const along = (f: (at: Vector) => number, at: Vector, i: number): number =>
    (f(shifted(at, i, steps[i])) - f(shifted(at, i, -steps[i]))) / (2 * steps[i])
  return box.map((_, i) => box.map((_, j) => along((at) => along(cost, at, j), middle, i)))
}

/** The nearest matrix that curves upward in every direction. `sizes` are the slopes, which set the scale of a flat coordinate. */
export function convexified(matrix: Square, sizes: Vector): Square {
  const tiny = 1e-6 * Math.max(...sizes, ...matrix.map((row, i) => Math.abs(row[i]))) || 1
  const scales = sizes.map((size, i) => Math.sqrt(size + Math.abs(matrix[i][i]) + tiny))
  const scaled = new Matrix(
    matrix.map((row, i) => row.map((x, j) => (x + matrix[j][i]) / (2 * scales[i] * scales[j]))),
  )
  const { eigenvectorMatrix: vectors, realEigenvalues: values } = new EigenvalueDecomposition(scaled, {
    assumeSymmetric: true,
  })
  const mended = vectors
    .mmul(Matrix.diag(values.map((value) => Math.max(FLOOR, Math.abs(value)))))
    .mmul(vectors.transpose())
  return mended.to2DArray().map((row, i) => row.map((x, j) => x * scales[i] * scales[j]))
}
