/** The estimators that integrate out the largest ladder height, where other ways to ruin matter as much. The transform gives the truth. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { choose } from '../../sensitivity/methods.js'
import { deficitEstimator } from '../../sensitivity/quantities/deficit.js'
import { Cells, isByOneHeight } from '../../sensitivity/sampling/ladder/strata.js'
import { solvedDeficits } from '../../sensitivity/solvers/transform/ruin.js'
import { EXPONENTIAL, model, PARETO } from '../support/models.js'
import { answers, expectCovers, expectNear, questionOf, readingOf } from '../support/statistics.js'

const BASE = { claimRate: 1, premium: 1.5 }
const withRare = (chance, law) => ({
  law: 'mixture',
  weights: [1 - chance, chance],
  components: [{ law: 'exponential', rate: 1 }, law],
})

const CATASTROPHE = { ...BASE, claims: withRare(1e-9, { law: 'pareto', shape: 2, scale: 100 }), capital: 47 }
const LAYER = {
  ...BASE,
  claims: { law: 'pareto', shape: 3, scale: 2 },
  reinsurance: { retention: 5, limit: 5000, loading: 0 },
  capital: 46,
}
const WEIBULL = { ...BASE, claims: { law: 'weibull', shape: 0.8, scale: 0.9 }, capital: 70 }
const PAIR = { ...BASE, claims: withRare(1e-9, { law: 'lognormal', meanlog: 7, sdlog: 0.05 }), capital: 1400 }
const LIGHT = { ...EXPONENTIAL, capital: 60 }

const solved = (built, wrt = []) =>
  orThrow(choose('transform', built, questionOf(built, wrt)))
    .plan.solve()
    .map(({ value }) => value)

test.each([
  ['a light bulk and a rare catastrophe', CATASTROPHE, 'claims.components.0.rate'],
  ['a layer with a limit', LAYER, 'reinsurance.retention'],
  ['a nearly exponential Weibull law', WEIBULL, 'claims.shape'],
  ['two large heights together', PAIR, 'claims.components.1.meanlog'],
  ['a light tail', LIGHT, 'claims.rate'],
])('asmussen-kroese finds ψ and its gradient under %s', (_, spec, ofLaw) => {
  const [built, wrt] = [model(spec), ['claimRate', 'capital', ofLaw]]
  const found = answers('asmussen-kroese', built, { wrt, paths: 30_000 })
  solved(built, wrt).forEach((truth, i) => expectNear(found[i], truth, 0.25, wrt[i - 1]))
})

test('the deficit mixes that of one large height with that of many small ones', () => {
  const [built, levels] = [model(LAYER), [1, 1000]]
  const { values, standardErrors } = readingOf(deficitEstimator(built, levels).right, 20_000)
  solvedDeficits(built, levels, 1e-3).forEach(({ value }, i) =>
    expectNear({ value: values[i], standardError: standardErrors[i] }, value, 0.25),
  )
})

test('algorithm-b finds ruin by many heights before a horizon', () => {
  const built = model({ ...LAYER, horizon: 120 })
  expectNear(answers('algorithm-b', built)[0], solved(built)[0], 0.25)
})

test("algorithm-b's error bar covers a horizon that hardly any of those paths would meet", () => {
  const built = model({ ...LIGHT, horizon: 10 })
  expectCovers(answers('algorithm-b', built)[0], solved(built)[0])
})

test('and one at which its paths give values far below ψ', () => {
  const claims = { law: 'gamma', shape: 13, scale: 1 }
  const built = model({ claimRate: 650, claims, premium: { loading: 0.015 }, capital: 2900, horizon: 3 })
  expectCovers(answers('algorithm-b', built, { paths: 2000 })[0], solved(built)[0])
})

test('the error bar of plain paths allows for a second large height that they have not met', () => {
  const built = model({
    ...BASE,
    claims: withRare(2e-11, { law: 'constant', value: 1e6 }),
    capital: 9e5,
  })
  expect(isByOneHeight(new Cells(built))).toBe(true)
  // The catastrophes' heights are uniform, so a second of half the capital adds 4.5 times a path's value.
  const [{ value, standardError }] = answers('asmussen-kroese', built, { paths: 1000 })
  expect(standardError).toBeGreaterThan((4.5 * value) / 1000)
})

test('a pure heavy tail keeps to plain paths', () => {
  for (const capital of [0, 100, 1e4, 1e9])
    expect(isByOneHeight(new Cells(model({ ...PARETO, capital })))).toBe(true)
})
