import { expect, test } from 'vitest'
import { locate } from '../../optimizers/locate.js'
import { calibrate, toPromise } from '../../src/index.js'
import { model } from '../support/models.js'
import { expectNear } from '../support/statistics.js'

const solve = (spec, path, target, options = {}) =>
  toPromise(calibrate({ for: path, target, threads: 1, ...options })(model(spec)))

const zeroOf = (f) =>
  locate(
    async (y) => (f(y) === undefined ? undefined : { y, value: f(y), error: 0 }),
    0,
    ({ value }) => Math.abs(value) < 1e-12,
  )

const pareto = (shape) => ({
  claimRate: 1,
  claims: { law: 'pareto', shape, scale: 1 },
  premium: { loading: 0.1 },
  capital: 100,
})

test('a jump is no zero', async () => {
  const { found, across } = await zeroOf((y) => (y < 1.3 ? 5 : -2))
  expect(found).toBe(false)
  for (const { y } of across) expect(y).toBeCloseTo(1.3, 12)
})

test('nor is the edge of a stretch that cannot be measured', async () => {
  expect(await zeroOf((y) => (y < 1.2 ? 5 : y < 1.4 ? undefined : -20))).toMatchObject({ found: false })
})

test('a zero beside such a stretch is found', async () => {
  const { best } = await zeroOf((y) => (y < 0.8 ? 5 : y < 1.2 ? undefined : 100 * (1.3 - y)))
  expect(best.y).toBeCloseTo(1.3, 10)
})

test('a root that no simulation can reach is bracketed, and not put where ruin is certain', async () => {
  const spec = { ...pareto(3), claims: { law: 'lognormal', meanlog: 0, sdlog: 1 }, capital: 1e9 }
  await expect(solve(spec, 'premium', 0.005, { method: 'ladder' })).rejects.toThrow(/heavy-tailed/)
  const light = { ...spec, claims: { law: 'gamma', shape: 2.5, rate: 2.5 } }
  await expect(solve(light, 'premium', 0.005, { method: 'tilt' })).rejects.toMatchObject({
    kind: 'method',
    message: expect.stringMatching(/^ψ passes the target 0.005 between premium .* cannot be measured/),
  })
})

test('a jump of ψ is refused as one', async () => {
  const spec = {
    claimRate: 1,
    claims: { law: 'constant', value: 5 },
    premium: 1e-9,
    capital: 3,
    maxClaims: 1,
  }
  await expect(solve(spec, 'capital', 0.005)).rejects.toMatchObject({
    kind: 'method',
    message: expect.stringMatching(/jump/),
  })
})

test('the search reaches a capital of any size', async () => {
  const result = await solve(pareto(1.08), 'capital', 0.005, { method: 'robbins-monro', relError: 0.02 })
  // So far out a ladder height exceeds u with chance u^−0.08, and ψ is the chance that one of them does.
  const trueCapital = ((10 * 0.995) / 0.005) ** 12.5
  expectNear(result, trueCapital, 0.09)
})

test('where no double meets the target, the refusal says how far it looked', async () => {
  await expect(solve(pareto(1.001), 'capital', 0.005, { method: 'recursion' })).rejects.toThrow(
    /no capital up to [\d.]+e\+\d{3} meets/,
  )
})

test('where the method gives out, the search is said to have ended', async () => {
  const spec = { ...pareto(2.5), capital: 5 }
  await expect(solve({ ...spec, horizon: 1 }, 'capital', 1e-12, { method: 'crude' })).rejects.toMatchObject({
    kind: 'method',
    message: expect.stringMatching(/^the search for the target 1e-12 ended at capital \d/),
  })
})

test('a large book has its premium just above the expected claims, and a trace of measured points', async () => {
  const claims = { law: 'lognormal', meanlog: 7.00043009, sdlog: 1.09993328 }
  const spec = { claimRate: 1e5, claims, premium: { loading: 0.1 }, capital: 2e8 }
  const { value, converged, trace } = await solve(spec, 'premium', 0.005)
  // The recursion's guaranteed bounds on the root.
  expect(converged && value > 200_910_200 && value < 200_911_310).toBe(true)
  expect(trace.filter(({ psi }) => psi === 0)).toEqual([])
})
