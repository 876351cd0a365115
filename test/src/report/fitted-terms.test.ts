import { expect, test } from 'vitest'
import { orThrow } from '../../../models/failure.js'
import { stream } from '../../../models/random/stream.js'
import { normal } from '../../../models/random/ziggurat.js'
import { fitCounts } from '../../../sensitivity/fitting/counts.js'
import { estimate, parseModel, toPromise } from '../../../src/index.js'
import { dataError } from '../../../src/report/data-error/data-error.js'
import { studentDeviate, varianceRatio } from '../../../src/report/data-error/few-years.js'
import { data } from '../../../src/report/sections/data.js'
import { RUIN } from '../../../src/report/study.js'
import { expectRelative } from '../../support/statistics.js'
import { draw, studyOf } from './portfolios.js'

const Z = 1.959964
const LINE = { claimRate: 50, claims: { law: 'exponential', mean: 2 }, premium: { loading: 0.2 } }
const RECORD = { count: 500, claimRateError: 1e-6, law: 'exponential', meanClaim: 2 }
const YEAR = { capital: 30, horizon: 1, ruinAt: 'yearEnd' }
const fitOf = (more) => ({ version: 2, years: 10, ...RECORD, ...more })
const errorOf = async (spec) => orThrow(await dataError(studyOf(spec), RUIN))
const psi = async (spec) => (await toPromise(estimate({})(orThrow(parseModel(spec))))).value

test.each([0, 0.1])('the range covers a mixing of %d', async (cv) => {
  const dispersion = cv ** 2 + 1 / 50
  const { interval, shares } = await errorOf({
    ...LINE,
    ...YEAR,
    mixing: { cv },
    fit: fitOf({ mixing: { cv, varianceError: dispersion * Math.sqrt(2 / 10) } }),
  })
  // 2.700389 is the 2.5 % point of χ² with 9 degrees of freedom.
  const upper = Math.sqrt((dispersion * 10) / 2.700389 - 1 / 50)
  expectRelative(interval[0], await psi({ ...LINE, ...YEAR }), 1e-3)
  expectRelative(interval[1], await psi({ ...LINE, ...YEAR, mixing: { cv: upper } }), 1e-3)
  expect(shares.mixing).toBeCloseTo(1, 6)
})

test('with mixing, the range of the rate is that of a t-test on the yearly counts', async () => {
  const spec = { ...LINE, ...YEAR, mixing: { cv: 0.2 } }
  const mixing = { cv: 0.1, varianceError: 0.01 }
  const { interval } = await errorOf({ ...spec, fit: fitOf({ claimRateError: 2, mixing }) })
  const claimRate = 50 * Math.exp((2.262157 * Math.sqrt(10 / 9) * 2) / 50)
  expectRelative(interval[1], await psi({ ...spec, premium: 120, claimRate }), 1e-3)
})

test.each([false, true])('five years bound the mixing and the rate 19 times in 20 (trend: %s)', (trend) => {
  const [runs, cv, rate] = [600, 0.15, 1e4]
  const factors = draw({ law: 'gamma', mean: 1, cv }, 5 * runs, 'years')
  const noise = stream('counts')
  const counts = { size: 5, freedom: trend ? 3 : 4 }
  const reach = studentDeviate(Z, counts) * Math.sqrt(counts.size / counts.freedom)
  let [understated, missed] = [0, 0]
  for (let run = 0; run < runs; run++) {
    const years = Array.from(factors.subarray(5 * run, 5 * run + 5), (factor, k) => ({
      from: k - 5,
      to: k - 4,
      exposure: 1,
      count: Math.round(rate * factor + Math.sqrt(rate * factor) * normal(noise)),
    }))
    const fit = fitCounts(years, { trend, mixing: true })
    understated += Number((fit.variance + 1 / rate) * varianceRatio(Z, counts) < cv ** 2 + 1 / rate)
    missed += Number(Math.abs(Math.log(fit.rate / rate)) > reach * Math.sqrt(fit.covariance[0][0]))
  }
  for (const [count, chance] of [
    [understated, 0.025],
    [missed, 0.05],
  ])
    expect(Math.abs(count - runs * chance)).toBeLessThan(3 * Math.sqrt(runs * chance))
})

test('the range covers a trend, which errs together with the rate', async () => {
  const trend = { claimRate: 0.05, standardError: 0.002, correlation: 0.8 }
  const spec = { ...LINE, ...YEAR, trend: { claimRate: 0.05 } }
  const { interval } = await errorOf({ ...spec, fit: fitOf({ claimRateError: 0.05, trend }) })
  // Only the year's expected count matters, and its logarithm is linear in errors this small.
  const force = Math.log(1.05)
  const [ofRate, ofTrend] = [0.05 / 50, ((1.05 / 0.05 - 1 / force) * 0.002) / 1.05]
  const spread = Math.sqrt(ofRate ** 2 + 2 * 0.8 * ofRate * ofTrend + ofTrend ** 2)
  expectRelative(
    interval[1],
    await psi({ ...spec, premium: 120, claimRate: 50 * Math.exp(Z * spread) }),
    1e-3,
  )
})

const HALF = { ...RECORD, count: 250, claimRateError: 1 }
const BOOK = {
  capital: 30,
  horizon: 1,
  lines: { a: { ...LINE, claimRate: 25 }, b: { ...LINE, claimRate: 25 } },
  fit: fitOf({ law: 'mixture', lines: { a: HALF, b: HALF } }),
}

test('two like lines have the range of their sum, and half of its variance each', async () => {
  const { interval, lines } = await errorOf(BOOK)
  const claimRate = 50 * Math.exp((Z * Math.SQRT2) / 50)
  expectRelative(interval[1], await psi({ ...LINE, claimRate, premium: 120, capital: 30, horizon: 1 }), 1e-3)
  expect(lines).toEqual({ a: expect.closeTo(0.5, 3), b: expect.closeTo(0.5, 3) })
})

test('the report names the column, and a line that has changed or is new', async () => {
  const lines = { ...BOOK.lines, b: { ...LINE, claimRate: 30 }, c: { ...LINE, claimRate: 1 } }
  const { blocks, warnings } = await data.build(
    studyOf({ ...BOOK, lines, fit: { ...BOOK.fit, amountColumn: 'Paid' } }),
  )
  expect(JSON.stringify(blocks[0])).toContain('Paid')
  expect(warnings).toEqual([
    expect.stringMatching(/"b": the claim rate has been changed/),
    expect.stringMatching(/"c": this line was not in the fit/),
  ])
})
