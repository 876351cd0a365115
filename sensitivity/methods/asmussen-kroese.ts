/**
 * ψ is the chance that a geometric(ρ) number L of ladder heights add up to more than u. Asmussen and Kroese
 * integrate out the largest: ψ = E L F̄_I(max(M, u − S)), with M and S the maximum and the sum of the others.
 * Drawing L in proportion to its size takes the factor L out, and with it most of the variance:
 *
 *   ψ = E G(max(M, u − S))/(1 − ρ),  G(x) = (λ/c) E(Z − x)⁺,  P(n others) = (1 − ρ)²(n + 1)ρⁿ.
 *
 * Ladder heights have a density, so they never tie, even where claims do.
 * Conditions: no horizon, a net profit. It is efficient for heavy tails.
 */
import { CLASSICAL } from '../../models/capabilities.js'
import { tail } from '../../models/laws/law.js'
import type { LawTangent } from '../../models/laws/tangent.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { factorial, fallingFactorial } from '../../models/numerics/combinatorics.js'
import { columns, type Estimator } from '../core/estimator.js'
import {
  meanOthers,
  otherHeights,
  type Others,
  stopLossWeight,
  whyOverflows,
} from '../sampling/ladder/other-heights.js'
import { type Method, NO_HORIZON_ONLY, simulated, unless } from '../core/method.js'
import { type Derivative, isByLossRatio, unsupported } from '../core/question.js'

const COST_OF_A_TAIL = 16

/** A path's term of a derivative, given its term of ψ. It also leaves a control in `control[0]`. */
type Slope = (others: Others, psi: number, control: Float64Array) => number

/** The weight of L heights is ρ^L − ρ^{L+1}, and ρ is a power of the parameter. */
function byLossRatio(model: Model, { tangent, order }: Derivative): Slope {
  const ratio = lossRatio(model)
  const sign = tangent.premium === 0 ? 1 : -1
  const factor =
    (tangent.claimRate / model.claimRate + tangent.premium / model.premium) ** order / (1 - ratio)
  // The mean of these weights is the derivative of E L = ρ/(1 − ρ), over E L.
  const mean =
    (factor * factorial(order) * (sign === 1 ? ratio ** (order - 1) : sign ** order)) /
    (1 - ratio) ** (order - 1)
  return ({ count }, psi, control) => {
    const weight =
      factor *
      (fallingFactorial(sign * (count + 1), order) - ratio * fallingFactorial(sign * (count + 2), order))
    control[0] = order === 1 ? 0 : weight - mean
    return weight * psi
  }
}

const byCapital =
  (model: Model): Slope =>
  ({ sum, largest }) =>
    model.capital - sum >= largest ? -stopLossWeight(model) * tail(model.claims, model.capital - sum) : 0

/**
 * Among many heights, the one that ends at the capital is seldom the largest. So each stands for the path in proportion to
 * 1/P(Z > height), and not the largest alone. That takes a tail for each height, which plain paths do without.
 */
const byCapitalOfAny =
  (model: Model): Slope =>
  ({ sum, count, heights }) => {
    if (sum > model.capital) return 0
    let total = 1 / tail(model.claims, model.capital - sum)
    for (let k = 0; k < count; k++) total += 1 / tail(model.claims, heights[k])
    return -stopLossWeight(model) / total
  }

/** The heights have the defective density (λ/c) P(Z > x). An atom that moves adds one height at its place. */
function byLaw(model: Model, law: LawTangent): Slope {
  const { capital, claims } = model
  const weight = stopLossWeight(model)
  const meanScore = law.shifts.reduce((rest, { flow }) => rest - flow, law.mean) / claims.mean
  return (others, psi, control) => {
    let score = 0
    for (let k = 0; k < others.count; k++) score += law.logTail(others.heights[k])
    control[0] = score - others.count * meanScore
    let slope = psi * (score - weight * law.mean) + weight * law.stopLoss(others.threshold(capital))
    for (const { at, flow } of law.shifts) {
      const threshold = Math.max(at, others.threshold(capital - at))
      slope +=
        (others.count + 2) * flow * weight * (model.claimRate / model.premium) * claims.stopLoss(threshold)
    }
    return slope
  }
}

function estimator(model: Model, derivatives: readonly Derivative[]): Estimator {
  const heights = otherHeights(model)
  const weight = stopLossWeight(model)
  const slopes = derivatives.map((derivative): Slope => {
    if (isByLossRatio(derivative)) return byLossRatio(model, derivative)
    const { claims } = derivative.tangent
    if (!claims) return (heights.isStratified ? byCapitalOfAny : byCapital)(model)
    // A treaty's terms move the premium too. The law's slope goes last, and so sets the control.
    const [ofPremium, ofLaw] = [byLossRatio(model, derivative), byLaw(model, claims)]
    return (others, psi, control) => ofPremium(others, psi, control) + ofLaw(others, psi, control)
  })
  const laws = derivatives.filter(
    ({ tangent }) => tangent.claims ?? (heights.isStratified && tangent.capital),
  ).length
  const width = slopes.length
  return {
    outputs: 1 + width,
    controls: 2 + width,
    surprises: [heights.surprise],
    work: COST_OF_A_TAIL * (1 + width) + heights.work * (2 + COST_OF_A_TAIL * laws),
    sample: (random, paths) => {
      const others = heights.start(random)
      const out = columns(3 + 2 * width, paths)
      const control = new Float64Array(1)
      for (let i = 0; i < paths; i++) {
        others.draw()
        const psi = (out[0][i] = weight * model.claims.stopLoss(others.threshold(model.capital)))
        out[1 + width][i] = others.count - meanOthers(model)
        for (let d = 0; d < width; d++) {
          control[0] = 0
          out[1 + d][i] = slopes[d](others, psi, control)
          out[2 + width + d][i] = control[0]
        }
        if (others.weight === 1) continue
        for (const column of out) column[i] *= others.weight
        out[2 + 2 * width][i] = others.weight - 1
      }
      return out
    },
  }
}

export const asmussenKroese: Method = {
  name: 'asmussen-kroese',
  requires: CLASSICAL,
  summary: 'integrates out the largest ladder height, which is what causes ruin under a heavy tail',
  suits: () => true,
  plan: (model, question) =>
    unless(
      [
        hasHorizon(model) && NO_HORIZON_ONLY,
        whyOverflows(model),
        unsupported(question, (d) => d.order === 1 || isByLossRatio(d)),
      ],
      () => simulated(estimator(model, question.derivatives)),
    ),
}
