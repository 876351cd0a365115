/** Second derivatives, which precondition the steps and turn the noise of a gradient into that of the solution. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import type { Vector } from '../optimiser.js'
import type { Box } from './box.js'
import { gaugeSlope, type Program, type Sample, type Square } from './program.js'
import { sampleAt } from './sampling.js'

/** A difference moves a coordinate, and G, by at most this. */
const STEP = 0.15
const COST_STEP = 1e-4
/** The least curvature that is believed, once each coordinate is scaled to its own. */
const FLOOR = 0.02

export const shifted = (point: Vector, index: number, by: number): Vector =>
  point.map((y, i) => (i === index ? y + by : y))

/** The Hessian of G, by differences of its gradient on common random numbers: central where `isFine`, and the box allows. */
export async function gaugeCurvature(
  program: Program,
  centre: Sample,
  paths: number,
  isFine: boolean,
): Promise<Square> {
  const slope = gaugeSlope(centre)
  const rows: { readonly values: Vector; readonly step: number }[] = []
  for (const [i, { low, high }] of program.box.entries()) {
    const size = Math.min(
      (centre.paths === 0 ? STEP / 8 : STEP) / Math.max(1, Math.abs(slope[i])),
      (high - low) / 2,
    )
    const sides: Sample[] = []
    for (const step of [size, -size].filter(
      (by) => centre.point[i] + by >= low && centre.point[i] + by <= high,
    )) {
      const side =
        isFine || sides.length === 0
          ? await sampleAt(program, shifted(centre.point, i, step), 'pilot', paths)
          : undefined
      if (side) sides.push(side)
    }
    const [a, b] = [...sides, centre, centre]
    const step = a.point[i] - b.point[i]
    rows.push({ values: gaugeSlope(a).map((x, j) => (step === 0 ? 0 : (x - gaugeSlope(b)[j]) / step)), step })
  }
  // Each mixed derivative is measured twice. The one with less noise, which is the slope's own over the step, counts more.
  const trust = (i: number, j: number): number => rows[i].step ** 2 / (centre.covariance[j + 1][j + 1] || 1)
  return rows.map((row, i) =>
    row.values.map(
      (x, j) => (trust(i, j) * x + trust(j, i) * rows[j].values[i]) / (trust(i, j) + trust(j, i) || 1),
    ),
  )
}

/** The gradient and the Hessian of a smooth cost, which is asked only within the box. */
export function costSlopes(
  cost: (point: Vector) => number,
  box: Box,
  point: Vector,
): readonly [Vector, Square] {
  const steps = box.map(({ low, high }) => Math.min(COST_STEP, (high - low) / 8))
  const middle = point.map((y, i) =>
    Math.min(box[i].high - 3 * steps[i], Math.max(box[i].low + 3 * steps[i], y)),
  )
  const along = (f: (at: Vector) => number, at: Vector, i: number): number =>
    (f(shifted(at, i, steps[i])) - f(shifted(at, i, -steps[i]))) / (2 * steps[i])
  const hessian = box.map((_, i) => box.map((_, j) => along((at) => along(cost, at, j), middle, i)))
  return [
    hessian.map((row, i) =>
      row.reduce((sum, x, j) => sum + x * (point[j] - middle[j]), along(cost, middle, i)),
    ),
    hessian,
  ]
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
