/**
 * Algorithm B of Rojas-Nandayapa and Asmussen. Each ladder step has a height V and a reserve W lost before it,
 * and takes as long as an independent copy R of the premium less the claims takes to rise by W. So
 *
 *   ψ(u, t) = P(V₁ + … + V_L > u, and W₁ + … + W_K < max R up to t),
 *
 * where step K passes u. The largest height is integrated out as in `asmussen-kroese`, and each W is drawn
 * below ct. The paper's leading factor 1 − ρ should be P(L > 0) = ρ; with L drawn in proportion to its size,
 * that and the factor L become ρ/(1 − ρ). Conditions: a horizon and a net profit.
 */
import type * as E from 'fp-ts/lib/Either.js'
import { CLASSICAL } from '../../models/capabilities.js'
import { tailQuantile } from '../../models/laws/quantiles.js'
import { lazy } from '../../models/lazy.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { FreshClaims } from '../../models/process/claims.js'
import type { Random } from '../../models/random/stream.js'
import { exponentials } from '../../models/random/ziggurat.js'
import type { Estimator } from '../core/estimator.js'
import { otherHeights, type Others, stopLossWeight, whyOverflows } from '../sampling/ladder/other-heights.js'
import { HORIZON_ONLY, type Method, NEEDS_PROFIT, type Plan, simulated, unless } from '../core/method.js'
import { type Question, unsupported } from '../core/question.js'
import { needsNoGuide } from '../sampling/choice.js'

const COST_OF_A_STEP = 30

/** Whether the premium less the claims rises above `level` within the horizon. */
function rises({ premium, horizon }: Model, claims: FreshClaims, level: number): boolean {
  for (let needed = level; needed < premium * horizon; needed += claims.size) {
    claims.advance()
    if (premium * claims.time > needed) return true
  }
  return false
}

function onePath(model: Model, others: Others, claims: FreshClaims, random: Random): number {
  const law = model.claims
  const earned = model.premium * model.horizon
  others.draw()
  let weight = others.weight * stopLossWeight(model) * law.stopLoss(others.threshold(model.capital))
  let lost = 0
  if (weight === 0) return 0
  others.toRuin(model, (height) => {
    const logTail = law.logTail(height)
    const inTime = -Math.expm1(law.logTail(height + earned) - logTail) || 0
    weight *= inTime
    if (inTime > 0)
      lost += Math.max(0, tailQuantile(law, logTail + Math.log1p(-inTime * random.uniform())) - height)
  })
  return weight > 0 && rises(model, claims.restart(), lost) ? weight : 0
}

function planOf(model: Model, question: Question): E.Either<string, Plan> {
  const heights = otherHeights(model)
  // The heights are drawn for ruin at any time. Of the ruin that no one claim decides, few paths may be in time.
  const size = needsNoGuide(model, question) ? 0 : heights.most
  const arrivals = lazy(() => ({ gaps: exponentials(1 / model.claimRate), sizes: model.claims.sampler(0) }))
  const estimator: Estimator = {
    outputs: 1,
    controls: 0,
    work: 2 * model.claimRate * model.horizon + COST_OF_A_STEP * (heights.work + 4),
    ceiling: lossRatio(model) / (1 - lossRatio(model)),
    sizes: [size],
    sample: (random, paths) => {
      const others = heights.start(random)
      const claims = new FreshClaims(arrivals(), random)
      return [Float64Array.from({ length: paths }, () => onePath(model, others, claims, random))]
    },
  }
  return simulated(estimator)
}

export const algorithmB: Method = {
  name: 'algorithm-b',
  requires: CLASSICAL,
  summary:
    "integrates out the largest ladder height, then times the ladder steps (Rojas-Nandayapa and Asmussen's Algorithm B)",
  plan: (model, question) =>
    unless(
      [
        !hasHorizon(model) && HORIZON_ONLY,
        lossRatio(model) >= 1 && NEEDS_PROFIT,
        whyOverflows(model),
        unsupported(question, () => false),
      ],
      () => planOf(model, question),
    ),
}
