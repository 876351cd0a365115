/** Models in which a small sample misses what matters, so that a careless error bar would be tight and wrong. */
import { expect, test } from 'vitest'
import { factorial } from '../../models/numerics/combinatorics.js'
import { logUpperGamma } from '../../models/numerics/special.js'
import { estimate, ruinCurve, sensitivity, toPromise } from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { answers, expectCovers, expectNear, expectRelative, trueDerivative } from '../support/statistics.js'
import { bounds } from '../../sensitivity/methods/recursion.js'

const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))

const withCatastrophe = (weight, scale) => ({
  law: 'mixture',
  weights: [1 - weight, weight],
  components: [EXPONENTIAL.claims, { law: 'pareto', shape: 2.5, scale }],
})

test('Algorithm A finds ruin by many small claims beside a rare catastrophe', () => {
  const bulk = { ...EXPONENTIAL, claimRate: 20, premium: 22, capital: 32, horizon: 1 }
  const [{ value: small }] = answers('exact', model(bulk))
  // The catastrophe is so large that it nearly always ruins.
  const truth = small + 20 * 1e-6
  expect(small).toBeGreaterThan(0.3 * truth)
  for (const extra of [{}, { premium: { rate: 22, interest: 0 } }]) {
    const [estimate] = answers(
      'algorithm-a',
      model({ ...bulk, ...extra, claims: withCatastrophe(1e-6, 1e6) }),
      { paths: 6000 },
    )
    expectNear(estimate, truth, 0.24)
    expect(estimate.standardError).toBeLessThan(0.05 * truth)
  }
})

test('so does Asmussen-Kroese, with no horizon', () => {
  const mixed = model({ ...EXPONENTIAL, capital: 36, claims: withCatastrophe(1e-9, 1e4) })
  const [psi, slope] = answers('asmussen-kroese', mixed, { wrt: ['claimRate'], paths: 6000 })
  expectNear(psi, bounds(mixed, 2 ** 13).value, 0.07)
  expectNear(slope, trueDerivative(mixed, 'claimRate'), 0.24)
  expect(psi.standardError).toBeLessThan(0.04 * psi.value)
})

// The sum of n gamma claims is gamma, and with so little premium, ruin is within 0.01 % of their total passing the capital.
test.each([{}, { premium: { rate: 1e-4, interest: 0 } }])(
  'ruin by two claims is found where even one is rare: %j',
  (extra) => {
    const [claimRate, shape, capital] = [0.001, 1.5, 30]
    const truth = [1, 2, 3, 4].reduce(
      (sum, n) =>
        sum +
        (claimRate ** n / factorial(n)) * Math.exp(logUpperGamma(n * shape, capital + 5e-5) - claimRate),
      0,
    )
    const spec = { claimRate, claims: { law: 'gamma', shape, rate: 1 }, premium: 1e-4, capital, horizon: 1 }
    const [estimate] = answers('algorithm-a', model({ ...spec, ...extra }), { paths: 80_000 })
    expectNear(estimate, truth, 0.02)
  },
)

test('and by two ladder heights', () => {
  const rare = model({
    claimRate: 0.001,
    claims: { law: 'gamma', shape: 2, rate: 1 },
    premium: 1,
    capital: 25,
  })
  expectNear(answers('asmussen-kroese', rare, { paths: 8000 })[0], answers('exact', rare)[0], 0.02)
})

test('a high derivative that rests on rare paths has an error bar that reaches it', async () => {
  const spec = { ...EXPONENTIAL, premium: 10, capital: 1 }
  const truth = answers('exact', model(spec), { wrt: ['claimRate'], order: 5 })[1].value
  for (const method of ['ladder', 'tilt', 'asmussen-kroese']) {
    expectCovers(
      (await run(sensitivity, { method, wrt: ['claimRate'], order: 5, paths: 4000 }, spec)).derivatives[0],
      truth,
      method,
    )
  }
})

test('a threshold on a mixture is one edge, however many components share it', () => {
  const claims = {
    law: 'mixture',
    above: 0.5,
    weights: [0.5, 0.5],
    components: [1, 2].map((rate) => ({ law: 'exponential', rate })),
  }
  const mixed = model({ claimRate: 1, claims, premium: 2, capital: 3 })
  expectNear(
    answers('tilt', mixed, { wrt: ['claims.above'] })[1],
    trueDerivative(mixed, 'claims.above'),
    0.07,
  )
})

test('claims that underflow to 0 still have their score', () => {
  const sparse = model({
    claimRate: 5,
    claims: { law: 'gamma', shape: 0.004, rate: 0.004 },
    premium: 15,
    capital: 100,
  })
  expectNear(
    answers('tilt', sparse, { wrt: ['claims.shape'], paths: 40_000 })[1],
    trueDerivative(sparse, 'claims.shape'),
    0.24,
  )
})

test('ladder heights that would overflow are refused, and auto takes the recursion', async () => {
  const spec = {
    claimRate: 1,
    claims: { law: 'pareto', shape: 1.001, scale: 0.001 },
    premium: 2,
    capital: 10,
  }
  await expect(run(estimate, { method: 'asmussen-kroese' }, spec)).rejects.toThrow(/overflow.*recursion/)
  expectRelative((await run(estimate, {}, spec)).value, 0.4977, 1e-3)
})

test('a point of a curve at a tiny horizon is not taken for 0', async () => {
  const { points } = await run(
    ruinCurve,
    { horizons: [1, 1e-5] },
    { claimRate: 1, claims: { law: 'gamma', shape: 2.5, rate: 2.5 }, premium: 1.3, capital: 0 },
  )
  expectRelative(points[1].value, 1e-5, 0.01)
})

test('the exact derivative by a tiny capital is that at 0', () => {
  const [tiny, none] = [1e-12, 0].map(
    (capital) =>
      answers('exact', model({ ...EXPONENTIAL, capital, horizon: 3 }), { wrt: ['capital'] })[1].value,
  )
  expect(none).toBeLessThan(-0.1)
  expectRelative(tiny, none, 1e-6)
})
