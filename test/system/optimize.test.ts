import { expect, test } from 'vitest'
import { rootBetween } from '../../models/numerics/roots.js'
import { bounds } from '../../sensitivity/methods/recursion.js'
import { BEST, MIX, PRICE, retaining, run, TREATY } from '../support/mixes.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { expectNear, expectRelative } from '../support/statistics.js'

test('simulated, the errors of the solution, the cost and the multiplier are the right size', async () => {
  const squares = [0, 0, 0, 0]
  const runs = 80
  for (let i = 0; i < runs; i++) {
    const result = await run({ ...MIX, method: 'tilt', relError: 0.01, seed: `run ${i}` })
    expect(result.converged).toBe(true)
    const truths = [BEST.premium, BEST.capital, BEST.cost, PRICE]
    ;[...result.parameters, result.objective, result.multiplier].forEach(
      ({ value, standardError }, k) => (squares[k] += ((value - truths[k]) / standardError) ** 2),
    )
  }
  // The cube root of χ²/n is close to normal, with variance 2/9n.
  for (const sum of squares)
    expectNear(
      { value: Math.cbrt(sum / runs), standardError: Math.sqrt(2 / 9 / runs) },
      1 - 2 / 9 / runs,
      0.24,
    )
})

test('three levers on a heavy tail match a grid search on the recursion', async () => {
  const capitalAt = (premium, retention) =>
    rootBetween(
      (capital) =>
        Math.log(bounds(model(retaining(retention, { ...TREATY, premium, capital })), 512).value / 0.005),
      2,
      120,
      1e-6,
    )
  const grid = [1.2, 1.23, 1.26, 1.29, 1.32].flatMap((premium) =>
    [1.5, 1.9, 2.3, 2.8, 3.4]
      .filter((retention) => premium > 1.01 + 0.5 * (1 + retention / 1.5) ** -1.5)
      .map((retention) => ({ premium, retention, cost: premium + 0.004 * capitalAt(premium, retention) })),
  )
  const best = grid.reduce((a, b) => (b.cost < a.cost ? b : a))
  const vary = { premium: [0.8, 3], capital: [0, 300], 'reinsurance.retention': [0.2, 100] }
  const { solution, objective } = await run(
    { vary, cost: { premium: 1, capital: 0.004 }, target: 0.005, method: 'robbins-monro' },
    TREATY,
  )
  expect(objective.value).toBeLessThan(best.cost + 4.5 * objective.standardError)
  expectRelative(objective.value, best.cost, 2e-3)
  expectRelative(solution.premium, best.premium, 0.025)
  expectRelative(solution['reinsurance.retention'], best.retention, 0.25)
  expectRelative(solution.capital, capitalAt(solution.premium, solution['reinsurance.retention']), 0.005)
})

test('ten levers', async () => {
  const rates = [0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]
  const claims = {
    law: 'mixture',
    weights: rates.map(() => 0.125),
    components: rates.map((rate) => ({ law: 'exponential', rate })),
  }
  const paths = rates.map((_, i) => `claims.components.${i}.rate`)
  const vary = { ...MIX.vary, ...Object.fromEntries(paths.map((path) => [path, [0.2, 9]])) }
  const { solution, converged } = await run(
    { ...MIX, vary, cost: { ...MIX.cost, ...Object.fromEntries(paths.map((path) => [path, 0.1])) } },
    { ...EXPONENTIAL, claims },
  )
  // With equal rates β, the cost is that of Exp(1) claims over β, plus 0.8β.
  expect(converged).toBe(true)
  for (const path of paths) expectRelative(solution[path], Math.sqrt(BEST.cost / 0.8), 1e-4)
})
