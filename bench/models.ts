import { loadModel, type Model, toPromise } from 'ruinwise'
import { modelOf } from './timing.js'

const ERLANG = { claimRate: 1, claims: { law: 'gamma', shape: 2, rate: 2 }, premium: 1.1, capital: 40 }
const PARETO = { claimRate: 1 / 3, claims: { law: 'pareto', shape: 1.5, scale: 1 }, premium: 1, capital: 100 }

export const MODELS: Readonly<Record<string, Model>> = {
  Erlang: await modelOf(ERLANG),
  Fire: await toPromise(loadModel('examples/fire.yaml')),
  'Erlang, t = 200': await modelOf({ ...ERLANG, horizon: 200 }),
  Pareto: await modelOf(PARETO),
  'Pareto, t = 1000': await modelOf({ ...PARETO, capital: 1000, horizon: 1000 }),
  Delayed: await modelOf({
    claimRate: 1,
    claims: { law: 'exponential', rate: 1 },
    premium: 1.2,
    capital: 30,
    settlement: { pattern: 'exponential', mean: 2 },
  }),
}
