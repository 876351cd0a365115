/** How far simultaneous perturbation moves each lever, and about which point. */
import { isRight } from 'fp-ts/lib/Either.js'
import { durationOf, isBounded, lossRatio, type Model } from '../../models/model.js'
import type { Vector } from '../optimiser.js'
import type { Evaluator } from '../problem.js'
import { type Box, modelIn } from './box.js'
import type { Program } from './program.js'

const WIDEST_STEP = 0.04
const OF_THE_MARGIN = 0.05
/** With no noise to outweigh, a step is this much shorter. The recursion's grid leaves it a little. */
const SHORTER: Readonly<Partial<Record<string, number>>> = { exact: 0.01, recursion: 0.25 }

/** ψ turns on the margin of profit, or within a horizon on the relative spread of the claims' number if that is larger. */
export function stepsFor(box: Box, model: Model, { method }: Evaluator): Vector {
  const spread = isBounded(model) ? 1 / Math.sqrt(model.claimRate * durationOf(model)) : 0
  const margin = Math.max(Math.abs(1 - lossRatio(model)), spread)
  return box.map(({ parameter: { part }, low, high }) => {
    const isFree = part === 'capital' || part === 'horizon'
    const step = Math.min((high - low) / 2, WIDEST_STEP, isFree ? Infinity : OF_THE_MARGIN * margin)
    return step * (SHORTER[method.name] ?? 1)
  })
}

/** A step may leave the box, since a gradient from further in would be another point's. Only the end of a parameter's own range moves the middle. */
export function roomFor({ box, model }: Program, point: Vector, steps: Vector): readonly [Box, Vector] {
  const roomy = box.map((lever, i) => {
    const open = box.with(i, { ...lever, low: -Infinity, high: Infinity })
    const end = (bound: number, side: number): number => {
      const y = point[i] + side * steps[i]
      const hasRoom = side * (y - bound) <= 0 || isRight(modelIn(open, model, point.with(i, y)))
      return hasRoom ? side * Infinity : bound
    }
    return { ...lever, low: end(lever.low, -1), high: end(lever.high, 1) }
  })
  const middle = point.map((y, i) => Math.min(roomy[i].high - steps[i], Math.max(roomy[i].low + steps[i], y)))
  return [roomy, middle]
}
