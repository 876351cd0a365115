import { parameters } from '../../models/parameters.js'
import { toPromise } from '../../src/index.js'
import { model } from './models.js'

export const ERLANG = { law: 'gamma', shape: 2, rate: 2 }
export const BASE = { claimRate: 1, claims: ERLANG, premium: 1.4, capital: 3 }
export const renewal = (
  { claimRate, ...spec },
  arrivals = { law: 'gamma', shape: 2, rate: 2 * claimRate },
) => ({
  ...spec,
  arrivals,
})
export const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))
export const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)

export const PARTS = {
  delay: (spec) => ({ ...spec, settlement: { pattern: 'exponential', mean: 0.5 } }),
  schedule: (spec) => ({ ...spec, settlement: { pattern: 'schedule', times: [0.5, 2], paid: [0.6, 1] } }),
  interest: (spec) => ({ ...spec, premium: { rate: 0.9 * spec.premium, interest: 0.1 } }),
  dividends: (spec) => ({
    ...spec,
    premium: {
      bands: [
        { from: 0, rate: 1.5 * spec.premium },
        { from: 2, rate: spec.premium },
      ],
    },
  }),
  renewal: (spec) => renewal(spec, { law: 'weibull', shape: 0.7, scale: 0.8 }),
  noise: (spec) => ({ ...spec, volatility: 0.8 }),
}
export const withParts = (names, spec) => names.split('+').reduce((built, name) => PARTS[name](built), spec)
