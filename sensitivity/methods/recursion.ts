/**
 * By the Pollaczek-Khinchine formula, ψ(u) is the chance that a geometric(ρ) number of ladder heights
 * add up to more than u. Rounding each height down to a grid gives a lower bound, and rounding up an upper
 * bound. On the grid, ψₙ = Gₙ + Σ gⱼ ψₙ₋ⱼ, with gⱼ = ρ P(height = j) and Gₙ = ρ P(height > n).
 *
 * The recursion is a division of power series, done by FFT after a change of variable that makes Σ gⱼ = 1:
 * every term is then of one size, and a ψ of 1e-200 keeps its digits. Conditions: no horizon, a net profit.
 */
import { isLeft } from 'fp-ts/lib/Either.js'
import { CLASSICAL } from '../../models/capabilities.js'
import { isHeavy } from '../../models/laws/law.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { positiveRoot } from '../../models/numerics/roots.js'
import { reciprocal } from '../../models/numerics/series.js'
import { type Bounded, halfWidth, type Method, NO_HORIZON_ONLY, solved, unless } from '../core/method.js'
import { unsupported } from '../core/question.js'

const COARSEST = 2 ** 10
/** A phase-type stop-loss is more expensive than the others by far. */
const finestFor = ({ claims }: Model): number => ((claims.phases?.prob.length ?? 1) > 1 ? 2 ** 17 : 2 ** 20)
/** The finest grid on which `auto` finds the recursion quicker than simulating. */
const FINEST_FOR_AUTO = 2 ** 15
/** The change of variable stops short of overflow. */
const STEEPEST = 700

/** The θ with Σ gⱼ e^{θj} = 1. It needs few digits, since any θ gives the same answer in exact arithmetic. */
function balance(steps: Float64Array): number {
  const excess = (theta: number): number => {
    const growth = Math.exp(theta)
    let sum = 0
    for (let j = steps.length - 1; j >= 0; j--) sum = sum * growth + steps[j]
    return Math.log(sum)
  }
  return positiveRoot(excess, 1 / steps.length, STEEPEST / steps.length, 1e-4)
}

/** Term `last` of ψ = tails + steps ∗ ψ, and an allowance for its rounding error. */
function term(tails: Float64Array, atZero: number, last: number): readonly [number, number] {
  const steps = tails.map((tail, j) => Math.max(0, (j === 0 ? atZero : tails[j - 1]) - tail))
  const theta = balance(steps)
  const renewal = reciprocal(steps.map((step, j) => Number(j === 0) - step * Math.exp(theta * j)))
  let [sum, weight] = [0, 0]
  for (let j = 0; j <= last; j++) {
    const tilted = tails[last - j] * Math.exp(-theta * j)
    sum += renewal[j] * tilted
    weight += tilted
  }
  return [sum, 1e-15 * tails.length * sum + 1e-14 * renewal[0] * weight]
}

/** Bounds from a grid of `points` points, a power of two, between 0 and the capital. */
export function bounds(model: Model, points: number): Bounded {
  const ratio = lossRatio(model)
  if (model.capital === 0) return { value: ratio, low: ratio, high: ratio }
  const step = model.capital / (points - 1)
  const tails = Float64Array.from(
    { length: points + 1 },
    (_, j) => (ratio * model.claims.stopLoss(j * step)) / model.claims.mean,
  )
  // Heights that were rounded down need only reach the capital, since the true ones are larger.
  const [lower, below] = term(tails.subarray(1), ratio, points - 2)
  const [upper, above] = term(tails.subarray(0, points), ratio, points - 1)
  const [low, high] = [Math.max(0, lower - below), Math.min(ratio, Math.max(0, upper) + above)]
  return { value: low > 0 ? Math.sqrt(low) * Math.sqrt(high) : high / 2, low, high }
}

/** The gap between the bounds is proportional to the step. */
function pointsFor({ low, high }: Bounded, points: number, relError: number): number {
  const gap = low > 0 ? Math.log(high / low) / 2 : 16 * relError
  return points * 2 ** Math.ceil(Math.log2((1.02 * gap) / relError))
}

function refine(model: Model, relError: number, points = COARSEST): Bounded {
  const result = bounds(model, points)
  if (halfWidth(result) <= relError * result.value || points >= finestFor(model)) return result
  return refine(
    model,
    relError,
    Math.min(finestFor(model), Math.max(2 * points, pointsFor(result, points, relError))),
  )
}

export const recursion: Method = {
  name: 'recursion',
  requires: CLASSICAL,
  isSolver: true,
  summary: 'brackets ψ between guaranteed bounds, by the Pollaczek-Khinchine formula on a grid',
  suits: (model, { relError }, plan) => {
    if (isLeft(plan())) return false
    const coarse = bounds(model, COARSEST)
    return (
      coarse.low > 0 &&
      pointsFor(coarse, COARSEST, relError) <= (isHeavy(model.claims) ? FINEST_FOR_AUTO : finestFor(model))
    )
  },
  plan: (model, question) =>
    unless([hasHorizon(model) && NO_HORIZON_ONLY, unsupported(question, () => false)], () =>
      solved(() => [refine(model, question.relError)]),
    ),
}
