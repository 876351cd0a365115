import { expect, test } from 'vitest'
import { orThrow } from '../../../models/failure.js'
import { candidates } from '../../../sensitivity/fitting/candidates.js'
import { goodness } from '../../../sensitivity/fitting/goodness.js'
import { meanOf, sliceMeans, spreadOf } from '../../../sensitivity/fitting/condense.js'
import { FAMILIES } from '../../../sensitivity/fitting/families.js'
import { fitterFor } from '../../../sensitivity/fitting/likelihood.js'
import { scaledLaw } from '../../../models/laws/build.js'
import { law } from '../../support/models.js'
import { expectNear, expectRelative } from '../../support/statistics.js'
import { draw } from '../../src/report/portfolios.js'

const LAWS = [
  { law: 'exponential', mean: 3 },
  { law: 'gamma', shape: 2.5, scale: 1.5 },
  { law: 'weibull', shape: 0.7, scale: 3 },
  { law: 'lognormal', meanlog: 1, sdlog: 0.9 },
  { law: 'pareto', shape: 2.2, scale: 5 },
  { law: 'burr', shape1: 1.4, shape2: 2, scale: 4 },
  { law: 'inverseGaussian', mean: 4, shape: 6 },
]

const sample = (claims, count, seed = 'fit') => draw(claims, count, seed).sort()
const fitted = (name, sorted, above) => orThrow(fitterFor(sorted, above)(FAMILIES[name]))

test.each(LAWS.flatMap((truth) => [truth, { ...truth, above: 2 }]))('recovers $law above $above', (truth) => {
  const { claims, keys, covariance } = fitted(truth.law, sample(truth, 60_000), truth.above)
  expect(claims.above).toBe(truth.above)
  keys.forEach((key, i) =>
    expectNear({ value: claims[key], standardError: Math.sqrt(covariance[i][i]) }, truth[key], 0.2, key),
  )
})

test('a large sample is condensed without moving the closed-form estimates or their covariance', () => {
  const sorted = sample(LAWS[3], 50_000)
  const logs = sorted.map(Math.log)
  const { claims, covariance } = fitted('lognormal', sorted)
  expectRelative(claims.meanlog, meanOf(logs), 1e-7)
  expectRelative(claims.sdlog, spreadOf(logs), 1e-7)
  expectRelative(covariance[0][0], claims.sdlog ** 2 / 50_000, 1e-5)
  expectRelative(covariance[1][1], claims.sdlog ** 2 / 100_000, 1e-5)
  expectRelative(fitted('inverseGaussian', sorted).claims.mean, meanOf(sorted), 1e-7)
})

test('the covariance of a gamma fit is the inverse of its Fisher information', () => {
  const { claims, covariance } = fitted('gamma', sample(LAWS[1], 500))
  let trigamma = 1 / (claims.shape + 1e4 - 0.5)
  for (let k = 0; k < 1e4; k++) trigamma += (claims.shape + k) ** -2
  const factor = 500 * (claims.shape * trigamma - 1)
  expectRelative(covariance[0][0], claims.shape / factor, 1e-4)
  expectRelative(covariance[0][1], -claims.scale / factor, 1e-4)
})

test.each(LAWS)('the fit of $law does not depend on the unit of money', (truth) => {
  const sorted = sample({ ...truth, above: 2 }, 400)
  const { claims, keys } = fitted(truth.law, sorted, 2)
  const other = fitted(
    truth.law,
    sorted.map((x) => 1e9 * x),
    2e9,
  ).claims
  for (const key of keys) expectRelative(other[key], scaledLaw(claims, 1e9)[key], 1e-4)
})

test('a truncated Pareto fit passes the plateau at scale 0', () => {
  const sorted = sample({ law: 'pareto', shape: 1.6, scale: 0.5, above: 1 }, 2000)
  const logLikelihood = (claims) => sorted.reduce((sum, x) => sum + law(claims).logDensity(x), 0)
  const plateau = { law: 'pareto', shape: 1 / meanOf(sorted.map(Math.log)), scale: 1e-12, above: 1 }
  expect(logLikelihood(fitted('pareto', sorted, 1).claims)).toBeGreaterThan(logLikelihood(plateau) + 3)
})

test("where the plateau is the highest place, the fit is Hill's one-parameter Pareto law", () => {
  const sorted = Float64Array.from({ length: 300 }, (_, i) => 0.5 + 0.5 * (1 - (i + 0.5) / 300) ** -0.5)
  const { claims, keys } = fitted('pareto', sorted, 1)
  expect(keys).toEqual(['shape'])
  expectRelative(claims.shape, 1 / meanOf(sorted.map(Math.log)), 1e-6)
})

test('a law with no maximum fails, and the others go on', () => {
  const light = candidates(sample(LAWS[1], 400)).map(({ candidate }) => candidate)
  expect(light.find((one) => one.law === 'pareto')).toEqual({
    law: 'pareto',
    failure: expect.stringMatching(/no maximum/),
  })
  expect(light.find((one) => one.law === 'gamma').fits).toBe(true)
  const heavy = fitterFor(sample({ law: 'pareto', shape: 1.4, scale: 0.5, above: 1 }, 2000), 1)
  for (const name of ['gamma', 'inverseGaussian']) expect(heavy(FAMILIES[name]).left).toMatch(/no maximum/)
})

test('a law whose tail passes is still rejected where another is far likelier', () => {
  const byLaw = Object.fromEntries(
    candidates(sample(LAWS[6], 600)).map(({ candidate }) => [candidate.law, candidate]),
  )
  expect(byLaw.burr.andersonDarling).toBeLessThan(1.3)
  expect(byLaw.burr.aic).toBeGreaterThan(byLaw.inverseGaussian.aic + 10)
  expect([byLaw.inverseGaussian.fits, byLaw.burr.fits]).toEqual([true, false])
})

test('the tail statistic has mean 1/2 under the true law, and rejects it one time in twenty', () => {
  const truth = law(LAWS[0])
  const results = Array.from({ length: 8000 }, (_, i) => goodness(truth, sample(LAWS[0], 50, `null ${i}`)))
  const statistics = Float64Array.from(results, ({ andersonDarling }) => andersonDarling)
  expectNear({ value: meanOf(statistics), standardError: spreadOf(statistics) / Math.sqrt(8000) }, 0.5, 0.05)
  const rejected = results.filter(({ fits }) => !fits).length / 8000
  expectNear({ value: rejected, standardError: Math.sqrt((0.05 * 0.95) / 8000) }, 0.05, 0.24)
})

test('slices keep the mean of a sample', () => {
  expect(sliceMeans([1, 2, 6], 2).map((x) => 3 * x)).toEqual([4, 14])
})
