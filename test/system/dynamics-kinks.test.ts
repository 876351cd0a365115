/** Kinks of the richer processes, each against a value that comes from elsewhere. */
import { expect, test } from 'vitest'
import { calibrate, estimate, optimize, sensitivity, toPromise } from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { answers, expectNear, expectRelative, trueRuin } from '../support/statistics.js'

const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))
const exact = (spec, options) => answers('exact', model(spec), options)
const renewal = (arrivals, spec) => ({ ...spec, claimRate: undefined, arrivals })
const bands = (...pairs) => ({ bands: pairs.map(([from, rate]) => ({ from, rate })) })

test.each([{ premium: { rate: 3, interest: 0 } }, { settlement: { pattern: 'linear', duration: 1e-4 } }])(
  'noise with %j that changes nothing',
  (idle) => {
    const noisy = { ...EXPONENTIAL, premium: 3, volatility: 2, capital: 2 }
    expectNear(answers('tilt', model({ ...noisy, ...idle }), { paths: 4000 })[0], exact(noisy)[0], 0.05)
  },
)

test('noise under a step of the premium follows the scale function, however long the gaps', () => {
  // ψ(1) = ∫₁ s/∫₀ s, with s = exp(−2∫b): e⁻⁴ over that plus (1 − e⁻⁴)/4.
  const stepped = model({
    ...EXPONENTIAL,
    claimRate: 0,
    premium: bands([0, 2], [1, 0.5]),
    capital: 1,
    volatility: 1,
    horizon: 2000,
  })
  expectNear(answers('crude', stepped, { paths: 12_000 })[0], 1 / (1 + Math.expm1(4) / 4), 0.2)
})

test('noise with interest and no horizon is that with a long one', () => {
  const spec = { ...EXPONENTIAL, premium: { rate: 1.5, interest: 0.3 }, volatility: 1, capital: 2 }
  expectNear(
    answers('auto', model(spec), { paths: 3000 })[0],
    answers('crude', model({ ...spec, horizon: 12 }), { paths: 6000 })[0],
    0.2,
  )
})

test('ruin between claims has a bounded weight under renewal arrivals and under a count of claims', () => {
  const spec = {
    claimRate: 1,
    claims: { law: 'gamma', shape: 4, rate: 4 },
    premium: 1.5,
    volatility: 2,
    capital: 6,
    horizon: 0.3,
  }
  const [truth] = answers('tilt', model(spec))
  for (const same of [renewal({ law: 'exponential', rate: 1 }, spec), { ...spec, maxClaims: 1000 }]) {
    const [estimate] = answers('tilt', model(same))
    expectNear(estimate, truth, 0.12)
    expect(estimate.standardError).toBeLessThan(1.5 * truth.standardError)
  }
})

test("the derivative by interest at 0 is that of Segerdahl's formula", () => {
  const [, slope] = answers('tilt', model({ ...EXPONENTIAL, premium: { rate: 1.5, interest: 0 } }), {
    wrt: ['premium.interest'],
    paths: 80_000,
  })
  expectNear(slope, -2.21, 0.2)
})

test('guided claims serve a longer horizon too', () => {
  const spec = { ...EXPONENTIAL, capital: 16, horizon: 2 }
  const [, slope] = answers('algorithm-a', model({ ...spec, premium: { rate: 1.5, interest: 0 } }), {
    wrt: ['horizon'],
    paths: 300_000,
  })
  expectNear(slope, exact(spec, { wrt: ['horizon'] })[1], 0.24)
})

test('with constant waits, a claim at the horizon counts, and there is no derivative by the horizon', async () => {
  const spec = (horizon) =>
    renewal({ law: 'constant', value: 0.1 }, { ...EXPONENTIAL, premium: 12, capital: 3, horizon })
  for (const method of ['tilt', 'algorithm-a'])
    expectNear(
      answers(method, model(spec(0.3)), { paths: 3000 })[0],
      answers('tilt', model(spec(0.35)))[0],
      0.15,
    )
  await expect(run(sensitivity, { wrt: ['horizon'] }, spec(0.35))).rejects.toThrow(/no derivative by horizon/)
})

test('bounded claims and waits: a floor makes ruin impossible, and interest is no reason to refuse', async () => {
  const spec = (premium, more) =>
    renewal(
      { law: 'constant', value: 1 },
      { claims: { law: 'uniform', min: 0.5, max: 1.5 }, premium, capital: 0.3, ...more },
    )
  expect((await run(estimate, {}, spec(bands([0, 2], [5, 0.9])))).value).toBe(0)
  const earning = { rate: 1.1, interest: 0.05 }
  expectNear(
    answers('auto', model(spec(earning)), { paths: 3000 })[0],
    answers('crude', model(spec(earning, { horizon: 40 })), { paths: 10_000 })[0],
    0.12,
  )
})

test('at a share of 1 the derivative is one-sided, and the nearest root is the upper one', async () => {
  const spec = (retainedShare) => ({
    claimRate: 1,
    claims: { law: 'empirical', values: [0.5, 1, 1, 2, 4] },
    premium: 2.2,
    capital: 10,
    reinsurance: { retention: 4, retainedShare, loading: 0.5 },
  })
  const [, slope] = answers('ladder', model(spec(1)), { wrt: ['reinsurance.retainedShare'] })
  expectNear(slope, (trueRuin(model(spec(1))) - trueRuin(model(spec(0.999)))) / 0.001, 0.05)
  const shared = {
    ...EXPONENTIAL,
    premium: 1.2,
    capital: 10,
    reinsurance: { retainedShare: 1, loading: 0.3 },
  }
  expect(
    (await run(calibrate, { for: 'reinsurance.retainedShare', target: 0.13 }, shared)).value,
  ).toBeCloseTo(0.78, 1)
})

test('noise makes ruin certain with no capital, but not the slope there 0', async () => {
  await expect(
    run(sensitivity, { wrt: ['capital'] }, { ...EXPONENTIAL, volatility: 1, capital: 0 }),
  ).rejects.toThrow(/no derivative by capital/)
})

test('estimates of 0 are not taken to be above the target', async () => {
  const safe = {
    claimRate: 20,
    claims: { law: 'lognormal', meanlog: 0, sdlog: 0.3 },
    premium: 25,
    capital: 80,
    horizon: 1,
  }
  await expect(run(calibrate, { for: 'premium', target: 0.005 }, safe)).rejects.toMatchObject({
    kind: 'target',
  })
})

test('at a kink, the price of a barely feasible target is the least that holds it there', async () => {
  const options = {
    vary: { premium: [1, 1.5], capital: [0, 10] },
    cost: { premium: 1, capital: 0.05 },
    target: 0.02379,
  }
  const [formula, simulated] = [
    await run(optimize, options, EXPONENTIAL),
    await run(optimize, { ...options, method: 'robbins-monro' }, EXPONENTIAL),
  ]
  expectRelative(simulated.multiplier.value, formula.multiplier.value, 0.05)
})

test('an optimum at a premium of nearly 0 is found, and priced', async () => {
  const options = {
    vary: { premium: [0, 5], capital: [0, 100] },
    cost: { premium: 1, capital: 0.05 },
    target: 0.01,
    relError: 0.002,
  }
  const spec = { ...EXPONENTIAL, horizon: 10 }
  const [formula, simulated] = [
    await run(optimize, options, spec),
    await run(optimize, { ...options, method: 'robbins-monro' }, spec),
  ]
  expectNear(simulated.objective, formula.objective, 0.01)
  // The run stops on the cost's error, and the price beside a bound stays rough.
  expectNear(simulated.multiplier, formula.multiplier, 0.7)
})
