/** Guided paths, their gradients, and the aggregate of small claims, against the transform. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { parameters } from '../../models/parameters.js'
import { choose } from '../../sensitivity/methods.js'
import { aggregated, ITSELF } from '../../sensitivity/sampling/stand-in.js'
import { solveLevy } from '../../sensitivity/solvers/nearest.js'
import { model } from '../support/models.js'
import { answers, expectCovers, expectNear, questionOf } from '../support/statistics.js'

const LAYERED = {
  claimRate: 10,
  claims: { law: 'pareto', shape: 3, scale: 2 },
  premium: 15,
  capital: 30,
  horizon: 1,
  reinsurance: { retention: 12, limit: 200, loading: 0.5 },
}
const MILLION = {
  claimRate: 1e6,
  claims: { law: 'lognormal', meanlog: 7, sdlog: 1.5 },
  premium: { loading: 0.002 },
  capital: 22e6,
  horizon: 1,
}

function expectSolved(method, spec, options, tolerated) {
  const truths = answers('transform', model(spec), options)
  answers(method, model(spec), options).forEach((found, i) =>
    expectNear(found, truths[i], tolerated, options.wrt[i - 1]),
  )
}

test.each([
  [
    'a layer',
    LAYERED,
    ['claimRate', 'claims.shape', 'premium', 'capital', 'horizon', 'reinsurance.retention'],
    40_000,
  ],
  [
    'noise',
    { ...LAYERED, reinsurance: undefined, volatility: 8 },
    ['claimRate', 'claims.scale', 'volatility'],
    20_000,
  ],
])('the gradient with %s', (_, spec, wrt, paths) => {
  expectSolved('guided', spec, { wrt, paths }, 0.25)
})

test.each(['virtual-rpa', 'phantom-rpa', 'asmussen-rubinstein'])(
  '%s differentiates guided paths',
  (method) => {
    expectSolved(method, LAYERED, { wrt: ['claimRate'], paths: 30_000 }, 0.2)
  },
)

test('a million claims have the gradient of their aggregate', () => {
  expectSolved('guided', MILLION, { wrt: ['claimRate', 'claims.sdlog', 'capital'], paths: 2000 }, 0.24)
})

test('the solved control leaves the effect of interest', () => {
  const spec = model({ ...LAYERED, capital: 8, premium: { rate: 15, interest: 0.3 } })
  const [found] = answers('guided', spec, { paths: 10_000 })
  expectNear(found, answers('crude', spec, { paths: 600_000 })[0], 0.05)
  expect(found.value).toBeLessThan(0.9 * answers('transform', model({ ...LAYERED, capital: 8 }))[0].value)
})

test('fifty times the claims make a path less than five times as long', () => {
  const workAt = (claimRate, capital) => {
    const book = model({ ...MILLION, claimRate, capital })
    return orThrow(choose('guided', book, questionOf(book, [], 1, 0.005))).plan.estimator.work
  }
  expect(workAt(1e6, 22e6)).toBeLessThan(5 * workAt(2e4, 3.5e6))
})

test.each([0.005, 0.0005])(
  "the aggregate's bias is within a tenth of an error of %d, and is allowed for",
  (relError) => {
    const book = model(MILLION)
    const question = questionOf(book, [], 1, relError)
    const [truth, standIn] = [book, aggregated(book, question).of(book)].map(
      (at) => solveLevy(at, 1e-7)[0].value,
    )
    const [allowance] = orThrow(choose('guided', book, question)).plan.estimator.allowances
    expect(Math.abs(standIn / truth - 1)).toBeLessThanOrEqual(allowance)
    expect(allowance).toBeGreaterThan(0)
    expect(allowance).toBeLessThanOrEqual(relError / 10)
  },
)

test('a large book with a light tail and a tiny ψ keeps few claims', () => {
  const book = model({ ...MILLION, claims: { law: 'gamma', shape: 2, scale: 1 }, capital: 10_000 })
  const standIn = aggregated(book, questionOf(book, [], 1, 0.005)).of(book)
  const [truth, found] = [book, standIn].map((at) => solveLevy(at, 1e-6)[0].value)
  expect(truth).toBeLessThan(1e-7)
  expect(standIn.claimRate).toBeLessThan(500)
  expect(Math.abs(found / truth - 1)).toBeLessThan(5e-4)
})

test('a small book is simulated claim by claim', () => {
  const book = model({ ...MILLION, claimRate: 2000, capital: 1e6 })
  const paths = parameters(book).map(({ path }) => path)
  expect(aggregated(book, questionOf(book, paths, 1, 0.05))).toBe(ITSELF)
})

const banded = (...bands) => ({ bands: bands.map(([from, rate]) => ({ from, rate })) })

test('a low premium at low reserves is not overlooked', () => {
  const spec = {
    claimRate: 1,
    claims: { law: 'exponential', mean: 1 },
    premium: banded([0, 0.5], [19, 4]),
    capital: 24,
  }
  const [truth] = answers('tilt', model(spec))
  const within = model({ ...spec, horizon: 300 })
  expectNear(answers('auto', within)[0], truth, 0.1)
})

test("a guide that is far too gloomy leaves an error bar as wide as a path's weight", () => {
  const spec = {
    claimRate: 1,
    claims: { law: 'exponential', mean: 1 },
    premium: banded([0, 0.5], [19, 4]),
    capital: 40,
  }
  expectCovers(
    answers('guided', model({ ...spec, horizon: 300 }), { paths: 2000 })[0],
    answers('tilt', model(spec))[0],
  )
})

test("the aggregate's bias is small at the premium that a path meets, whatever it is further up", () => {
  const spec = { claimRate: 2100, claims: { law: 'constant', value: 1 }, capital: 16, horizon: 1 }
  const [book, level] = [banded([0, 2700], [200, 1500]), 2700].map((premium) => model({ ...spec, premium }))
  const standIn = aggregated(book, questionOf(book, [], 1, 0.005))
  const [truth, found] = [level, standIn.of(level)].map((at) => solveLevy(at, 1e-5)[0].value)
  expect(Math.abs(found / truth - 1)).toBeLessThan(5e-4)
})
