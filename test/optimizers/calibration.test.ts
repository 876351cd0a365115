import { expect, test } from 'vitest'
import { moved } from '../../models/parameters.js'
import { calibrate, toPromise } from '../../src/index.js'
import { EXPONENTIAL, GAMMA, model, PARETO } from '../support/models.js'
import { answers, expectNear, expectRelative, trueRuin } from '../support/statistics.js'

const solve = (spec, path, target, options = {}) =>
  toPromise(calibrate({ for: path, target, threads: 1, ...options })(model(spec)))

const ERLANG = { claimRate: 1, claims: { law: 'gamma', shape: 2, rate: 2 }, premium: 1.3, capital: 10 }
const WEIBULL = { claimRate: 1, claims: { law: 'weibull', shape: 0.6, scale: 1 }, premium: 2.5, capital: 30 }

test('a formula is solved outright', async () => {
  const result = await solve(EXPONENTIAL, 'capital', 1e-200)
  expect(result).toMatchObject({ method: 'exact', standardError: 0, paths: 0, converged: true, warnings: [] })
  expectRelative(result.value, -3 * Math.log(1.5e-200), 1e-12)
})

test.each([
  ['premium', 1e-6],
  ['premium', 1e9],
  ['capital', 0],
  ['capital', 1e12],
  ['claimRate', 50],
  ['claims.rate', 1e-3],
])('Robbins-Monro finds the %s from a start of %f', async (path, start) => {
  const truth = answers('exact', model(ERLANG))[0].value
  const result = await solve(moved(model(ERLANG), path, start).spec, path, truth, {
    method: 'robbins-monro',
    relError: 0.001,
  })
  expect(result).toMatchObject({ method: 'robbins-monro', converged: true, warnings: [] })
  expectNear(result, { premium: 1.3, capital: 10, claimRate: 1, 'claims.rate': 2 }[path], 0.005)
  expect(result.standardError).toBeLessThanOrEqual(0.001 * result.value)
  expectRelative(result.achieved.value, truth, 0.05)
})

test.each([
  [GAMMA, 'claims.shape', 2.5, 0.3],
  [{ ...GAMMA, premium: { loading: 0.25 } }, 'premium.loading', 0.25, -0.5],
  [PARETO, 'capital', 100, 0.01],
  [PARETO, 'claims.shape', 1.5, 0.5],
  [WEIBULL, 'premium', 2.5, 1000],
])('it recovers a parameter of %j: %s', async (spec, path, truth, start) => {
  const result = await solve(moved(model(spec), path, start).spec, path, trueRuin(model(spec)), {
    method: 'robbins-monro',
  })
  expect(result.converged).toBe(true)
  expectNear(result, truth, 0.03)
})

test.each(['horizon', 'capital', 'premium'])('with a horizon, it recovers the %s', async (path) => {
  const spec = { ...EXPONENTIAL, horizon: 4 }
  const target = answers('exact', model(spec))[0].value
  for (const method of ['robbins-monro', 'algorithm-b', 'crude']) {
    expectNear(
      await solve({ ...spec, [path]: 3 * spec[path] }, path, target, { method, relError: 0.02 }),
      spec[path],
      0.12,
      method,
    )
  }
})

test('its intervals cover at their stated rate', async () => {
  const [runs, target] = [120, answers('exact', model(ERLANG))[0].value]
  let covered = 0
  for (let i = 0; i < runs; i++) {
    const { interval } = await solve({ ...ERLANG, capital: 3 }, 'capital', target, {
      method: 'robbins-monro',
      seed: `run ${i}`,
    })
    covered += interval[0] <= 10 && 10 <= interval[1]
  }
  expectNear({ value: covered / runs, standardError: Math.sqrt((0.95 * 0.05) / runs) }, 0.95, 0.12)
})

test('the recursion gives guaranteed bounds on the root', async () => {
  const { interval, converged } = await solve(
    { ...ERLANG, capital: 1 },
    'capital',
    answers('exact', model(ERLANG))[0].value,
    { method: 'recursion' },
  )
  expect(converged && interval[0] < 10 && 10 < interval[1] && interval[1] - interval[0] < 0.1).toBe(true)
})

test('a fixed number of paths is what is spent', async () => {
  expect(await solve(GAMMA, 'capital', 0.01, { paths: 20_000 })).toMatchObject({
    paths: 20_000,
    converged: true,
  })
})

test('the root does not depend on the unit of money', async () => {
  const millions = { ...GAMMA, claims: { ...GAMMA.claims, rate: 1.25e-6 }, premium: 7.5e6, capital: 2e7 }
  const [small, large] = [await solve(GAMMA, 'capital', 0.005), await solve(millions, 'capital', 0.005)]
  expectRelative(large.value, 1e6 * small.value, 1e-6)
})

test.each([
  [
    { ...GAMMA, premium: 5 },
    'capital',
    0.01,
    /no capital meets the target 0\.01: ruin is certain: the premium \(5\)/,
  ],
  [GAMMA, 'capital', 0.9, /ψ stays below it.*0\.80/],
  [{ ...EXPONENTIAL, horizon: 1 }, 'horizon', 0.5, /ψ stays below it/],
  [{ ...PARETO, claims: { law: 'pareto', shape: 0.9, scale: 1 } }, 'premium', 0.01, /mean claim is infinite/],
])('an unreachable target is refused with the reason: %j', async (spec, path, target, message) => {
  await expect(solve(spec, path, target)).rejects.toMatchObject({
    kind: 'target',
    message: expect.stringMatching(message),
  })
})

test('a method that does not apply is refused, even from a start where ruin is certain', async () => {
  await expect(solve({ ...PARETO, premium: 0.1 }, 'premium', 0.01, { method: 'tilt' })).rejects.toThrow(
    /heavy-tailed/,
  )
})
