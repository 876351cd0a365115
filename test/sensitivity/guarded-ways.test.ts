/** Algorithm A beyond the classical model, where one claim is not the likeliest way to ruin. A capped tail lets the tilt give the truth. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { allowedWith, choose } from '../../sensitivity/methods.js'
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
  expectNear(found, truth, 0.3)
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
])('to simulate, auto takes %s for a capital of %d and a retention of %d', (name, capital, retention) => {
  for (const part of [{ claimRate: 1 }, { arrivals: ERLANG }]) {
    const capped = model({ ...CAPPED, ...part, capital, reinsurance: { retention, loading: 0.2 } })
    expect(orThrow(choose('auto', capped, questionOf(capped), allowedWith(1000))).method.name).toBe(name)
  }
})

const CUBIC = { claims: { law: 'pareto', shape: 3, scale: 2 }, premium: 1.2, horizon: 1 }

test.each([520, 600, 690])('it finds ruin by two claims that are both at a retention of %d', (retention) => {
  const spec = { ...CUBIC, claimRate: 1, capital: 1000, reinsurance: { retention, loading: 0.2 } }
  const [found] = answers('algorithm-a', model(spec))
  expectNear(found, answers('tilt', model(spec), { paths: 200_000 })[0], 0.3)
})

test('it finds ruin by two claims where a delay keeps one from sufficing', () => {
  const settlement = { pattern: 'linear', duration: 2 }
  const spec = { ...CAPPED, claimRate: 1, capital: 50, horizon: 1, settlement }
  const psi = (method, terms) =>
    answers(method, model({ ...spec, reinsurance: { retention: 90, loading: 0, ...terms } }), {
      paths: 100_000,
    })[0]
  const [layered, capped] = [psi('algorithm-a', { limit: 5000 }), psi('tilt', {})]
  // One claim beyond the limit adds about 3.4e-8 to what capped claims give.
  expect(capped.standardError).toBeLessThan(0.1 * capped.value)
  expect(layered.standardError).toBeLessThan(0.05 * layered.value)
  expect(layered.value).toBeGreaterThan(3.4e-8 + 0.7 * capped.value)
})

test('the claim that is due at the horizon is boosted like any other', () => {
  const spec = { ...CUBIC, arrivals: { law: 'constant', value: 0.1 }, premium: 12, capital: 3000 }
  const psi = (horizon) =>
    answers('algorithm-a', model({ ...spec, horizon, reinsurance: { retention: 2000, loading: 0.2 } }))[0]
  expectNear(psi(0.3), psi(0.31), 0.24)
})

test('a difference that is 0 on every path keeps an error bar of one path over the step', () => {
  const spec = {
    ...CAPPED,
    claimRate: 1,
    capital: 20,
    horizon: 1,
    reinsurance: { retention: 30, loading: 0.2 },
  }
  const [, slope] = answers('crude', model(spec), { wrt: ['reinsurance.retention'] })
  expect(slope.value).toBe(0)
  expectNear(slope, -1.24e-7, { absolute: 2e-4 })
})

test.each([
  [{ law: 'pareto', shape: 3, scale: 2 }, 90, 100, 56],
  [{ law: 'weibull', shape: 0.4, scale: 0.3 }, 33, 1000, 300],
])(
  'a far limit does not hide ruin by several claims at the retention: %j',
  (claims, premium, capital, retention) => {
    const spec = { claimRate: 30, claims, premium, capital, horizon: 1 }
    const psi = (method, terms) =>
      answers(method, model({ ...spec, reinsurance: { retention, loading: 0, ...terms } }))[0]
    expectNear(psi('algorithm-a', { limit: 1e4 * retention }), psi('tilt', {}), 0.5)
  },
)

test('under a steep tail, the search for the size that ruins leaves no rare heavy path', () => {
  const spec = {
    claimRate: 10,
    claims: { law: 'weibull', shape: 0.5, scale: 0.5 },
    premium: 12,
    capital: 300,
    horizon: 1,
  }
  const [found] = answers('algorithm-a', model({ ...spec, premium: { rate: 12, interest: 0 } }), {
    paths: 8000,
  })
  expectNear(found, answers('algorithm-a', model(spec))[0], 0.03)
  expect(found.standardError).toBeLessThan(0.025 * found.value)
})
