import { expect, test } from 'vitest'
import { buildLaw } from '../../../models/laws/build.js'
import { candidates } from '../../../sensitivity/fitting/candidates.js'
import { ascending, productLimit, survivalAfter } from '../../../sensitivity/fitting/censoring.js'
import { goodness } from '../../../sensitivity/fitting/goodness.js'
import { draw } from '../../src/report/portfolios.js'
import { expectRelative } from '../../support/statistics.js'

const sampleOf = (exact, capped) =>
  ascending(
    Float64Array.of(...capped, ...exact),
    Uint8Array.of(...capped.map(() => 1), ...exact.map(() => 0)),
  )

/** The limits take turns. */
const underLimits = (losses, limits) =>
  ascending(
    losses.map((x, i) => Math.min(x, limits[i % limits.length])),
    Uint8Array.from(losses, (x, i) => x >= limits[i % limits.length]),
  )

const fitsOf = ({ sorted, censored }, above?, tailFrom?) =>
  Object.fromEntries(
    candidates(sorted, above, tailFrom, { censored }).map(({ candidate, claims }) => [
      candidate.law,
      { ...candidate, claims },
    ]),
  )

const SMALL = sampleOf([2, 3, 5, 7, 8, 11, 13, 17, 22, 29, 36], [10, 10, 25, 40, 40])

// The values are SciPy's, from `fit` on `CensoredData`.
test.each([
  ['lognormal', 'sdlog', 1.12063594, -46.01924575],
  ['weibull', 'shape', 1.1403163, -46.39496593],
  ['gamma', 'shape', 1.26468378, -46.33417935],
  ['inverseGaussian', 'shape', 12.39920326, -46.06709912],
])('the censored %s fit agrees with another program', (law, key, value, logLikelihood) => {
  const fitted = fitsOf(SMALL)[law]
  expectRelative(fitted.claims[key], value, 1e-6)
  expectRelative(fitted.logLikelihood, logLikelihood, 1e-8)
})

test('an exponential mean is the excess over the threshold for each exact claim, and so is its error', () => {
  const [{ value, standardError }] = fitsOf(SMALL, 1).exponential.estimates
  expectRelative(value, (278 - 16) / 11, 1e-7)
  expectRelative(standardError, value / Math.sqrt(11), 1e-5)
})

test('a censored claim passes its weight to the larger claims', () => {
  const { sorted, censored } = sampleOf([1, 4, 10], [2])
  // The weights are 1/4, 3/8 and 3/8.
  expect([...productLimit(sorted, censored)]).toEqual([1, 4, 7, 10])
  const { share, variance } = survivalAfter(3, 4, censored)
  expectRelative(share, 3 / 8, 1e-14)
  expectRelative(variance, (3 / 8) ** 2 * (1 / 12 + 1 / 2), 1e-14)
})

test('the misfit under censoring is its integral', () => {
  const { sorted, censored } = SMALL
  const [n, steps] = [sorted.length, 200_000]
  const tails = Array.from(sorted, (x) => Math.exp(-x / 15))
  let integral = 0
  for (let s = 0.5 / steps; s < 1; s += 1 / steps) {
    const beyond = tails.reduce((sum, at, i) => sum + (censored[i] ? Math.min(1, s / at) : Number(at < s)), 0)
    integral += (beyond / n - s) ** 2 / s / steps
  }
  const law = buildLaw({ law: 'exponential', mean: 15 }, 'claims')
  expectRelative(goodness(law, sorted, censored).andersonDarling, n * integral, 1e-4)
})

test("under mixed limits the true law fits, a wrong one does not, and the spliced law finds the tail's share", () => {
  const truth = { law: 'pareto', shape: 1.5, scale: 10 }
  const fits = fitsOf(underLimits(draw(truth, 3000, 'mixed limits'), [8, 60, 300]), undefined, 20)
  expect([fits.pareto.fits, fits.spliced.fits, fits.gamma.fits]).toEqual([true, true, false])
  const misses = (law, k, value) =>
    Math.abs(fits[law].estimates[k].value - value) / fits[law].estimates[k].standardError
  expect(misses('pareto', 0, 1.5)).toBeLessThan(3)
  expect(misses('spliced', 0, 3 ** -1.5)).toBeLessThan(3)
  expect(fits.burr.logLikelihood).toBeGreaterThanOrEqual(fits.pareto.logLikelihood)
})

test("the spliced law's censored tail is at the top of its profile likelihood", () => {
  const sample = underLimits(
    draw({ law: 'pareto', shape: 1.5, scale: 10 }, 3000, 'mixed limits'),
    [8, 60, 300],
  )
  const tail = Array.from(sample.sorted, (x, i) => ({ x, isExact: !sample.censored[i] })).filter(
    ({ x }) => x > 20,
  )
  const exact = tail.filter(({ isExact }) => isExact)
  // At a given scale, the best shape has a closed form.
  const profile = Array.from({ length: 1000 }, (_, k) => {
    const scale = k / 20
    const shape = exact.length / tail.reduce((sum, { x }) => sum + Math.log((x + scale) / (20 + scale)), 0)
    return { shape, height: exact.reduce((sum, { x }) => sum + Math.log(shape / (x + scale)), 0) }
  })
  const best = profile.reduce((a, b) => (b.height > a.height ? b : a))
  expectRelative(fitsOf(sample, undefined, 20).spliced.estimates[1].value, best.shape, 1e-3)
})
