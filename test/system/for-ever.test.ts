/** ψ with no horizon under a premium rule, renewals or a delay, against what other methods give where they serve too. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { choose } from '../../sensitivity/methods.js'
import { model } from '../support/models.js'
import { answers, expectNear, questionOf } from '../support/statistics.js'

const PARETO = { claimRate: 1, claims: { law: 'pareto', shape: 1.6, scale: 0.6 }, premium: 1.4, capital: 25 }
const ERLANG = { law: 'gamma', shape: 2, rate: 2 }
const LIGHT = { ...PARETO, claims: ERLANG, capital: 4 }

function bounds(method, spec, wrt) {
  const book = model(spec)
  return orThrow(choose(method, book, questionOf(book, wrt, 1, 0.005))).plan.solve()
}

function expectWithin({ low, high }, truth, width) {
  expect(low).toBeLessThanOrEqual(truth)
  expect(high).toBeGreaterThanOrEqual(truth)
  expect(high - low).toBeLessThan(width * truth)
}

test.each([
  ['volterra', 'one band', {}, { premium: { bands: [{ from: 0, rate: 1.4 }] } }],
  ['volterra', 'noise', { volatility: 1.5 }, { premium: { rate: 1.4, interest: 0 } }],
  [
    'volterra',
    'a layer',
    { reinsurance: { retention: 2, limit: 10, price: 0 } },
    { premium: { rate: 1.4, interest: 0 } },
  ],
  ['spitzer', 'exponential waits', {}, { claimRate: undefined, arrivals: { law: 'exponential', rate: 1 } }],
])("%s gives the transform's ψ for a heavy tail, with %s", (method, _, keys, idle) => {
  expectWithin(
    bounds(method, { ...PARETO, ...keys, ...idle })[0],
    bounds('transform', { ...PARETO, ...keys })[0].value,
    0.005,
  )
})

test.each([0, 4])('spitzer gives the formula for phase-type waits, at a capital of %d', (capital) => {
  const spec = { ...LIGHT, capital, claimRate: undefined, arrivals: { law: 'gamma', shape: 3, rate: 3 } }
  expectWithin(bounds('spitzer', spec)[0], bounds('exact', spec)[0].value, 0.01)
})

test.each([
  { premium: { rate: 0.9, interest: 0.1 } },
  {
    premium: {
      bands: [
        { from: 0, rate: 2 },
        { from: 3, rate: 1.2 },
      ],
    },
  },
  { premium: { rate: 1.1, interest: 0.1 }, volatility: 1 },
])('volterra agrees with the tilt under %j', (keys) => {
  const [found, simulated] = ['volterra', 'tilt'].map(
    (method) => answers(method, model({ ...LIGHT, ...keys }), { paths: keys.volatility ? 12_000 : 5000 })[0],
  )
  expectNear(simulated, found, 0.06)
})

test("volterra's derivative is the transform's", () => {
  const [, found] = bounds('volterra', { ...PARETO, premium: { rate: 1.4, interest: 0 } }, ['claimRate'])
  expectWithin(found, bounds('transform', PARETO, ['claimRate'])[1].value, 0.05)
})

test('a delay leaves bounds around a long horizon, and every combination has some', () => {
  const spec = {
    ...PARETO,
    claims: { law: 'pareto', shape: 3.5, scale: 2.5 },
    premium: 2,
    capital: 8,
    settlement: { pattern: 'linear', duration: 0.5 },
  }
  expectWithin(
    bounds('auto', spec)[0],
    answers('guided', model({ ...spec, horizon: 300 }), { paths: 3000 })[0].value,
    0.3,
  )
  const all = { ...spec, claimRate: undefined, arrivals: ERLANG, volatility: 0.5 }
  expectWithin(
    bounds('auto', all)[0],
    answers('crude', model({ ...all, horizon: 40 }), { paths: 3000 })[0].value,
    20,
  )
})

test.each([
  ['volterra', { premium: { bands: [{ from: 0, rate: 1.4 }] } }],
  ['spitzer', { claimRate: undefined, arrivals: { law: 'gamma', shape: 1 + 1e-7, rate: 1 } }],
])('%s holds at a tail index near 1, where most of ψ is from claims beyond any grid', (method, changes) => {
  const spec = { ...PARETO, claims: { law: 'pareto', shape: 1.05, scale: 0.05 }, capital: 2 }
  expectWithin(bounds(method, { ...spec, ...changes })[0], bounds('transform', spec)[0].value, 0.02)
})

test("volterra's derivatives are those of the transform under one band", () => {
  const wrt = ['claimRate', 'claims.shape', 'premium', 'capital']
  const found = bounds('volterra', { ...PARETO, premium: { bands: [{ from: 0, rate: 1.4 }] } }, wrt)
  bounds('transform', PARETO, wrt).forEach(({ value }, i) => {
    expect(Math.abs(found[i].value - value)).toBeLessThanOrEqual((found[i].high - found[i].low) / 2)
    expect(found[i].high - found[i].low).toBeLessThan(0.02 * Math.abs(value))
  })
})
