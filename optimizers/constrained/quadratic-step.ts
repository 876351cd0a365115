/** The step d that minimises slope·d + ½ d·B d within bounds, and keeps a linear constraint excess + normal·d ≤ 0 as far as it can. */
import { rootBetween } from '../../models/numerics/roots.js'
import type { Vector } from '../optimiser.js'
import { dot, largest, type Square } from './program.js'

export interface Quadratic {
  readonly slope: Vector
  /** Positive definite. */
  readonly curvature: Square
  readonly low: Vector
  readonly high: Vector
}

/** By exact minimisation along each coordinate in turn. */
export function boundedStep({ slope, curvature, low, high }: Quadratic): Vector {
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
export function constrainedStep(model: Quadratic, excess: number, normal: Vector): readonly [Vector, number] {
  const stepAt = (multiplier: number): Vector =>
    boundedStep({ ...model, slope: model.slope.map((x, i) => x + multiplier * normal[i]) })
  const left = (multiplier: number): number => excess + dot(normal, stepAt(multiplier))
  if (left(0) <= 0 || largest(normal) === 0) return [stepAt(0), 0]
  let top = (largest(model.slope) || 1) / largest(normal)
  for (let tries = 0; tries < 12 && left(top) > 0; tries++) top *= 4
  const multiplier = left(top) > 0 ? top : rootBetween(left, 0, top, 1e-12)
  return [stepAt(multiplier), multiplier]
}
