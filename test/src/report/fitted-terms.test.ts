import { expect, test } from 'vitest'
import { orThrow } from '../../../models/failure.js'
import { estimate, parseModel, toPromise } from '../../../src/index.js'
import { dataError } from '../../../src/report/data-error/data-error.js'
import { data } from '../../../src/report/sections/data.js'
import { RUIN } from '../../../src/report/study.js'
import { expectRelative } from '../../support/statistics.js'
import { studyOf } from './portfolios.js'

const Z = 1.959964
const LINE = { claimRate: 50, claims: { law: 'exponential', mean: 2 }, premium: { loading: 0.2 } }
const RECORD = { count: 500, claimRateError: 1e-6, law: 'exponential', meanClaim: 2 }
const YEAR = { capital: 30, horizon: 1, ruinAt: 'yearEnd' }
const fitOf = (more) => ({ version: 2, years: 10, ...RECORD, ...more })
const errorOf = async (spec) => orThrow(await dataError(studyOf(spec), RUIN))
const psi = async (spec) => (await toPromise(estimate({})(orThrow(parseModel(spec))))).value

test.each([0, 0.1])('the range covers a mixing of %d', async (cv) => {
  const { interval, shares } = await errorOf({
    ...LINE,
    ...YEAR,
    mixing: { cv },
    fit: fitOf({ mixing: { cv, varianceError: 0.01 } }),
  })
  const dispersion = cv ** 2 + 1 / 50
  const upper = Math.sqrt(dispersion * Math.exp((Z * 0.01) / dispersion) - 1 / 50)
  expectRelative(interval[0], await psi({ ...LINE, ...YEAR }), 1e-3)
  expectRelative(interval[1], await psi({ ...LINE, ...YEAR, mixing: { cv: upper } }), 1e-3)
  expect(shares.mixing).toBeCloseTo(1, 6)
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
