/** Books with several lines and a calendar. The transform and the simulation share only the model, and each checks the other. */
import { describe, test } from 'vitest'
import { CALENDAR, figures, FIRE, GROUP, SMALL, TERMS, YEAR } from '../support/books.js'
import { model } from '../support/models.js'
import { answers, expectNear } from '../support/statistics.js'

function expectSolved(spec, options, tolerated, simulated = spec) {
  const truths = figures('transform', spec, options)
  figures('cross-entropy', simulated, options).forEach((found, i) =>
    expectNear(found, truths[i], i === 0 ? 0.06 : tolerated, options.wrt?.[i - 1]),
  )
}

describe('simulation agrees with the transform', () => {
  const whole = { ...SMALL, ...TERMS, ...CALENDAR, capital: 3, horizon: 0.9, volatility: 1 }
  const wrt = [
    'claimRate',
    'claims.mean',
    'premium',
    'policy.deductible',
    'mixing.cv',
    'trend.claims',
    'trend.premium',
    'trend.claimRate',
  ]

  test.each([undefined, 'var', 'tvar'])('with every key, for %s', (of) => {
    expectSolved({ ...whole, ruinAt: 'yearEnd' }, { of, level: 0.98, wrt, paths: 70_000 }, 0.25)
  })

  test('by the season, the terms and the horizon', () => {
    const spec = {
      ...whole,
      season: [3, 1],
      horizon: 1.4,
      policy: { limit: 4 },
      reinsurance: { retention: 2, limit: 1, loading: 0.2 },
    }
    expectSolved(
      spec,
      {
        of: 'tvar',
        level: 0.9,
        wrt: ['season.0', 'policy.limit', 'reinsurance.limit', 'horizon', 'volatility'],
        paths: 170_000,
      },
      0.25,
    )
  })

  test.each([false, true])(
    'for lines under a common factor over several years, persistent: %s',
    (persistent) => {
      const spec = { ...GROUP, horizon: 2.5, mixing: { cv: 0.2, persistent } }
      expectSolved(
        spec,
        { of: 'var', wrt: ['lines.fire.claimRate', 'lines.small.claims.mean', 'premium'], paths: 100_000 },
        0.25,
      )
    },
  )

  test.each([
    [{ cv: 0.3 }, 1],
    [{ cv: 1.5, persistent: true }, 2],
  ])('for ruin at any time under %j', (mixing, horizon) => {
    expectSolved(
      { ...SMALL, ...YEAR, horizon, mixing },
      { wrt: ['capital', 'mixing.cv', 'claims.mean', 'horizon'], paths: 70_000 },
      0.25,
    )
  })

  test.each([
    ['interest of 0', { premium: { rate: 16, interest: 0 } }],
    ['a tiny delay', { settlement: { pattern: 'linear', duration: 1e-5 } }],
  ])('through a flow, with %s', (_, idle) => {
    const [mixed, growing] = [{ mixing: { cv: 0.3 } }, { ...CALENDAR, ruinAt: 'yearEnd' }].map((keys) => ({
      ...SMALL,
      ...YEAR,
      ...keys,
    }))
    expectSolved(mixed, { wrt: ['capital'], paths: 75_000 }, 0.25, { ...mixed, ...idle })
    expectSolved(growing, {}, 0, { ...growing, ...idle })
    expectSolved(growing, { of: 'var', paths: 35_000 }, 0, { ...growing, ...idle })
  })

  test('for renewal arrivals that are Poisson', () => {
    const spec = { ...SMALL, ...YEAR, trend: { claims: 0.3 } }
    expectSolved(spec, { of: 'var', paths: 50_000 }, 0, {
      ...spec,
      claimRate: undefined,
      arrivals: { law: 'exponential', rate: 8 },
    })
  })

  test('by the law of the waits', () => {
    const [spec, options] = [
      { ...SMALL, ...YEAR },
      { of: 'var', level: 0.95, paths: 180_000 },
    ]
    const renewal = { ...spec, claimRate: undefined, arrivals: { law: 'exponential', rate: 8 } }
    expectNear(
      figures('cross-entropy', renewal, { ...options, wrt: ['arrivals.rate'] })[1],
      figures('transform', spec, { ...options, wrt: ['claimRate'] })[1],
      0.15,
    )
  })

  const MOTOR = {
    claimRate: 20_000,
    claims: { law: 'lognormal', meanlog: 7, sdlog: 1.3 },
    policy: { deductible: 800, limit: 2e5 },
    premium: { loading: 0.05 },
    capital: 3.5e6,
    horizon: 1,
  }

  test.each([0, 0.3])('with small claims in aggregate under policy terms, as losses grow by %d', (claims) => {
    const wrt = ['policy.deductible', 'trend.claims', 'claims.sdlog']
    expectSolved({ ...MOTOR, trend: { claims } }, { of: 'var', level: 0.98, wrt, paths: 45_000 }, 0.15)
  })

  test('with small claims in aggregate under interest', () => {
    const spec = { ...MOTOR, premium: { loading: 0.005, interest: 0.2 }, capital: 1.1e6 }
    const options = { wrt: ['premium.interest'], paths: 42_000 }
    const truths = answers('guided', model(spec), { ...options, paths: 10_000 })
    figures('cross-entropy', { ...spec, season: [1] }, options).forEach((found, i) =>
      expectNear(found, truths[i], i === 0 ? 0.06 : 0.25),
    )
  })

  test.each([undefined, 'var'])('with the small claims of a large book in aggregate, for %s', (of) => {
    const claims = { law: 'lognormal', meanlog: 7, sdlog: 1.3 }
    const spec = {
      claimRate: 20_000,
      claims,
      premium: { loading: 0.05 },
      capital: 3.5e6,
      horizon: 1,
      mixing: { cv: 0.05 },
    }
    expectSolved(spec, { of, wrt: ['mixing.cv'], paths: 45_000 }, 0.25)
  })
})

describe.each([
  ['policy terms under a treaty', { ...SMALL, ...TERMS, capital: 6 }, ['policy.deductible', 'claims.mean']],
  [
    'discrete claims',
    { ...SMALL, claims: { law: 'discrete', values: [0.7, 1.9, 4.3], weights: [0.6, 0.3, 0.1] }, capital: 9 },
    ['claims.weights.0'],
  ],
  [
    'lines',
    {
      capital: 9,
      lines: {
        a: { ...SMALL, claims: { law: 'exponential', mean: 1.5 } },
        b: { ...FIRE, claims: { law: 'gamma', mean: 4, cv: 0.5 } },
      },
    },
    ['lines.b.claimRate', 'lines.a.claims.mean', 'lines.a.premium', 'premium'],
  ],
])('the methods of one line serve %s', (_, spec, wrt) => {
  test.each([
    ['auto', undefined],
    ['ladder', undefined],
    ['asmussen-kroese', undefined],
    ['algorithm-a', 2],
    ['tilt', undefined],
    ['guided', 2],
  ])('by %s', (method, horizon) => {
    const book = model({ ...spec, horizon })
    const truths = answers('transform', book, { wrt })
    answers(method, book, { wrt, paths: 20_000 }).forEach((found, i) =>
      expectNear(found, truths[i], 0.25, wrt[i - 1]),
    )
  })
})
