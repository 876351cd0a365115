/** Models in which one claim is not the likeliest way to ruin, or not the only one. The transform or the tilt gives the truth. */
import { describe, expect, test } from 'vitest'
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

const CUBIC = { claims: { law: 'pareto', shape: 3, scale: 2 }, premium: 1.2, horizon: 1 }
const CATASTROPHE = {
  claimRate: 200,
  claims: {
    law: 'mixture',
    weights: [0.9999, 0.0001],
    components: [
      { law: 'exponential', rate: 1 },
      { law: 'pareto', shape: 2.5, scale: 2 },
    ],
  },
  premium: 260,
  capital: 50,
  horizon: 5,
}

const solved = (spec) => answers('transform', model(spec))[0]

describe.each(['guided', 'algorithm-a'])('%s finds ruin by', (method) => {
  const psi = (spec, paths = 6000) => answers(method, model(spec), { paths })[0]

  test('many small claims, beside a rare catastrophe', () => {
    expectNear(psi(CATASTROPHE, 1500), solved(CATASTROPHE), 0.2)
  })

  test.each([
    ['renewal arrivals', { arrivals: { law: 'exponential', rate: 1 } }],
    ['a limit on the claims', { claimRate: 1, maxClaims: 1000 }],
  ])('two claims, with %s that change nothing', (_, part) => {
    expectNear(psi({ ...CAPPED, ...part }), solved({ ...CAPPED, claimRate: 1 }), 0.2)
  })

  test.each([
    ['two claims of a renewal stream', { ...LOWER, arrivals: ERLANG }],
    ['two claims among the first few', { ...LOWER, arrivals: ERLANG, maxClaims: 6, horizon: undefined }],
    ['the noise', NOISY],
    ['the noise, under interest', { ...NOISY, premium: { rate: 1.5, interest: 0.001 } }],
  ])('%s, as the tilt does', (_, spec) => {
    expectNear(psi(spec), answers('tilt', model(spec), { paths: 60_000 })[0], 0.25)
  })

  test.each([520, 600, 690])('two claims that are both at a retention of %d', (retention) => {
    const spec = { ...CUBIC, claimRate: 1, capital: 1000, reinsurance: { retention, loading: 0.2 } }
    expectNear(psi(spec), solved(spec), 0.2)
  })

  test('two claims, where a delay keeps one from sufficing', () => {
    const spec = {
      ...CAPPED,
      claimRate: 1,
      capital: 50,
      horizon: 1,
      settlement: { pattern: 'linear', duration: 2 },
    }
    const under = (terms) => ({ ...spec, reinsurance: { retention: 90, loading: 0, ...terms } })
    const [capped] = answers('tilt', model(under({})), { paths: 100_000 })
    const layered = psi(under({ limit: 5000 }), 30_000)
    // One claim beyond the limit adds about 3.4e-8 to what capped claims give.
    expect(capped.standardError).toBeLessThan(0.1 * capped.value)
    expect(layered.standardError).toBeLessThan(0.05 * layered.value)
    expect(layered.value).toBeGreaterThan(3.4e-8 + 0.7 * capped.value)
  })

  test('the claim that is due at the horizon', () => {
    const spec = { ...CUBIC, arrivals: { law: 'constant', value: 0.1 }, premium: 12, capital: 3000 }
    const until = (horizon) =>
      psi({ ...spec, horizon, reinsurance: { retention: 2000, loading: 0.2 } }, 20_000)
    expectNear(until(0.3), until(0.31), 0.24)
  })

  test.each([
    [{ law: 'pareto', shape: 3, scale: 2 }, 90, 100, 51],
    [{ law: 'weibull', shape: 0.4, scale: 0.3 }, 33, 1000, 300],
  ])('several claims at the retention, under a far limit: %j', (claims, premium, capital, retention) => {
    const under = (terms) => ({
      claimRate: 30,
      claims,
      premium,
      capital,
      horizon: 1,
      reinsurance: { retention, loading: 0, ...terms },
    })
    expectNear(psi(under({ limit: 1e4 * retention })), solved(under({})), 0.25)
  })
})

test.each([
  ['algorithm-a', 'guided', 1000, 2000],
  ['guided', 'guided', 2500, 2000],
  ['guided', 'tilt', 250, 100],
  ['tilt', 'tilt', 12, 10],
])(
  'to simulate, auto takes %s, and %s for renewals, at a capital of %d and a retention of %d',
  (ofPoisson, ofRenewals, capital, retention) => {
    const chosen = [{ claimRate: 1 }, { arrivals: ERLANG }].map((part) => {
      const capped = model({ ...CAPPED, ...part, capital, reinsurance: { retention, loading: 0.2 } })
      return orThrow(choose('auto', capped, questionOf(capped), allowedWith(1000))).method.name
    })
    expect(chosen).toEqual([ofPoisson, ofRenewals])
  },
)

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

test('under a steep tail, the search for the size that ruins leaves no rare heavy path', () => {
  const spec = {
    claimRate: 10,
    claims: { law: 'weibull', shape: 0.5, scale: 0.5 },
    premium: 12,
    capital: 300,
    horizon: 1,
  }
  const [found] = answers('algorithm-a', model({ ...spec, premium: { rate: 12, interest: 0 } }), {
    paths: 20_000,
  })
  expectNear(found, answers('algorithm-a', model(spec))[0], 0.03)
  expect(found.standardError).toBeLessThan(0.025 * found.value)
})

test('Algorithm A is right where the aggregate of small claims leaves hardly a large one', () => {
  const spec = { ...CUBIC, claimRate: 1e5, premium: { loading: 0.25 }, capital: 3e4 }
  expectNear(answers('algorithm-a', model(spec), { paths: 2000 })[0], solved(spec), 0.1)
})
