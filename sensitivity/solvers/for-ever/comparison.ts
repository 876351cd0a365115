/** Bounds on ψ with no horizon, from solved models that are surely safer and surely riskier. */
import { scaled } from '../../../models/laws/scaled.js'
import { typicalClaim } from '../../../models/laws/quantiles.js'
import { expectedClaims, type Model } from '../../../models/model.js'
import { interestOf, ruleOf } from '../../../models/process/dynamics.js'
import { paidShare, type Payout } from '../../../models/process/payout.js'
import { leastPremium } from '../../../models/process/premium.js'
import { asLevy, solveLevy } from '../nearest.js'
import { BRIEF } from '../transform/inversion.js'
import { spitzerRuin } from './spitzer.js'
import { volterraRuin } from './volterra.js'

/** The models are solved to this share. */
const ROUGHLY = 0.005
/** The shares of a claim for which the time to pay them is tried. */
const PAID = [0.9, 0.99, 0.999]
/** The shares of the margin and of the capital that are set aside for the noise. */
const FOR_NOISE = [0.1, 0.3]

type Side = 'low' | 'high'

const changed = (model: Model, dynamics: Partial<Model['dynamics']>, rest: Partial<Model> = {}): Model => ({
  ...model,
  ...rest,
  dynamics: { ...model.dynamics, ...dynamics },
})

/** More premium only lowers ψ. */
function atOneRate(model: Model, side: Side): number {
  const rule = ruleOf(model)
  const rates = rule.segments?.map(({ rate }) => rate) ?? [Infinity]
  const premium = side === 'high' ? leastPremium(rule, 0) : Math.max(rule.eventual, ...rates)
  return premium < Infinity ? boundOf(changed(model, { rule: undefined }, { premium }), side) : 0
}

/** A delay only lowers ψ, but no more than by its premium and what it leaves unpaid. Where ruin is due, the noise then helps half the time at most. */
function promptly(model: Model, settlement: Payout, side: Side): number {
  const [interest, prompt] = [interestOf(model), { settlement: undefined }]
  if (interest === undefined) return atOneRate(model, side)
  if (side === 'high') return boundOf(changed(model, prompt), side)
  if (Number.isNaN(settlement.rate)) return 0
  const size = typicalClaim(model.claims)
  const bounds = PAID.map((share) => {
    let delay = 1e-3 / model.claimRate
    while (paidShare(settlement, size, delay) < share) delay *= 1.2
    const claims = scaled(model.claims, paidShare(settlement, size, delay) * Math.exp(-interest * delay))
    return boundOf(
      changed(
        model,
        { ...prompt, volatility: 0 },
        { claims, capital: model.capital + model.premium * delay },
      ),
      side,
    )
  })
  return Math.max(...bounds) / (model.dynamics.volatility > 0 ? 2 : 1)
}

/** Ruin needs either the claims or the noise to use up its own part of the capital and the premium. */
function quietly(model: Model, side: Side): number {
  const { capital, premium, dynamics } = model
  if (side === 'low') return boundOf(changed(model, { volatility: 0 }), side) / 2
  const bounds = FOR_NOISE.map((share) => {
    const [rate, reserve] = [share * (premium - expectedClaims(model)), share * capital]
    const rest = changed(model, { volatility: 0 }, { premium: premium - rate, capital: capital - reserve })
    return boundOf(rest, side) + Math.exp((-2 * rate * reserve) / dynamics.volatility ** 2)
  })
  return Math.min(1, ...bounds)
}

export function boundOf(model: Model, side: Side): number {
  const { settlement, rule, interarrivalTimes, volatility } = model.dynamics
  if (settlement) return promptly(model, settlement, side)
  if (ruleOf(model).eventual <= expectedClaims(model) && ruleOf(model).eventual < Infinity) return 1
  if (!interarrivalTimes)
    return (rule ? volterraRuin(model, ROUGHLY) : solveLevy(asLevy(model), ROUGHLY, BRIEF)[0])[side]
  if (rule) return atOneRate(model, side)
  return volatility > 0 ? quietly(model, side) : spitzerRuin(model, interarrivalTimes, ROUGHLY)[side]
}
