import { expect, test } from 'vitest'
import { checkCounts } from '../../../sensitivity/fitting/count-checks.js'
import { periodOf } from '../../../sensitivity/fitting/period.js'
import { likelyThreshold } from '../../../sensitivity/fitting/threshold.js'
import { draw } from '../report/portfolios.js'

const spread = (from, to, count) =>
  Float64Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1))

test.each([
  ['a few claims in calendar years', spread(2020.1, 2022.9, 40), 'day', 3],
  ['many claims, none on the holidays', spread(2020.006, 2021.992, 50_000), 'day', 2],
  ['years from July to June', spread(2019.499, 2022.493, 3000), 'day', 3],
  ['eighteen busy months', spread(2020, 2021.414, 900), 'month', 1.5],
  ['years alone', Float64Array.of(2018, 2018, 2021), 'year', 4],
])('the period of %s', (_, times, resolution, years) => {
  expect(periodOf(times, resolution).years).toBe(years)
})

test('a period that starts in the middle of a month is the span of its dates', () => {
  expect(periodOf(spread(2020.04, 2020.54, 5000), 'day').years).toBeCloseTo(0.503, 3)
})

const check = (counts) =>
  checkCounts(
    counts.map((count, k) => ({ from: k - counts.length, to: k + 1 - counts.length, exposure: 1, count })),
    {},
    (option) => `--${option}`,
  )

test('steady counts pass, and a trend is told from overdispersion', () => {
  expect(check([96, 108, 91, 104, 111, 90])).toEqual({ dispersion: 1, warnings: [] })
  expect(check([60, 140, 140, 60])).toEqual({
    dispersion: expect.closeTo(64 / 3, 10),
    warnings: [expect.stringMatching(/overdispersed.*--mixing/)],
  })
  expect(check([150, 130, 110, 90, 70, 50]).warnings[0]).toMatch(/trend: they fall by 20 a year.*--trend/)
})

test('a threshold is suggested for truncated claims only', () => {
  const suggested = (claims) => likelyThreshold(draw(claims, 600, 'threshold').sort())
  expect(suggested({ law: 'lognormal', meanlog: 7, sdlog: 1, above: 2500 })).toBe(2500)
  expect(suggested({ law: 'lognormal', meanlog: 7, sdlog: 1 })).toBeUndefined()
  expect(suggested({ law: 'pareto', shape: 2, scale: 1 })).toBeUndefined()
})
