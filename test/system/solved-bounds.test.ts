/** What the nearest solved models add to a simulation: a check, a start and advice. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { riskProblem } from '../../optimizers/problems/risk.js'
import { solvedBounds } from '../../sensitivity/solvers/nearest.js'
import { answer } from '../../src/api/answer.js'
import { withProblem } from '../../src/api/problem.js'
import { calibrate, estimate, mapEstimator, toPromise } from '../../src/index.js'
import { model } from '../support/models.js'
import { answers, expectNear } from '../support/statistics.js'

const BOOK = {
  claimRate: 10,
  claims: { law: 'pareto', shape: 3, scale: 2 },
  premium: 15,
  capital: 8,
  horizon: 1,
}
const WITH_INTEREST = { ...BOOK, premium: { rate: 15, interest: 0.05 } }

test.each([
  ['interest', WITH_INTEREST, true],
  [
    'bands',
    {
      ...BOOK,
      premium: {
        bands: [
          { from: 0, rate: 17 },
          { from: 6, rate: 13 },
        ],
      },
    },
    true,
  ],
  ['a delay', { ...BOOK, settlement: { pattern: 'linear', duration: 2 } }, false],
  ['a limit on the claims', { ...BOOK, maxClaims: 6 }, false],
])('the solved bounds hold ψ with %s', (_, spec, hasLower) => {
  const [{ value }] = answers('crude', model(spec), { paths: 200_000 })
  const [low, high] = solvedBounds(model(spec))
  expect([low < value, value < high, high < 0.2, low > 0]).toEqual([true, true, true, hasLower])
})

test.each([
  [0.5, 'at least'],
  [1, undefined],
  [1.5, 'at most'],
])('a run that gives %d times ψ is held against them', async (factor, broken) => {
  const skewed = withProblem(
    { threads: 1, relError: 0.02 },
    () => ({}),
    (problem, running) => {
      const evaluator = orThrow(
        riskProblem(problem.ruinOf).evaluator('crude', { derivatives: [], relError: 0.02 }),
      )
      const estimator = mapEstimator(1, ([psi]) => [factor * psi])(evaluator.plan.estimator)
      return answer(
        problem,
        { ...evaluator, estimatorSpec: undefined, plan: { kind: 'simulated', estimator } },
        running,
      )
    },
  )
  const { estimates, warnings } = await toPromise(skewed(model(WITH_INTEREST)))
  expect(estimates[0].converged).toBe(!broken)
  expect(warnings).toEqual(broken ? [expect.stringContaining(`ψ is ${broken}`)] : [])
})

test('Robbins-Monro starts at the solved root, however far off the model is', async () => {
  const options = { for: 'capital', target: 0.001, threads: 1 }
  const far = model({ ...BOOK, capital: 5000 })
  const [solved, iterated] = await Promise.all(
    ['auto', 'robbins-monro'].map((method) => toPromise(calibrate({ ...options, method })(far))),
  )
  expect(Math.abs(iterated.trace[0].value / solved.value - 1)).toBeLessThan(0.03)
  expectNear(iterated, solved.value, 0.025)
})

test('guided paths give the same bits on any number of threads', async () => {
  const book = model({
    ...WITH_INTEREST,
    claimRate: 5000,
    premium: { rate: 5100, interest: 0.05 },
    capital: 300,
  })
  const [one, two] = [
    await toPromise(estimate({ paths: 12_000, threads: 1 })(book)),
    await toPromise(estimate({ paths: 12_000, threads: 2 })(book)),
  ]
  expect(one.reason).toMatch('in aggregate')
  expect([two.value, two.standardError]).toEqual([one.value, one.standardError])
})

test('a run cut short, and a book too large for a path, say what would help', async () => {
  const { warnings } = await toPromise(
    estimate({ relError: 1e-5, maxSeconds: 0.2, threads: 1 })(model(WITH_INTEREST)),
  )
  expect(warnings.join()).toMatch(/would take about \S+ s; this run has a relative error of/)
  const delayed = {
    ...BOOK,
    claimRate: 1e8,
    premium: 1.0001e8,
    capital: 1e5,
    settlement: { pattern: 'linear', duration: 1 },
  }
  await expect(toPromise(estimate()(model(delayed)))).rejects.toThrow(/small ones in aggregate/)
})
