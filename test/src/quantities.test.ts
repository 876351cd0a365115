import { describe, expect, test } from 'vitest'
import * as R from '../../src/index.js'
import { ruinwise, scratch } from '../support/command.js'
import { AREA, geometric } from '../support/geometry.js'
import { model } from '../support/models.js'

// The profit is (c − λ/rate) × horizon = (9 − 3 × 2) × 2 = 6.
const SPEC = { claimRate: 3, claims: { law: 'exponential', rate: 0.5 }, premium: 9, capital: 5, horizon: 2 }
const run = (task, options, spec = SPEC) =>
  R.toPromise(task({ of: 'profit', threads: 1, ...options })(model(spec)))

function expectWithin({ value, standardError }, truth, largestError) {
  expect(standardError).toBeGreaterThan(0)
  expect(Math.abs(value - truth)).toBeLessThan(4 * standardError)
  expect(4 * standardError).toBeLessThan(largestError)
}

test('estimate names the quantity, and says nothing of ruin', async () => {
  const result = await run(R.estimate, {}, { ...SPEC, premium: 4, capital: 0, volatility: 1 })
  expect(result).toMatchObject({ value: -4, quantity: 'Expected profit', warnings: [] })
  expect([result.approximations, result.causes]).toEqual([{}, undefined])
  expect(result.reason).not.toMatch(/ruin is/)
  expectWithin(await run(R.estimate, { method: 'crude', relError: 0.01 }), 6, 0.3)
  expect(await run(R.estimate, { of: 'ruin' })).not.toHaveProperty('quantity')
})

test('sensitivity differentiates it', async () => {
  const { derivatives } = await run(R.sensitivity, {
    wrt: ['premium', 'claimRate', 'claims.rate', 'capital'],
  })
  ;[2, -4, 24, 0].forEach((truth, i) => expect(derivatives[i].value).toBeCloseTo(truth, 5))
  expect(derivatives[0].elasticity).toBeCloseTo(3, 5)
})

describe('calibrate', () => {
  test.each([10, 0, -4, 1e-12])('solves for a profit of %d', async (target) => {
    const result = await run(R.calibrate, { for: 'premium', target })
    expect(result.value).toBeCloseTo(6 + target / 2, 8)
    expect(result).toMatchObject({ converged: true, quantity: 'Expected profit', warnings: [] })
  })

  test('breaks even in any unit of money', async () => {
    const large = { ...SPEC, claims: { law: 'exponential', mean: 2.1e12 }, premium: { loading: 0 } }
    expect((await run(R.calibrate, { for: 'premium', target: 0 }, large)).value / 6.3e12).toBeCloseTo(1, 9)
  })

  test.each([10, 0, -4])('iterates to a simulated profit of %d', async (target) => {
    const result = await run(R.calibrate, { for: 'premium', target, method: 'robbins-monro' })
    expectWithin(result, 6 + target / 2, 0.17)
    expect(result).toMatchObject({ converged: true, warnings: [] })
  })

  test('says where the parameter cannot meet the target', () =>
    expect(run(R.calibrate, { for: 'claimRate', target: 20 })).rejects.toMatchObject({
      kind: 'target',
      message: expect.stringMatching(/the profit stays below it, and comes no nearer than about 18/),
    }))
})

describe('optimize', () => {
  test('minimises the quantity where there is no cost', async () => {
    const { solution, objective } = await run(R.optimize, { vary: { premium: [5, 12], claimRate: [1, 4] } })
    expect([solution, objective.value]).toEqual([{ premium: 5, claimRate: 4 }, -6])
  })

  // The least λ² − 8c with 2c − 4λ ≤ t has c = 2λ + t/2, so λ = 8, and the target's price is 4.
  const trade = {
    vary: { premium: [5, 40], claimRate: [1, 20] },
    cost: (at) => at.claimRate ** 2 - 8 * at.premium,
  }

  test.each([4, 0, -2])('bounds it from above by %d', async (target) => {
    const { solution, multiplier, converged } = await run(R.optimize, { ...trade, target })
    expect(solution.claimRate).toBeCloseTo(8, 3)
    expect(solution.premium).toBeCloseTo(16 + target / 2, 3)
    expect(multiplier.value).toBeCloseTo(4, 3)
    expect(converged).toBe(true)
  })

  test('does so on simulated paths', async () => {
    const { objective } = await run(R.optimize, { ...trade, target: 4, method: 'robbins-monro' })
    expectWithin(objective, -80, 2)
  })
})

test('a quantity that the model has not is refused', async () => {
  await expect(run(R.estimate, { of: 'proft' })).rejects.toThrow(/^of: .*profit/)
  const forEver = { ...SPEC, horizon: undefined }
  await expect(run(R.calibrate, { for: 'premium', target: 1 }, forEver)).rejects.toThrow(/needs a horizon/)
  await expect(run(R.optimize, { vary: { premium: [7, 9] } }, forEver)).rejects.toThrow(/needs a horizon/)
  await expect(R.toPromise(R.estimate({ of: 'profit' })(geometric(AREA)))).rejects.toThrow(
    /needs a risk model/,
  )
})

const { write } = scratch()

test('the command and a batch take --of', () => {
  const file = write('profit.json', SPEC)
  expect(ruinwise(['estimate', file, '--of', 'profit']).stdout).toMatch(/^Expected profit +6/)
  const { stdout } = ruinwise([
    'batch',
    'estimate',
    file,
    '--of',
    'profit',
    '--grid',
    'premium=5,10',
    '--threads',
    '1',
  ])
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).result.value),
  ).toEqual([-2, 8])
})
