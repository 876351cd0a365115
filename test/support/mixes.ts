import { peakBetween } from '../../models/numerics/roots.js'
import { optimize, toPromise } from '../../src/index.js'
import { EXPONENTIAL, model } from './models.js'

export const run = (options, spec = EXPONENTIAL) =>
  toPromise(optimize({ threads: 1, ...options })(model(spec)))

export const TREATY = {
  claimRate: 1,
  claims: { law: 'pareto', shape: 2.5, scale: 1.5 },
  premium: 1.25,
  capital: 20,
  reinsurance: { retention: 8, loading: 0.5 },
}
export const retaining = (retention, spec = TREATY) => ({
  ...spec,
  reinsurance: { ...spec.reinsurance, retention },
})

// For Exp(1) claims at rate 1, the capital that meets a target is −log(c × target)/(1 − 1/c).
export const capitalFor = (premium, target = 0.01) => -Math.log(premium * target) / (1 - 1 / premium)
export const leastCost = (target) => {
  const premium = peakBetween((c) => -c - 0.05 * capitalFor(c, target), 1.01, 5)
  return { premium, capital: capitalFor(premium, target), cost: premium + 0.05 * capitalFor(premium, target) }
}
export const MIX = {
  vary: { premium: [0.5, 5], capital: [0, 100] },
  cost: { premium: 1, capital: 0.05 },
  target: 0.01,
}
export const BEST = leastCost(0.01)
export const PRICE = (leastCost(0.01 - 1e-6).cost - leastCost(0.01 + 1e-6).cost) / 2e-6
