import { typicalClaim } from '../laws/quantiles.js'
import type { Model } from '../model.js'
import { piecewise, type PremiumRule } from './premium.js'

/** A path is lifted by this many times all that it earns and usually loses. Only one that falls further still ends early. */
const LIFT = 2 ** 12

function lifted(rule: PremiumRule, by: number): PremiumRule {
  const { segments, at } = rule
  if (!segments) return { ...rule, at: (reserve) => at(reserve - by) }
  return piecewise([
    { from: 0, rate: at(0), slope: 0 },
    ...segments.map((one) => ({ ...one, from: one.from + by })),
  ])
}

/** A model with a horizon, whose reserve moves as this one's would if it went on below zero, at the premium that it has at zero. */
export function ignoringRuin(model: Model): Model {
  const { capital, claimRate, claims, premium, horizon, dynamics } = model
  const by =
    LIFT *
    (premium * horizon +
      (1 + claimRate * horizon) * typicalClaim(claims) +
      dynamics.volatility * Math.sqrt(horizon))
  const rule = dynamics.rule && lifted(dynamics.rule, by)
  return { ...model, capital: capital + by, dynamics: { ...dynamics, rule, maxClaims: Infinity } }
}
