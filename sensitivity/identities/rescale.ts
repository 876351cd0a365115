/** The same model in other units of money or of time. Its ψ is the same. */
import type { PremiumSpec, SettlementSpec } from '../../models/codecs/dynamics-spec.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'

type Factors = Readonly<Record<string, number>>

/** Multiplies every number, at any depth, by the factor for the key that it stands under. */
function times<A>(data: A, factors: Factors, factor = 1): A {
  if (typeof data === 'number') return (data * factor) as A
  if (Array.isArray(data)) return data.map((item: unknown) => times(item, factors, factor)) as A
  if (typeof data !== 'object' || data === null) return data
  return Object.fromEntries(
    Object.entries(data).map(([key, entry]) => [key, times(entry, factors, factors[key])]),
  ) as A
}

/** The law of aZ. */
export function scaledLaw(law: LawSpec, a: number): LawSpec {
  if (law.law === 'mixture')
    return { ...times(law, { above: a }), components: law.components.map((part) => scaledLaw(part, a)) }
  if (law.law === 'lognormal') return { ...times(law, { above: a }), meanlog: law.meanlog + Math.log(a) }
  const sizes = { above: a, scale: a, mean: a, min: a, max: a, value: a, values: a }
  return times(law, { ...sizes, rate: 1 / a, rates: 1 / a, shape: law.law === 'inverseGaussian' ? a : 1 })
}

/** Amounts are `money` times as large, and durations `time` times as long. */
export function rescaled(spec: ModelSpec, money: number, time: number): ModelSpec {
  const { claims, arrivals, premium, settlement, reinsurance, ...numbers } = spec
  const rate = money / time
  const newPremium: PremiumSpec =
    typeof premium === 'function'
      ? (reserve) => rate * premium(reserve / money)
      : times(premium, { rate, interest: 1 / time, from: money, reserve: money }, rate)
  const newSettlement: SettlementSpec | undefined =
    typeof settlement === 'function'
      ? (elapsed, size) => money * settlement(elapsed / time, size / money)
      : times(settlement, { mean: time, duration: time, times: time })
  const factors = { claimRate: 1 / time, capital: money, horizon: time, volatility: money / Math.sqrt(time) }
  return {
    ...times({ ...numbers, fit: undefined }, factors),
    claims: scaledLaw(claims, money),
    arrivals: arrivals && scaledLaw(arrivals, time),
    premium: newPremium,
    settlement: newSettlement,
    reinsurance: times(reinsurance, { retention: money, limit: money }),
  }
}
