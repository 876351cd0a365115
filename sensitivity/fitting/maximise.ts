/** Newton's method for a smooth function of a few variables, each of order 1, with derivatives by differences. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'

export type Point = readonly number[]
type Objective = (point: Point) => number

export interface Peak {
  readonly point: Point
  readonly value: number
  /** The inverse of minus the Hessian. It is absent on a plateau or a ridge, where no one point is the highest. */
  readonly spread?: Matrix
}

const STEP = 3e-4
/** A longer step could jump over the peak, onto a plateau beyond it. */
const LONGEST_MOVE = 1
const MOST_ITERATIONS = 150
const LEAST_GAIN = 1e-13
/** Less curvature than this cannot be told from none. */
const FLAT = 1e-6

const shifted = (point: Point, axis: number, by: number): Point => point.with(axis, point[axis] + by)

/** Row i holds the derivatives of output i. */
export const jacobian = (f: (point: Point) => Point, point: Point, step = 1e-5): Matrix =>
  new Matrix(
    point.map((_, axis) => {
      const below = f(shifted(point, axis, -step))
      return f(shifted(point, axis, step)).map((above, i) => (above - below[i]) / (2 * step))
    }),
  ).transpose()

function curvatureAt(f: Objective, { point, value }: Peak, step: number): Matrix {
  const bend = (i: number, j: number): number => {
    const along = (by: number): Point =>
      i === j ? shifted(point, i, by) : shifted(shifted(point, i, by), j, by)
    return (2 * value - f(along(step)) - f(along(-step))) / step ** 2
  }
  const curvature = Matrix.diag(point.map((_, i) => bend(i, i)))
  for (let i = 0; i < point.length; i++) {
    for (let j = 0; j < i; j++) {
      const cross = (bend(i, j) - curvature.get(i, i) - curvature.get(j, j)) / 2
      curvature.set(i, j, cross).set(j, i, cross)
    }
  }
  return curvature
}

function lineSearch(f: Objective, from: Peak, move: Point): Peak {
  for (let share = Math.min(1, LONGEST_MOVE / Math.hypot(...move)), i = 0; i < 30; i++, share /= 2) {
    const point = from.point.map((x, k) => x + share * move[k])
    const value = f(point)
    if (value > from.value) return { point, value }
  }
  return from
}

interface Newton {
  readonly move: Point
  readonly inverse: Matrix
  /** The move is short, and ends on a peak. */
  readonly isAtPeak: boolean
}

function newton(f: Objective, here: Peak, step: number): Newton | undefined {
  const curvature = curvatureAt(f, here, step)
  if (!Number.isFinite(curvature.sum())) return undefined
  const { realEigenvalues: bends, eigenvectorMatrix: axes } = new EigenvalueDecomposition(curvature)
  // With the sizes of the eigenvalues, the move goes uphill also where f is not concave.
  const inverse = axes
    .mmul(Matrix.diag(bends.map((bend) => 1 / Math.max(Math.abs(bend), FLAT / 100))))
    .mmul(axes.transpose())
  const move = jacobian((point) => [f(point)], here.point, step / 10)
    .mmul(inverse)
    .to1DArray()
  return { move, inverse, isAtPeak: Math.min(...bends) > FLAT && Math.hypot(...move) < 0.05 }
}

/** Climbs from `start`. `f` may be NaN or −∞ where it is not defined. */
export function maximise(f: Objective, start: Point): Peak {
  let here: Peak = { point: start, value: f(start) }
  for (let i = 0; i < MOST_ITERATIONS; i++) {
    const step = newton(f, here, STEP)
    if (!step) break
    const next = lineSearch(f, here, step.move)
    // Rounding errors can feign a peak on a gentle slope, but not at two widths of difference.
    if (next.value - here.value < LEAST_GAIN)
      return step.isAtPeak && newton(f, next, 10 * STEP)?.isAtPeak ? { ...next, spread: step.inverse } : next
    here = next
  }
  return here
}
