import { expect, test } from 'vitest'
import { normalTail } from '../../models/numerics/special.js'
import { flowOf } from '../../models/process/dynamics.js'
import { fromPath } from '../../sensitivity/core/estimator.js'
import { modelWarnings } from '../../sensitivity/warnings.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { expectNear, readingOf } from '../support/statistics.js'

const noisy = (rate, interest) =>
  model({ ...EXPONENTIAL, claimRate: 0, capital: 1, volatility: 1.5, premium: { rate, interest } })

function chanceOfRuin(book, waits, girsanovDrift) {
  const start = flowOf(book, girsanovDrift)
  const estimator = fromPath(1, (random) => {
    const flow = start(() => random)
    return [waits.some((wait) => flow.advance(wait) < Infinity) ? Math.exp(flow.logRatio) : 0]
  })
  const { values, standardErrors } = readingOf(estimator, 30_000)
  return { value: values[0], standardError: standardErrors[0] }
}

test.each([
  [[12], 0],
  [[0.1, 0.5, 2, 9], 0.3],
])('noise under interest follows the scale function, with waits %j and a drift of %d', (waits, drift) => {
  const [rate, interest] = [0.4, 0.8]
  const beyond = (reserve) => normalTail(((rate + interest * reserve) * Math.sqrt(2 / interest)) / 1.5)
  expectNear(chanceOfRuin(noisy(rate, interest), waits, drift), beyond(1) / beyond(0), 0.04)
})

test('with next to no premium but interest, ruin by a time is that of a Brownian motion in discounted time', () => {
  const discounted = -Math.expm1(-2 * 0.8 * 0.7) / (2 * 0.8)
  expectNear(
    chanceOfRuin(noisy(1e-9, 0.8), [0.2, 0.5], 0.5),
    2 * normalTail(1 / (1.5 * Math.sqrt(discounted))),
    0.04,
  )
})

test('noise under interest brings no warning of a bias', () => {
  expect(modelWarnings(noisy(0.4, 0.8))).toEqual([])
})
