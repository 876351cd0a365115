/** The transform on books with several lines and a calendar. */
import { describe, expect, test } from 'vitest'
import { parameters } from '../../models/parameters.js'
import { CALENDAR, figures, GROUP, SMALL, YEAR } from '../support/books.js'
import { model } from '../support/models.js'
import { expectCovers, expectNear, expectRelative } from '../support/statistics.js'

const solved = (spec, of, level) => figures('transform', spec, { of, level })[0].value

describe('properties', () => {
  test('splitting a line in two changes nothing', () => {
    const half = { ...SMALL, ...CALENDAR, mixing: undefined, claimRate: 4, premium: 8 }
    const [whole, split] = [
      { ...SMALL, ...CALENDAR },
      { mixing: CALENDAR.mixing, lines: { a: half, b: half } },
    ]
    for (const of of [undefined, 'var', 'tvar'])
      expectRelative(
        ...[split, whole].map((spec) => solved({ ...spec, ...YEAR, ruinAt: 'yearEnd' }, of)),
        1e-5,
      )
  })

  test('mixing with a vanishing cv is Poisson', () => {
    for (const of of [undefined, 'var'])
      expectRelative(
        solved({ ...SMALL, ...YEAR, mixing: { cv: 1e-4 } }, of),
        solved({ ...SMALL, ...YEAR }, of),
        1e-4,
      )
  })

  test('ruin at the year end is less likely than at any time, and the value at risk is the capital for its level', () => {
    const spec = { ...SMALL, ...YEAR, mixing: { cv: 0.3 } }
    const atEnd = solved({ ...spec, ruinAt: 'yearEnd' })
    expect(atEnd).toBeLessThan(0.9 * solved(spec))
    expectRelative(solved(spec, 'var', 1 - atEnd), YEAR.capital, 1e-5)
  })

  test("every number of a book is a parameter, and each line's is under its name", () => {
    expect(parameters(model(GROUP)).map(({ path }) => path)).toEqual(
      expect.arrayContaining(['lines.small.mixing.cv', 'lines.fire.policy.limit', 'mixing.cv', 'capital']),
    )
  })
})

describe('the tail of the loss', () => {
  test("is Shevchenko's 5853.1 for Poisson(100) lognormal(0, 2) claims", () => {
    const spec = {
      claimRate: 100,
      claims: { law: 'lognormal', meanlog: 0, sdlog: 2 },
      premium: 1000,
      ...YEAR,
    }
    expect(solved(spec, 'var', 0.999) + 1000).toBeCloseTo(5853.1, 1)
  })

  test.each([0.5, 4, 60])(
    "is that of Panjer's recursion for negative binomial counts of mean %d",
    (claimRate) => {
      const [sizes, chances, shape] = [[2, 3, 7], [0.5, 0.3, 0.2], 4]
      const a = claimRate / (shape + claimRate)
      const masses = [(1 - a) ** shape]
      for (let n = 1; n < 4000; n++)
        masses.push(
          sizes.reduce(
            (sum, z, k) => sum + a * (1 + ((shape - 1) * z) / n) * chances[k] * (masses[n - z] ?? 0),
            0,
          ),
        )
      let below = 0
      const quantile = masses.findIndex((mass) => (below += mass) >= 0.99)
      const excess = masses.reduce((sum, mass, n) => sum + mass * Math.max(0, n - quantile), 0)
      const claims = { law: 'discrete', values: sizes.map((z) => 0.1 * z), weights: chances }
      const spec = { claimRate, claims, premium: 1e-9, mixing: { cv: 0.5 }, ...YEAR }
      expectRelative(solved(spec, 'var', 0.99), 0.1 * quantile, 1e-7)
      expectRelative(solved(spec, 'tvar', 0.99), 0.1 * (quantile + excess / 0.01), 1e-7)
    },
  )

  test('is minus the premium where a year with no claim is likely enough', () => {
    const rare = { ...SMALL, ...YEAR, claimRate: 0.004 }
    expect(solved(rare, 'var')).toBe(-16)
    expectRelative(solved(rare, 'tvar'), -16 + (0.004 * 1.5) / 0.005, 1e-9)
    expectNear(figures('cross-entropy', rare, { of: 'var', paths: 150_000 })[0], -16, 0.01)
  })

  test('has bounds that hold a quantile which lies at the policy limit', () => {
    const spec = {
      claimRate: 0.1,
      claims: { law: 'pareto', shape: 1, scale: 1 },
      policy: { limit: 5 },
      premium: 1,
      ...YEAR,
    }
    expectNear(figures('transform', spec, { of: 'var', level: 0.99 })[0], 4, 0.01)
  })
})

describe('among atoms', () => {
  const AT_END = { horizon: 1, ruinAt: 'yearEnd', claimRate: 1 }
  const ONES = { ...AT_END, claims: { law: 'discrete', values: [1], weights: [1] }, capital: 1, premium: 2 }

  test('claims that exactly use up the reserve do not ruin', () => {
    const tenths = { ...AT_END, claims: { law: 'constant', value: 0.1 }, capital: 0.1, premium: 0.2 }
    for (const method of ['transform', 'cross-entropy'])
      expectNear(figures(method, tenths)[0], 1 - 8 / 3 / Math.E, 0.1, method)
    const limited = {
      ...AT_END,
      claims: { law: 'exponential', mean: 10 },
      policy: { limit: 5 },
      capital: 10,
      premium: 5,
    }
    const [justAbove] = figures('cross-entropy', { ...limited, capital: 10.001 })
    expectCovers(figures('transform', limited)[0], justAbove)
    expectNear(figures('auto', limited)[0], justAbove, 0.15)
  })

  test('a trend spreads an atom', () => {
    const spec = { ...ONES, claimRate: 0.2, capital: 0.3, premium: 1, trend: { claims: 0.5 } }
    // One claim ruins once it has grown to 1.3, and two always do.
    const truth = 1 - Math.exp(-0.2) * (1 + (0.2 * Math.log(1.3)) / Math.log(1.5))
    expectCovers(figures('transform', spec)[0], truth)
    expectNear(figures('auto', spec)[0], truth, 0.06)
  })

  test.each(['var', 'tvar'])('a simulated derivative of %s owns up to its error', (of) => {
    const options = { of, level: 0.99, wrt: ['claimRate'] }
    expectCovers(figures('cross-entropy', ONES, options)[1], figures('transform', ONES, options)[1])
  })
})

test('the slope by the horizon is that within the last year and season', () => {
  const spec = {
    claimRate: 5,
    claims: { law: 'exponential', mean: 1 },
    premium: 6,
    capital: 10,
    mixing: { cv: 0.5 },
  }
  const slopeAt = (horizon) => figures('transform', { ...spec, horizon }, { of: 'var', wrt: ['horizon'] })[1]
  expectRelative(
    slopeAt(1.001).value,
    (solved({ ...spec, horizon: 1.002 }, 'var') - solved({ ...spec, horizon: 1 }, 'var')) / 0.002,
    0.02,
  )
  expectRelative(
    figures('exact', { ...spec, horizon: 1, season: [1, 3] }, { of: 'profit', wrt: ['horizon'] })[1].value,
    -1.5,
    1e-6,
  )
})
