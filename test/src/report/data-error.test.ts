import { expect, test } from 'vitest'
import { orThrow } from '../../../models/failure.js'
import { stream } from '../../../models/random/stream.js'
import { approximations } from '../../../sensitivity/approximations.js'
import { dataError } from '../../../src/report/data-error/data-error.js'
import { model } from '../../support/models.js'
import { expectRelative } from '../../support/statistics.js'
import { draw, studyOf } from './portfolios.js'

const errorOf = async (spec, key, options) => {
  const study = studyOf(spec, options)
  return orThrow(await dataError(study, study.question(key)))
}

const FITTED = {
  claimRate: 100,
  claims: { law: 'exponential', mean: 2 },
  premium: 210,
  capital: 0,
  fit: {
    version: 1,
    count: 400,
    years: 4,
    claimRateError: 5,
    law: 'exponential',
    meanClaim: 2,
    estimates: [{ parameter: 'claims.mean', value: 2 }],
    covariance: [[0.01]],
  },
}

test('with no capital ψ is rate × mean/premium, so their relative errors add in squares', async () => {
  const { interval, shares } = await errorOf({ ...FITTED, premium: 400 }, 'estimate')
  const reach = Math.exp(1.959964 * Math.hypot(0.05, 0.05))
  expectRelative(interval[0], 0.5 / reach, 1e-5)
  expectRelative(interval[1], 0.5 * reach, 1e-5)
  expectRelative(shares.claimRate, 0.5, 1e-5)
})

test('the capital has no upper limit where the data do not show a profit', async () => {
  expect((await errorOf(FITTED, 'capital')).interval[1]).toBe(Infinity)
})

test('ranking resamples by their influence gives the quantiles of the whole bootstrap', async () => {
  const values = Array.from(draw({ law: 'gamma', shape: 0.8, scale: 2 }, 300, 'bootstrap'))
  const spec = { claimRate: 1, claims: { law: 'empirical', values }, premium: 2.6, capital: 25 }
  const random = stream('whole bootstrap')
  const whole = Array.from({ length: 1500 }, () => {
    const claims = { law: 'empirical', values: values.map(() => values[Math.floor(300 * random.uniform())]) }
    return approximations(model({ ...spec, claims })).cramerLundberg
  })
  const { interval } = await errorOf(spec, 'estimate', { confidence: 0.7 })
  // Each end has the error of two finite bootstraps, of the choice of one resample, and of the skewness correction.
  const ranks = interval.map((end) => whole.filter((psi) => psi < end).length / whole.length)
  expect(Math.abs(ranks[0] - 0.15)).toBeLessThan(0.05)
  expect(Math.abs(ranks[1] - 0.85)).toBeLessThan(0.05)
})
