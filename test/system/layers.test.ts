/** The simulation of yearly terms, against models that the transform can solve and that come to the same. */
import { expect, test } from 'vitest'
import { yearlyKinks } from '../../sensitivity/gradients/kinks.js'
import { profileEstimator } from '../../sensitivity/job.js'
import { figures } from '../support/books.js'
import { answers, expectNear, questionOf, readingOf } from '../support/statistics.js'
import { model } from '../support/models.js'

const BOOK = {
  claimRate: 12,
  claims: { law: 'pareto', shape: 2.5, scale: 10 },
  premium: 115,
  capital: 40,
  horizon: 1,
}
const MOTOR = {
  claimRate: 20_000,
  claims: { law: 'lognormal', meanlog: 7, sdlog: 1.3 },
  premium: 5.15e7,
  capital: 1.5e6,
  horizon: 1,
}

// Once the claims reach an unlimited stop-loss, the loss only falls. So ruin must come before the premium has earned the difference.
test.each([
  ['a small book', BOOK, 90, 40_000, ['reinsurance.stopLoss.retention']],
  ['small claims in aggregate', MOTOR, 4e7, 100_000, []],
])('a stop-loss is a shorter horizon, for %s', (_, book, retention, paths, wrt) => {
  const horizon = (retention - book.capital) / book.premium
  const [psi, byHorizon] = answers('transform', model({ ...book, horizon }), { wrt: ['horizon'] })
  const treaty = { ...book, reinsurance: { stopLoss: { retention, price: 0 } } }
  const found = figures('cross-entropy', treaty, { wrt, paths })
  expectNear(found[0], psi, 0.07)
  for (const slope of found.slice(1)) expectNear(slope, byHorizon.value / book.premium, 0.3)
})

test('a layer of the whole claim with aggregate terms is a stop-loss', () => {
  const [asLayer, asStopLoss] = [
    { retention: 0, aggregateDeductible: 90, aggregateLimit: 50, loading: 0.2 },
    { stopLoss: { retention: 90, limit: 50, loading: 0.2 } },
  ].map(
    (reinsurance) => figures('cross-entropy', { ...BOOK, horizon: 1.5, reinsurance }, { paths: 15_000 })[0],
  )
  expectNear(asLayer, asStopLoss, 0.12)
})

test('ruin by running out of cover is found, though the reserve gives no sign of it on the way', () => {
  // Ruin needs 13 claims of which 1.5 are expected: 12 use up the layer.
  const book = {
    claimRate: 1.5,
    claims: { law: 'constant', value: 100 },
    premium: 1,
    capital: 50,
    horizon: 1,
  }
  const reinsurance = { retention: 0.001, limit: 99.999, reinstatements: Array(11).fill(0), price: 0 }
  let [term, truth] = [Math.exp(-1.5), 0]
  for (let count = 1; count < 40; count++) truth += Number(count > 12) * (term *= 1.5 / count)
  const [{ value }] = figures('cross-entropy', { ...book, reinsurance }, { paths: 10_000 })
  // Paths that follow the model's own law would need a billion to meet it.
  expect(Math.abs(value / truth - 1)).toBeLessThan(0.1)
})

test('derivatives by the terms are those of the loss without them, where the quantile lies beyond a stop-loss', () => {
  const [limit, options] = [25, { of: 'var', level: 0.98, paths: 100_000 }]
  const [bare, byRate] = figures('transform', BOOK, { ...options, wrt: ['claimRate'] })
  // The atom at the retention lies just below the quantile, and within the widest kernel.
  const stopLoss = { retention: bare.value + BOOK.premium - limit - 6, limit, price: 3 }
  const wrt = ['claimRate', ...['limit', 'retention', 'price'].map((key) => `reinsurance.stopLoss.${key}`)]
  const found = figures('cross-entropy', { ...BOOK, reinsurance: { stopLoss } }, { ...options, wrt })
  expectNear(found[0], bare.value - limit + 3, 0.1)
  expectNear(found[1], byRate, 0.5)
  expectNear(found[2], -1, 0.1)
  expectNear(found[3], 0, { absolute: 0.1 })
  expectNear(found[4], 1, 0.1)
})

