/** The allowance for unseen outcomes: no wider than it has to be, and still there where it is needed. */
import { expect, test } from 'vitest'
import { estimate, ruinEstimator, sensitivity, toPromise } from '../../src/index.js'
import { EXPONENTIAL, model, PARETO } from '../support/models.js'
import { readingOf } from '../support/statistics.js'

const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))

test.each([
  [0.1, 40],
  [0.01, 5],
  [1e-4, 5],
])(
  "at a loading of %f and a capital of %i, the ladder's error bar is that of its paths",
  async (loading, capital) => {
    const spec = { ...EXPONENTIAL, premium: 1 + loading, capital }
    const { standardError, paths } = await run(estimate, { method: 'ladder' }, spec)
    const estimator = await toPromise(ruinEstimator({ method: 'ladder' })(model(spec)))
    const [sampled] = readingOf({ ...estimator, reach: () => [0] }, 20_000).standardErrors
    const ratio = (standardError * Math.sqrt(paths)) / (sampled * Math.sqrt(20_000))
    expect(ratio).toBeGreaterThan(0.95)
    expect(ratio).toBeLessThan(1.1)
  },
)

test("the ladder's bound holds the true mean of the rarest overshoots", async () => {
  const thin = model({ ...EXPONENTIAL, premium: 1.001 })
  const { reach } = await toPromise(ruinEstimator({ method: 'ladder' })(thin))
  for (const paths of [1e3, 1e6]) {
    const rarest = 0.001 * (Math.log(paths) + 1)
    expect(reach(paths)[0] / rarest).toBeGreaterThan(1)
    expect(reach(paths)[0] / rarest).toBeLessThan(3)
  }
})

test('far out in a heavy tail, where a sample barely varies, the whole allowance stays', async () => {
  const { value, standardError } = await run(
    estimate,
    { method: 'asmussen-kroese', paths: 1024 },
    { ...PARETO, capital: 1e12 },
  )
  expect(standardError).toBeGreaterThanOrEqual(value / 1024)
})

test('a second derivative does not stop on a few thousand paths, however little accuracy is asked for', async () => {
  const options = { method: 'asmussen-rubinstein', wrt: ['claimRate'], order: 2, relError: 0.5 }
  const { estimate } = await run(sensitivity, options, { ...EXPONENTIAL, premium: 2, capital: 1 })
  expect(estimate.paths).toBeGreaterThan(30_000)
})

test.each([
  [undefined, 1.959964],
  [0.99, 2.575829],
])('an interval at confidence %s reaches %f standard errors to either side', async (confidence, quantile) => {
  const { value, standardError, interval } = await run(
    estimate,
    { method: 'ladder', confidence },
    EXPONENTIAL,
  )
  expect((value - interval[0]) / standardError).toBeCloseTo(quantile, 5)
  expect((interval[1] - value) / standardError).toBeCloseTo(quantile, 5)
})
