import { expect, test } from 'vitest'
import { estimateTable } from '../../src/cli/ruin-commands.js'
import { estimate, toPromise } from '../../src/index.js'
import { EXPONENTIAL, GAMMA, model, PARETO } from '../support/models.js'

async function printed(spec, options = {}) {
  const result = await toPromise(estimate({ threads: 1, relError: 0.05, ...options })(model(spec)))
  return { text: estimateTable(result, model(spec)), keys: Object.keys(result.approximations) }
}

test('a run that fell short is marked beside its figure', async () => {
  const { text } = await printed(GAMMA, { method: 'tilt', relError: 1e-6, signal: AbortSignal.abort() })
  expect(text.split('\n')[0]).toMatch(/\(not converged\)$/)
})

test('a tail approximation is printed where one claim ruins', async () => {
  expect((await printed(PARETO)).text).toMatch('No-horizon approx.')
  const { text } = await printed({ ...PARETO, horizon: 3 })
  expect(text).toMatch('Short-horizon approx.')
  expect(text).not.toMatch('No-horizon approx.')
})

test.each([
  ['under a layer', { ...PARETO, reinsurance: { retention: 60, limit: 1000, loading: 0.1 } }],
  [
    'at a small capital',
    { claimRate: 1, claims: { law: 'lognormal', meanlog: 0, sdlog: 0.5 }, premium: 1.2, capital: 20 },
  ],
])('and not %s, though the result keeps its key', async (_, spec) => {
  const { text, keys } = await printed(spec)
  expect(text).not.toMatch('approx.')
  expect(keys).toContain('subexponential')
})

test("only Lundberg's own bound has his name", async () => {
  expect((await printed({ ...EXPONENTIAL, horizon: 1e3 })).text).toMatch("Lundberg's bound")
  const { text } = await printed({ ...EXPONENTIAL, horizon: 0.1 })
  expect(text).toMatch('Finite-horizon bound')
  expect(text).not.toMatch('Lundberg')
})
