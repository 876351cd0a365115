import { expect, test } from 'vitest'
import { rescaled } from '../../models/parameters.js'
import { ruleOf } from '../../models/process/dynamics.js'
import { calibrate, parseModel, toPromise } from '../../src/index.js'
import { verify } from '../../src/verify/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { answers, expectRelative, STANDARD_ERRORS } from '../support/statistics.js'

const expenses = { ratio: 0.25, fixed: 0.3 }
const BOOK = { ...EXPONENTIAL, premium: { loading: 1.4 }, expenses }
const wrt = ['premium', 'premium.loading', 'expenses.ratio', 'expenses.fixed']

function expectClose({ value, standardError }, truth) {
  expect(Math.abs(value - truth)).toBeLessThan(STANDARD_ERRORS * standardError + 1e-4 * Math.abs(truth))
  expectRelative(value, truth, 0.1)
}

// A net premium of c = 0.75 × 2.4 − 0.3 = 1.5, at which ψ = e^{−(1 − 1/c)u}/c.
const psi = Math.exp(-5 / 3) / 1.5
const slope = -psi * (1 / 1.5 + 5 / 1.5 ** 2)

test.each(['exact', 'transform', 'tilt', 'ladder', 'asmussen-kroese', 'finite-difference'])(
  '%s gives the closed form at the net premium, and its slopes',
  (method) => {
    const truths = [psi, 0.75 * slope, 0.75 * slope, -2.4 * slope, -slope]
    answers(method, model(BOOK), { wrt, paths: 40_000 }).forEach((found, i) => expectClose(found, truths[i]))
  },
)

const bands = (low, high) => ({
  bands: [
    { from: 0, rate: low },
    { from: 6, rate: high },
  ],
})
const curve = (low, high) => ({
  curve: [
    { reserve: 1, rate: low },
    { reserve: 8, rate: high },
  ],
})

test.each([
  ['a rate', 2.4, 1.5],
  ['interest', { rate: 2.4, interest: 0.1 }, { rate: 1.5, interest: 0.1 }],
  ['bands', bands(2.8, 2.4), bands(1.8, 1.5)],
  ['a curve', curve(2.8, 2.4), curve(1.8, 1.5)],
  ['a function', (x) => 2.4 + 0.4 * Math.exp(-x), (x) => 1.5 + 0.3 * Math.exp(-x)],
])('with %s and a treaty, it is the model with the net premium', (_, gross, net) => {
  const rest = { ...EXPONENTIAL, horizon: 5, capital: 2, reinsurance: { retention: 2, loading: 0.5 } }
  const [charged, plain] = [model({ ...rest, premium: gross, expenses }), model({ ...rest, premium: net })]
  for (const x of [0, 3, 20]) {
    expectRelative(ruleOf(charged).at(x), ruleOf(plain).at(x), 1e-12)
    expectRelative(ruleOf(rescaled(charged, 3, 2)).at(3 * x), 1.5 * ruleOf(plain).at(x), 1e-12)
  }
  const [, byPremium] = answers('auto', plain, { wrt: ['premium'] })
  const [, byFixed] = answers('auto', charged, { wrt: ['expenses.fixed'] })
  const error = Math.hypot(byFixed.standardError, byPremium.standardError)
  expectClose({ value: byFixed.value, standardError: error }, -byPremium.value)
})

test.each([
  ['premium', 2.4],
  ['expenses.ratio', 0.25],
  ['expenses.fixed', 0.3],
])('calibration finds %s', async (path, truth) => {
  const start = model({ ...BOOK, premium: 2.4 })
  const other = model(
    path === 'premium'
      ? { ...BOOK, premium: 9 }
      : { ...start.spec, expenses: { ...expenses, [path.slice(9)]: 0 } },
  )
  expectRelative(
    (await toPromise(calibrate({ for: path, target: psi, threads: 1 })(other))).value,
    truth,
    1e-6,
  )
})

test('the identities hold', async () => {
  const result = await toPromise(verify({ threads: 1, variations: 0, effort: 0.05 })(model(BOOK)))
  expect(result.verdict).toBe('pass')
  expect(result.checks.filter(({ subject }) => subject.includes('elasticities')).length).toBeGreaterThan(1)
})

test.each([
  [{ ratio: 1 }, /^expenses\.ratio: .*leaves some premium/],
  [{ ratio: 0.5, fixed: 1.2 }, /^expenses\.fixed: 1\.2 leaves no premium/],
  [{}, /^expenses: give/],
])('%j is refused with its path', (expenses, message) => {
  expect(parseModel({ ...BOOK, expenses }).left.message).toMatch(message)
})
