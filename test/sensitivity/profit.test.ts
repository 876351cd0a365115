import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { choose } from '../../sensitivity/methods.js'
import { profit } from '../../sensitivity/quantities/profit.js'
import { GAMMA, model, PARETO } from '../support/models.js'
import { expectNear, expectRelative, questionOf, readingOf } from '../support/statistics.js'

const YEAR = { ...GAMMA, capital: 1, horizon: 4 }
const planBy = (method, spec, wrt = []) =>
  orThrow(choose(method, model(spec), { ...questionOf(model(spec), wrt), quantity: profit })).plan

test('the profit is the premium less the expected claims and the margin of a treaty', () => {
  const spec = { ...YEAR, reinsurance: { retainedShare: 0.5, loading: 0.1 } }
  const solved = planBy('auto', spec, ['premium', 'claimRate', 'reinsurance.retainedShare']).solve()
  ;[4.8, 4, -4, 2.4].forEach((truth, i) => expectRelative(solved[i].value, truth, 1e-8))
})

test.each([
  ['plain claims', {}, 6, -8],
  ['a delay', { settlement: { pattern: 'linear', duration: 2 } }, 12, -6],
  [
    'interest on a reserve that stays above zero',
    { capital: 100, premium: { rate: 7.5, interest: 0.1 } },
    115 * Math.expm1(0.4),
    -20 * Math.expm1(0.4),
  ],
])('simulated with %s, it goes on past ruin', (_, part, truth, byRate) => {
  const { values, standardErrors } = readingOf(
    planBy('crude', { ...YEAR, ...part }, ['claimRate']).estimator,
    40_000,
  )
  expectNear({ value: values[0], standardError: standardErrors[0] }, truth, 0.03)
  expectNear({ value: values[1], standardError: standardErrors[1] }, byRate, 0.1)
})

test('a profit that is not finite is refused', () => {
  expect(() => planBy('auto', GAMMA)).toThrow(/needs a horizon/)
  expect(() => planBy('auto', { ...PARETO, claims: { ...PARETO.claims, shape: 0.9 }, horizon: 1 })).toThrow(
    /infinite/,
  )
})
