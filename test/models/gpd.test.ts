import { expect, test } from 'vitest'
import { tail } from '../../models/laws/law.js'
import { calibrate, toPromise } from '../../src/index.js'
import { law, model } from '../support/models.js'
import { answers, expectRelative, STANDARD_ERRORS, trueDerivative, trueRuin } from '../support/statistics.js'

const book = (shape) =>
  model({
    claimRate: 1,
    claims: { law: 'gpd', shape, scale: 1, location: 0.5 },
    premium: { loading: 0.4 },
    capital: 2.7,
  })
const wrt = ['claims.shape', 'claims.scale', 'claims.location']

test.each([
  [0.4, { law: 'pareto', shape: 2.5, scale: 5 }],
  [0, { law: 'exponential', mean: 2 }],
  [-1 + 1e-12, { law: 'uniform', min: 0, max: 2 }],
])('with shape %f it is a known law, moved to its location', (shape, known) => {
  const moved = law({ law: 'gpd', shape, scale: 2, location: 3 })
  expect(tail(moved, 2)).toBe(1)
  expectRelative(tail(moved, 4.5), tail(law(known), 1.5), 1e-10)
  expectRelative(moved.mean, 3 + law(known).mean, 1e-10)
})

test.each([
  [-0.9, 'tilt'],
  [-0.3, 'tilt'],
  [0, 'tilt'],
  [0.3, 'asmussen-kroese'],
])('with shape %f, the transform and %s give the slopes of the recursion', (shape, method) => {
  const truths = [trueRuin(book(shape)), ...wrt.map((path) => trueDerivative(book(shape), path).value)]
  answers('transform', book(shape), { wrt }).forEach(({ value }, i) => expectRelative(value, truths[i], 1e-3))
  answers(method, book(shape), { wrt, paths: 40_000 }).forEach(({ value, standardError }, i) => {
    expect(Math.abs(value - truths[i])).toBeLessThan(
      Math.min(STANDARD_ERRORS * standardError, 0.15 * truths[i]),
    )
  })
})

test('calibration takes the shape across 0', async () => {
  const priced = (shape) => model({ ...book(shape).spec, premium: 2.2 })
  const { value } = await toPromise(
    calibrate({ for: 'claims.shape', target: trueRuin(priced(-0.2)), threads: 1 })(priced(0.2)),
  )
  expectRelative(value, -0.2, 1e-3)
})
