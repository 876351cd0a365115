import { expect, test } from 'vitest'
import { coverage } from '../src/report/portfolios.js'
import { expectNear } from '../support/statistics.js'

const PORTFOLIOS = Number(process.env.PORTFOLIOS ?? 120)
/** The calibrations take most of the time, so only a study that is asked for has them. */
const KEYS = process.env.PORTFOLIOS ? ['estimate', 'premium', 'capital'] : ['estimate']
const LEVEL = 0.8

test.each([
  ['exponential', { law: 'exponential', mean: 2 }, 135, 30],
  ['lognormal', { law: 'lognormal', meanlog: -1, sdlog: 1.3, above: 1 }, 210, 100],
  ['spliced', { law: 'pareto', shape: 3, scale: 4 }, 150, 100],
  ['empirical', { law: 'gamma', shape: 2, scale: 1 }, 135, 20],
])('the ranges of the %s fit cover the truth', async (law, claims, premium, capital) => {
  const tallies = await coverage({
    truth: { claimRate: 50, claims, premium, capital },
    years: 20,
    law,
    portfolios: PORTFOLIOS,
    confidence: LEVEL,
    keys: KEYS,
  })
  console.log(law, JSON.stringify(tallies))
  for (const [key, { below, around, above }] of Object.entries(tallies)) {
    const count = below + around + above
    expect(count).toBeGreaterThan(0.75 * PORTFOLIOS)
    expectNear(
      { value: around / count, standardError: Math.sqrt((LEVEL * (1 - LEVEL)) / count) },
      LEVEL,
      0.24,
      key,
    )
  }
})

// At 60 %, a wrong width shows in far fewer portfolios than at 95 %.
test('the range from the data covers the true ψ at its stated rate, and misses on both sides alike', async () => {
  const truth = { claimRate: 50, claims: { law: 'exponential', mean: 2 }, premium: 200, capital: 10 }
  const portfolios = 1500
  const { estimate } = await coverage({
    truth,
    years: 2,
    law: 'exponential',
    portfolios,
    confidence: 0.6,
    keys: ['estimate'],
  })
  for (const [side, rate] of Object.entries({ below: 0.2, around: 0.6, above: 0.2 }))
    expectNear(
      { value: estimate[side] / portfolios, standardError: Math.sqrt((rate * (1 - rate)) / portfolios) },
      rate,
      0.24,
      side,
    )
})
