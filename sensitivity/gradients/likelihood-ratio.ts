/**
 * The whole gradient from the paths of a functional.
 *
 * By the claim rate (Asmussen and Rubinstein): N claims by the stopping time T have likelihood ∝ r^N e^{−rT},
 * whose k-th derivative over itself is a Charlier polynomial. By the law: the sum of the claims' scores, plus an
 * extra claim at each moving edge of the density. The others follow from these and from Δ(s), what one more
 * claim at time s adds to ψ:
 *
 *   ∂ψ/∂t = λΔ(t),   c ∂ψ/∂u = ∂ψ/∂t − λΔ(0),   c ∂ψ/∂c = t ∂ψ/∂t − λ ∂ψ/∂λ.
 *
 * They are the forward equation, the backward equation and a change of the unit of time, in the classical model.
 */
import { typicalClaim } from '../../models/laws/quantiles.js'
import type { LawTangent } from '../../models/laws/tangent.js'
import { hasHorizon, type Model } from '../../models/model.js'
import type { Tangent } from '../../models/tangent.js'
import { type Derivative, isByClaimRate } from '../core/question.js'
import { type Functional, type PathValue, samplingRate, type SampledPath } from '../sampling/functional.js'
import { leibnizWeights } from './leibniz.js'
import type { Differentiator } from '../sampling/path-estimator.js'

const COST_OF_A_SCORE = 8
/** n extra claims take 2ⁿ walks. */
const MOST_EXTRA_CLAIMS = 4

/** Fills `out` with ∂ᵣᵏ(r^N e^{−rT})/(r^N e^{−rT}) for k = 0, 1, … */
export function charlier(count: number, size: number, rate: number, out: Float64Array): void {
  out[0] = 1
  for (let k = 0; k + 1 < out.length; k++) {
    out[k + 1] = ((count - k) / rate - size) * out[k] - (k === 0 ? 0 : ((k * size) / rate) * out[k - 1])
  }
}

/** Raising a constant claim is the same as lowering the capital and the premium in proportion. */
function withoutShifts(model: Model, tangent: Tangent): Tangent {
  const shift = tangent.claims?.shifts[0]
  if (!shift) return tangent
  const speed = shift.flow / shift.at
  return {
    claimRate: tangent.claimRate,
    horizon: 0,
    volatility: 0,
    capital: -speed * model.capital,
    premium: tangent.premium - speed * model.premium,
  }
}

/** The identities divide by the premium, which makes them too noisy where it is below this share of the claims. */
const LEAST_PREMIUM = 0.02

/** An atom that moves has no score, so only the constant law's can be followed. */
export const hasLikelihoodRatio =
  ({ claims, claimRate, premium }: Model) =>
  (derivative: Derivative): boolean => {
    const { order, tangent } = derivative
    const law = tangent.claims
    const isScored = !law || (law.hasScore && (law.shifts.length === 0 || claims.min === claims.max))
    const divides = tangent.premium !== 0 || tangent.capital !== 0
    return (
      isByClaimRate(derivative) ||
      (order === 1 && isScored && !(divides && premium < LEAST_PREMIUM * claimRate * typicalClaim(claims)))
    )
  }

/** Writes the derivative by a law's parameter at `row[output]`, and its score less the compensator at `row[control]`. */
function lawWriter(
  functional: Functional,
  law: LawTangent,
  output: number,
  control: number,
): Differentiator['write'] {
  const { model, tilt } = functional
  const edgeMass = law.edges.reduce((sum, { mass }) => sum + mass, 0)
  const tiltedScore = law.edges.reduce(
    (sum, { at, mass }) => sum - mass * Math.exp(tilt.theta * at),
    law.mgf(tilt.theta),
  )
  return (trial, row) => {
    const { path, outcome, random } = trial
    let score = functional.score?.(path, law) ?? 0
    if (!functional.score) for (let i = 0; i < outcome.count; i++) score += law.score(path.sizes[i])
    const expected = model.claimRate * outcome.until
    let slope = outcome.value * (score + expected * edgeMass) + (functional.byLaw?.(path, law) ?? 0)
    const time = law.edges.length > 0 ? random.uniform() * outcome.until : 0
    for (const { at, mass } of law.edges)
      slope += expected * mass * (functional.extra?.given(trial, { time, size: at }) ?? NaN)
    row[output] += slope
    row[control] = score - expected * tiltedScore
  }
}

export function likelihoodRatio(functional: Functional, derivatives: readonly Derivative[]): Differentiator {
  const { model, extra: more } = functional
  const { claimRate, premium } = model
  const rate = samplingRate(functional)
  const order = Math.max(1, ...derivatives.map((derivative) => derivative.order))
  const polynomials = new Float64Array(order + 1)
  const weights = derivatives.map((derivative) => leibnizWeights(functional, derivative.order))
  const tangents = derivatives.map(({ tangent }) => withoutShifts(model, tangent))
  const laws = tangents.flatMap(({ claims }, d) => (claims ? [{ claims, d }] : []))
  const lawWriters = laws.map(({ claims, d }, k) => lawWriter(functional, claims, d, derivatives.length + k))
  const needsCapital = tangents.some((tangent) => tangent.capital !== 0)
  const needsHorizon =
    hasHorizon(model) &&
    tangents.some((tangent) => tangent.premium !== 0 || tangent.capital !== 0 || tangent.horizon !== 0)
  const needRate = derivatives.filter((_, d) => tangents[d].claimRate !== 0 || tangents[d].premium !== 0)
  const orders = more?.anywhere
    ? [...new Set(needRate.map(({ order }) => order))].filter((k) => k <= MOST_EXTRA_CLAIMS)
    : []
  const byRates = new Float64Array(order + 1)
  const extraClaims = Number(needsCapital) + Number(needsHorizon)
  const horizon = hasHorizon(model) ? model.horizon : 0

  const byClaimRate = (outcome: PathValue, weight: Float64Array): number => {
    let sum = 0
    for (let k = 0; k < weight.length; k++)
      sum += weight[k] * polynomials[k] * functional.byClaimRate(outcome, weight.length - 1 - k)
    return sum
  }

  const write = (trial: SampledPath, row: Float64Array): void => {
    const { outcome } = trial
    charlier(outcome.count, outcome.until, rate, polynomials)
    const extra = extraClaims > 0 ? more?.draw(trial) : undefined
    const byHorizon = more && extra && needsHorizon ? claimRate * more.last(trial, extra) : 0
    const atStart = more && extra && needsCapital ? more.at(trial, 0, extra) : 0
    for (const k of orders) byRates[k] = more?.anywhere?.(trial, k) ?? NaN
    for (let d = 0; d < tangents.length; d++) {
      const tangent = tangents[d]
      const byRate = orders.includes(derivatives[d].order)
        ? byRates[derivatives[d].order]
        : byClaimRate(outcome, weights[d])
      row[d] =
        tangent.claimRate * byRate +
        tangent.horizon * byHorizon +
        (more
          ? (tangent.premium * (horizon * byHorizon - claimRate * byRate) +
              tangent.capital * (byHorizon - claimRate * atStart)) /
            premium
          : 0)
    }
    for (const writeLaw of lawWriters) writeLaw(trial, row)
    if (order > 1) row[row.length - 1] = polynomials[order]
  }

  return {
    outputs: derivatives.length,
    controls: laws.length + Number(order > 1),
    replays: 2 * extraClaims + orders.reduce((sum, k) => sum + 2 ** k, 0) + COST_OF_A_SCORE * laws.length,
    write,
  }
}
