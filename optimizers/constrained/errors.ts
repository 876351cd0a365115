/** The errors of an optimum, in the caller's units: of its parameters, its cost and the target's price. */
import { type Interval, normalInterval } from '../../sensitivity/core/precision.js'
import { type Box, isAtBound, valuesAt } from './box.js'
import { costVariance, type Optimum } from './optimization.js'
import { costNear, type Program } from './program.js'

export interface Uncertain {
  readonly value: number
  readonly standardError: number
  readonly interval: Interval
}

export interface BestValue extends Uncertain {
  readonly parameter: string
  readonly bound: 'low' | 'high' | null
}

const uncertain = (value: number, standardError: number, confidence: number): Uncertain => ({
  value,
  standardError,
  interval: normalInterval(value, standardError, confidence),
})

/** The cost, and −∂cost/∂target. Where the quantity is solved, its numerical error costs the multiplier's worth. */
export function pricesOf(
  program: Program,
  goal: NonNullable<Program['goal']>,
  optimum: Optimum,
  confidence: number,
): { cost: Uncertain; multiplier: Uncertain } {
  const { point, multiplier, sample, covariance } = optimum
  const [unit, span] = [program.gauge.unit(goal.target), program.gauge.span(goal.target)]
  const cost = uncertain(costNear(goal, sample, point), Math.sqrt(costVariance(optimum, sample)), confidence)
  const slack = (2 * multiplier * (sample.halfWidths?.[0] ?? 0)) / span
  const error = Math.sqrt(covariance[point.length][point.length])
  return {
    cost: { ...cost, interval: [cost.interval[0] - slack, cost.interval[1] + slack] },
    multiplier: uncertain(multiplier / (unit * span), error / (unit * span), confidence),
  }
}

export const parametersOf = (
  box: Box,
  { point, covariance, hasSettled, reach = [] }: Optimum,
  confidence: number,
): BestValue[] =>
  box.map((lever, i) => {
    // Until the iterates settle, all that is known is that the best value lies within its bounds.
    const error = hasSettled ? Math.sqrt(covariance[i][i]) : lever.high - lever.low
    const slack = isAtBound(lever, point[i]) ? 0 : (reach[i] ?? 0)
    const [low, high] = normalInterval(point[i], error, confidence).map(
      (y, end) => valuesAt([lever], [y + (2 * end - 1) * slack])[0],
    )
    const nearer = point[i] < (lever.low + lever.high) / 2 ? 'low' : 'high'
    return {
      parameter: lever.path,
      value: valuesAt(box, point)[i],
      standardError: hasSettled ? error * lever.stretch(point[i]) : (high - low) / Math.sqrt(12),
      interval: [low, high],
      bound: isAtBound(lever, point[i]) ? nearer : null,
    }
  })