test('the solved profit and its derivatives are the simulated ones, with every term and the calendar', () => {
  const layers = [
    { retention: 8, limit: 10, aggregateDeductible: 4, reinstatements: [1, 0.5], loading: 0.3 },
    { retention: 18, limit: 40, aggregateLimit: 30, price: 9 },
  ]
  const book = {
    ...BOOK,
    horizon: 1.5,
    mixing: { cv: 0.3 },
    season: [2, 1],
    trend: { claims: 0.2 },
    policy: { limit: 90 },
    reinsurance: { retainedShare: 0.9, loading: 0.1, layers },
  }
  const keys = [
    '0.retention',
    '0.aggregateDeductible',
    '0.reinstatements.0',
    '1.retention',
    '1.aggregateLimit',
  ]
  const options = { of: 'profit', wrt: keys.map((key) => `reinsurance.layers.${key}`), paths: 20_000 }
  const truths = figures('exact', book, options)
  figures('cross-entropy', book, options).forEach((found, i) =>
    expectNear(found, truths[i], i === 0 ? 0.1 : { absolute: 0.12 }, keys[i - 1]),
  )
})

test('cover that hardly ever runs out is solved, and the simulation agrees', () => {
  const book = { ...BOOK, reinsurance: { retention: 15, limit: 30, aggregateLimit: 400, loading: 0.2 } }
  const wrt = ['reinsurance.retention', 'horizon']
  const truths = figures('transform', book, { wrt })
  figures('cross-entropy', book, { wrt, paths: 45_000 }).forEach((found, i) =>
    expectNear(found, truths[i], i === 0 ? 0.07 : 0.25),
  )
})

const FEW = { capital: 5, horizon: 1, claimRate: 5, claims: { law: 'exponential', mean: 1 }, premium: 7 }

test.each(['var', 'tvar'])('%s within a stop-loss moves as its retention does', (of) => {
  const spec = { ...FEW, reinsurance: { stopLoss: { retention: 8, price: 0.5 } } }
  const found = figures('cross-entropy', spec, {
    of,
    wrt: ['reinsurance.stopLoss.retention', 'premium'],
    paths: 8000,
  })
  ;[1.5, 1, -1].forEach((truth, i) => expectNear(found[i], truth, 0.02))
})

test('a tower that takes all of every claim is heeded by small claims too', () => {
  const layers = [
    { retention: 0, limit: 5, price: 2100 },
    { retention: 5, aggregateDeductible: 3, price: 50 },
  ]
  const spec = { ...FEW, claimRate: 2100, premium: 2200, reinsurance: { layers } }
  expectNear(figures('cross-entropy', spec, { of: 'var', level: 0.5, paths: 200 })[0], -47, 0.01)
})

test('where a deductible is a whole number of limits, the slope is the mean of its two sides, with a warning', () => {
  const at = (aggregateDeductible) => ({
    ...FEW,
    reinsurance: { retention: 0.5, limit: 1, aggregateDeductible, aggregateLimit: 2.5, price: 1 },
  })
  const options = { of: 'profit', wrt: ['reinsurance.aggregateDeductible'], paths: 10_000 }
  const [left, right] = [0.999, 1.001].map((deductible) => figures('exact', at(deductible), options)[1].value)
  expect(right - left).toBeGreaterThan(0.04)
  expectNear(figures('cross-entropy', at(1), options)[1], (left + right) / 2, 0.05)
  const warnings = [1, 1.001].map((one) =>
    yearlyKinks(model(at(one)), questionOf(model(at(one)), options.wrt).derivatives, 'ψ'),
  )
  expect(warnings.map(({ length }) => length)).toEqual([1, 0])
})

test('the capital that a layer saves on a large book counts the large claims that it takes', () => {
  const bare = { ...FEW, claimRate: 20_000, claims: { law: 'lognormal', mean: 1, cv: 8 }, premium: 22_000 }
  const spec = { ...bare, reinsurance: { retention: 5, price: 7000 } }
  const [without, under] = [bare, spec].map(
    (one) => figures('transform', one, { of: 'var', level: 0.95 })[0].value,
  )
  const estimator = profileEstimator(model(spec), { savings: true, level: 0.95, relError: 0.005 }).right
  const { values, standardErrors } = readingOf(estimator, 2000)
  expectNear({ value: values[0], standardError: standardErrors[0] }, without - under, 0.3)
})

test('a derivative of the value at risk heeds a jump of the density beside it', () => {
  const claims = { law: 'discrete', values: [250, 500], weights: [0.81, 0.19] }
  const spec = { ...FEW, claimRate: 0.05, claims, premium: 30, volatility: 1, trend: { claims: 0.13 } }
  const options = { of: 'var', level: 0.998, wrt: ['trend.claims'], paths: 100_000 }
  expectNear(figures('cross-entropy', spec, options)[1], figures('transform', spec, options)[1], 0.3)
})
