/** Algorithm A beyond the classical model, where one claim is not the likeliest way to ruin. A capped tail lets the tilt give the truth. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { choose } from '../../sensitivity/methods.js'
import { model } from '../support/models.js'
import { answers, expectNear, questionOf } from '../support/statistics.js'

const CAPPED = {
  claims: { law: 'pareto', shape: 2, scale: 1 },
  premium: 1.5,
  capital: 2500,
  horizon: 10,
  reinsurance: { retention: 2000, loading: 0.2 },
}
const LOWER = { ...CAPPED, capital: 250, reinsurance: { retention: 200, loading: 0.2 } }
const ERLANG = { law: 'gamma', shape: 3, rate: 3 }
const NOISY = { ...CAPPED, claimRate: 1, capital: 20_000, horizon: 1, volatility: 4000 }

const expectFound = (spec, truth) => {
  const [found] = answers('algorithm-a', model(spec), { paths: 30_000 })
  expectNear(found, truth)
  for (const { value, standardError } of [found, truth]) expect(standardError).toBeLessThan(0.1 * value)
}

test.each([
  ['renewal arrivals', { arrivals: { law: 'exponential', rate: 1 } }],
  ['a limit on the claims', { claimRate: 1, maxClaims: 1000 }],
])('with %s that change nothing, it finds ruin by two claims as in the classical model', (_, part) => {
  expectFound({ ...CAPPED, ...part }, answers('algorithm-a', model({ ...CAPPED, claimRate: 1 }))[0])
})

test.each([
  ['two claims of a renewal stream', { ...LOWER, arrivals: ERLANG }],
  ['two claims among the first few', { ...LOWER, arrivals: ERLANG, maxClaims: 6, horizon: undefined }],
  ['the noise', NOISY],
  ['the noise, in short steps', { ...NOISY, premium: { rate: 1.5, interest: 0.001 } }],
])('it finds ruin by %s, as the tilt does', (_, spec) => {
  expectFound(spec, answers('tilt', model(spec), { paths: 60_000 })[0])
})

test.each([
  ['algorithm-a', 1000, 2000],
  ['algorithm-a', 2500, 2000],
  ['tilt', 250, 100],
  ['tilt', 12, 10],
])('auto takes %s for a capital of %d and a retention of %d', (name, capital, retention) => {
  for (const part of [{ claimRate: 1 }, { arrivals: ERLANG }]) {
    const capped = model({ ...CAPPED, ...part, capital, reinsurance: { retention, loading: 0.2 } })
    expect(orThrow(choose('auto', capped, questionOf(capped))).method.name).toBe(name)
  }
})
