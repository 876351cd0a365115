/**
 * Derivatives of any order by the claim rate, in which ψ is analytic. The first derivative is solved at Chebyshev's points
 * around the rate, and its interpolant is differentiated. The error is that of the values, carried through the same weights,
 * and the change from an interpolant of half the degree.
 */
import { hasHorizon, lossRatio, type Model } from '../../../models/model.js'
import { factorial } from '../../../models/numerics/combinatorics.js'
import { type Bounded, combination, halfWidth } from '../../core/method.js'
import type { Derivative } from '../../core/question.js'
import { FULL } from './inversion.js'
import { gradientSolver } from './ruin.js'

const DEGREE = 16
/** Differentiating amplifies the errors of the values, so they are asked for this share of the accuracy for each order. */
const FOR_EACH_ORDER = 0.03
const FINEST = 1e-7

const POINTS = Array.from({ length: DEGREE + 1 }, (_, k) => Math.cos((Math.PI * k) / DEGREE))

/** The weight of each value in the interpolant's derivative at 0: that derivative of Lagrange's polynomial. */
const weightsFor = (points: readonly number[], order: number): number[] =>
  points.map((own, i) => {
    const series = Array.from({ length: order + 1 }, (_, n): number => (n === 0 ? 1 : 0))
    for (const other of points.toSpliced(i, 1))
      for (let n = order; n >= 0; n--) series[n] = ((series[n - 1] ?? 0) - other * series[n]) / (own - other)
    return factorial(order) * series[order]
  })

export function byClaimRate(model: Model, derivative: Derivative, relError: number): Bounded {
  const { claimRate } = model
  const order = derivative.order - 1
  const accuracy = Math.max(FINEST, relError * FOR_EACH_ORDER ** order)
  const at = (rate: number): Bounded[] =>
    gradientSolver({ ...model, claimRate: rate }, [{ ...derivative, order: 1 }])?.(accuracy, {
      ...FULL,
      most: FULL.most / DEGREE,
    }) ?? []
  const [psi, slope] = at(claimRate)
  // Over this distance ψ, or 1 − ψ, changes by about a factor e. With no horizon, ψ has a kink where the profit ends.
  const reach = Math.min(
    claimRate / 2,
    Math.min(psi.value, 1 - psi.low) / Math.abs(slope.value) || Infinity,
    hasHorizon(model) ? Infinity : (claimRate * (1 / lossRatio(model) - 1)) / 3,
  )
  const values = POINTS.map((y) => at(claimRate + reach * y)[1])
  const isEven = (_: unknown, k: number): boolean => k % 2 === 0
  const differentiated = (points: readonly number[], known: readonly Bounded[]): Bounded =>
    combination(
      weightsFor(points, order).map((weight) => weight / reach ** order),
      known,
    )
  const [fine, coarse] = [
    differentiated(POINTS, values),
    differentiated(POINTS.filter(isEven), values.filter(isEven)),
  ]
  const error = Math.min(Number.MAX_VALUE, halfWidth(fine) + Math.abs(fine.value - coarse.value) || Infinity)
  return { value: fine.value, low: fine.value - error, high: fine.value + error }
}
