// The models and questions whose intervals are counted. An expensive one asks for less accuracy, which leaves it fewer paths to be honest with.
import type { GeometrySpec } from '../models/geometry/spec.js'
import type { ModelSpec } from '../src/index.js'

export interface Case {
  readonly name: string
  readonly spec: ModelSpec | GeometrySpec
  readonly method: string
  readonly relError: number
  /** The quantity, if it is not ψ. It needs `against`. */
  readonly of?: string
  /** The order of the derivative by the claim rate or the intensity, which is counted along with ψ. */
  readonly order?: number
  /** The parameter to calibrate instead. The target is the model's own ψ, so the root is its own value. */
  readonly root?: 'capital' | 'premium'
  /** Where nothing deterministic gives the truth, a long run of this other method does. */
  readonly against?: string
}

const erlang = {
  claimRate: 1,
  claims: { law: 'gamma', shape: 2, rate: 2 },
  premium: 1.5,
  capital: 3,
} as const
const exponential = { ...erlang, claims: { law: 'exponential', rate: 1 } } as const
const pareto = {
  claimRate: 1,
  claims: { law: 'pareto', shape: 1.5, scale: 0.5 },
  premium: 2,
  capital: 20,
} as const

const MODELS = {
  Erlang: erlang,
  'Erlang, far out': { ...erlang, premium: 1.1, capital: 40 },
  'Erlang, loading 1 %': { ...erlang, premium: 1.01, capital: 50 },
  'Erlang, loading 0.01 %': { ...erlang, premium: 1.0001, capital: 20 },
  'Erlang, loading 5 %': { ...erlang, premium: 1.05, capital: 10 },
  'Exponential, horizon': { ...exponential, capital: 1, horizon: 3 },
  'Exponential, renewal': { ...exponential, claimRate: undefined, arrivals: erlang.claims },
  'Exponential, delay': { ...exponential, settlement: { pattern: 'exponential', mean: 0.5 } },
  'Pareto 1.5': pareto,
  'Pareto 1.5, far out': { ...pareto, capital: 1e4 },
  'Pareto 1.5, horizon': { ...pareto, capital: 3, horizon: 4 },
  'Pareto 1.5, 130 claims': { ...pareto, capital: 100, horizon: 130 },
  Lognormal: { ...pareto, claims: { law: 'lognormal', meanlog: -1, sdlog: 1.4 } },
  'Pareto 3, layer': {
    claimRate: 10,
    claims: { law: 'pareto', shape: 3, scale: 2 },
    premium: 15,
    capital: 40,
    horizon: 1,
    reinsurance: { retention: 12, limit: 200, loading: 0.5 },
  },
  'Pareto 1.5, noise': { ...pareto, horizon: 4, volatility: 3 },
  'Pareto 1.5, interest': { ...pareto, capital: 3, horizon: 4, premium: { rate: 2, interest: 0.1 } },
  'Lognormal, 1e6 claims': {
    claimRate: 1e6,
    claims: { law: 'lognormal', meanlog: 7, sdlog: 1.5 },
    premium: { loading: 0.05 },
    capital: 2.2e6,
    horizon: 1,
  },
  'Pareto 1.7, mixed': {
    claimRate: 10,
    claims: { law: 'pareto', shape: 1.7, scale: 0.7 },
    mixing: { cv: 0.3 },
    premium: 14,
    capital: 40,
    horizon: 1,
  },
  Discs: {
    geometry: 'boolean',
    dimension: 2,
    intensity: 1,
    radius: { law: 'constant', value: 0.5 },
    functional: 'covered',
  },
} as const

const row = (
  name: keyof typeof MODELS,
  method: string,
  relError: number,
  rest: Partial<Case> = {},
): Case => ({
  name,
  spec: MODELS[name],
  method,
  relError,
  ...rest,
})

export const CASES: readonly Case[] = [
  row('Erlang', 'ladder', 0.005, { order: 1 }),
  row('Erlang', 'ladder', 0.005, { order: 2 }),
  row('Erlang, far out', 'ladder', 0.005, { order: 1 }),
  row('Erlang, loading 5 %', 'ladder', 0.005, { order: 2 }),
  row('Erlang, loading 1 %', 'ladder', 0.005, { order: 1 }),
  row('Erlang, loading 0.01 %', 'ladder', 0.005),
  row('Erlang', 'tilt', 0.02, { order: 1 }),
  row('Erlang', 'asmussen-rubinstein', 0.1, { order: 2 }),
  row('Erlang', 'theorem-7', 0.05, { order: 1 }),
  row('Erlang', 'finite-difference', 0.2, { order: 1 }),
  row('Exponential, horizon', 'crude', 0.02, { order: 1 }),
  row('Exponential, horizon', 'virtual-rpa', 0.05, { order: 1 }),
  row('Exponential, horizon', 'phantom-rpa', 0.05, { order: 1 }),
  row('Exponential, horizon', 'phantom-rpa-distinct', 0.05, { order: 1 }),
  row('Exponential, horizon', 'virtual-rpa', 0.5, { order: 2 }),
  row('Exponential, horizon', 'phantom-rpa', 0.5, { order: 2 }),
  row('Exponential, horizon', 'phantom-rpa-distinct', 0.5, { order: 2 }),
  row('Exponential, horizon', 'algorithm-a', 0.5, { order: 2 }),
  row('Exponential, renewal', 'tilt', 0.02),
  row('Exponential, delay', 'tilt', 0.05, { against: 'asmussen-rubinstein' }),
  row('Pareto 1.5', 'asmussen-kroese', 0.005),
  row('Pareto 1.5', 'asmussen-kroese', 0.05, { order: 2 }),
  row('Pareto 1.5, far out', 'asmussen-kroese', 0.005),
  row('Lognormal', 'asmussen-kroese', 0.05, { order: 1 }),
  row('Pareto 1.5, horizon', 'algorithm-a', 0.02, { order: 1, against: 'crude' }),
  row('Pareto 1.5, 130 claims', 'algorithm-a', 0.005, { against: 'asmussen-rubinstein' }),
  row('Pareto 1.5, horizon', 'algorithm-b', 0.05, { against: 'algorithm-a' }),
  row('Pareto 3, layer', 'guided', 0.05, { order: 1, against: 'transform' }),
  row('Pareto 3, layer', 'algorithm-a', 0.05, { against: 'transform' }),
  row('Pareto 1.5, noise', 'guided', 0.05, { order: 1, against: 'transform' }),
  row('Pareto 1.5, interest', 'guided', 0.02, { against: 'crude' }),
  row('Lognormal, 1e6 claims', 'guided', 0.02, { against: 'transform' }),
  row('Pareto 1.7, mixed', 'cross-entropy', 0.05, { against: 'transform' }),
  row('Pareto 1.7, mixed', 'cross-entropy', 0.05, { of: 'var', against: 'transform' }),
  row('Pareto 1.7, mixed', 'cross-entropy', 0.05, { of: 'tvar', against: 'transform' }),
  row('Erlang', 'robbins-monro', 0.005, { root: 'capital' }),
  row('Erlang', 'robbins-monro', 0.005, { root: 'premium' }),
  row('Erlang, loading 1 %', 'robbins-monro', 0.005, { root: 'capital' }),
  row('Pareto 1.5', 'robbins-monro', 0.02, { root: 'capital' }),
  row('Discs', 'virtual-rpa', 0.1, { order: 2 }),
  row('Discs', 'pivotal-count', 0.05, { order: 1 }),
  row('Discs', 'pivotal-volume', 0.05, { order: 1 }),
]
