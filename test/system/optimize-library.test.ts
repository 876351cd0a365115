import { describe, expect, test } from 'vitest'
import { peakBetween, rootBetween } from '../../models/numerics/roots.js'
import { calibrate, frontier, report, toPromise } from '../../src/index.js'
import { ruinwise } from '../support/command.js'
import { BEST, capitalFor, MIX, PRICE, retaining, run } from '../support/mixes.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { expectNear, expectRelative, trueRuin } from '../support/statistics.js'

describe('the cheapest mix', () => {
  test("a loading that varies with the claim rate is one on that rate's claims", async () => {
    const vary = { 'premium.loading': [0, 1], claimRate: [0.5, 3] }
    const { solution, warnings } = await run(
      { vary, cost: { 'premium.loading': 10, claimRate: -1 }, target: 0.01 },
      { ...EXPONENTIAL, capital: 10 },
    )
    const loading = solution['premium.loading']
    expectRelative(Math.exp((-10 * loading) / (1 + loading)) / (1 + loading), 0.01, 1e-6)
    expect([solution.claimRate, warnings]).toEqual([3, []])
  })

  test('a formula is solved outright, from a start with no net profit', async () => {
    const { solution, objective, multiplier, method } = await run(MIX, { ...EXPONENTIAL, premium: 0.6 })
    expect(method).toBe('exact')
    expectRelative(solution.premium, BEST.premium, 1e-6)
    expectRelative(objective.value, BEST.cost, 1e-10)
    expectRelative(multiplier.value, PRICE, 1e-5)
  })

  test.each(['spsa', 'recursion'])('%s needs no gradient estimator', async (method) => {
    const result = await run({ ...MIX, method, relError: 0.01 })
    expect(result.method).toBe('spsa')
    expectRelative(result.objective.value, BEST.cost, 0.003)
  })

  test.each(['spsa', 'recursion'])(
    'under %s, a bound just beyond the optimum does not bind',
    async (method) => {
      const { parameters } = await run({
        ...MIX,
        vary: { ...MIX.vary, premium: [1.01, 1.01 * BEST.premium] },
        method,
        relError: method === 'spsa' ? 0.005 : 0.02,
      })
      expect(parameters[0].bound).toBeNull()
      expectRelative(parameters[0].value, BEST.premium, 0.003)
    },
  )

  test('a lever that ends at its bound changes nothing, though the gradient is then perturbed', async () => {
    const large = { ...EXPONENTIAL, claimRate: 100, premium: { loading: 0.1 }, capital: 30, horizon: 1 }
    const vary = { 'premium.loading': [0, 0.5], capital: [0, 200] }
    const goal = { cost: { 'premium.loading': 1, capital: 0.012 }, target: 0.005 }
    const [two, three] = [
      await run({ ...goal, vary }, large),
      await run({ ...goal, vary: { ...vary, claimRate: [100, 120] } }, large),
    ]
    expect([three.method, three.converged]).toEqual(['spsa', true])
    expectRelative(three.solution['premium.loading'], two.solution['premium.loading'], 1e-4)
  })

  test('a retention beyond the largest claim is no resting place', async () => {
    const uniform = { claimRate: 1, claims: { law: 'uniform', min: 0, max: 2 }, premium: 1.2, capital: 20 }
    const from = (retention, loading) =>
      run(
        { vary: { 'reinsurance.retention': [0.5, 5] } },
        { ...uniform, reinsurance: { retention, loading } },
      )
    const [inside, beyond] = [await from(1.5, 0.4), await from(3, 0.4)]
    expectNear(beyond.parameters[0], inside.parameters[0], 0.001)
    expect(beyond.parameters[0].value).toBeLessThan(1.3)
    expect((await from(3, 5)).warnings.join()).toMatch(/largest claim at 2, and any larger/)
  })

  test('a bound that binds is named', async () => {
    const { parameters, solution } = await run({
      ...MIX,
      vary: { ...MIX.vary, capital: [0, 8] },
      method: 'robbins-monro',
    })
    expect(parameters.map(({ bound }) => bound)).toEqual([null, 'high'])
    expect(solution.capital).toBe(8)
    expectNear(
      parameters[0],
      rootBetween((c) => capitalFor(c) - 8, 1.1, 5),
      0.005,
    )
  })

  test('a target that the cheapest corner meets has no price', async () => {
    const result = await run({
      ...MIX,
      vary: { premium: [3, 5], capital: [10, 100] },
      method: 'robbins-monro',
    })
    expect(result).toMatchObject({
      solution: { premium: 3, capital: 10 },
      multiplier: { value: 0 },
      converged: true,
    })
  })

  test('the cost may be any smooth function', async () => {
    const cost = ({ premium, capital }) => premium ** 2 + 0.01 * capital ** 1.5
    const premium = peakBetween((c) => -cost({ premium: c, capital: capitalFor(c) }), 1.01, 5)
    expectNear((await run({ ...MIX, cost, method: 'robbins-monro' })).parameters[0], premium, 0.001)
  })
})

describe('retention', () => {
  const psi = (retention) => trueRuin(model(retaining(retention)))

  test('the least ψ is found from a part of the box where ruin is certain', async () => {
    const best = peakBetween((retention) => -psi(retention), 1.5, 3)
    const { parameters, objective } = await run(
      { vary: { 'reinsurance.retention': [0.05, 50] }, method: 'robbins-monro' },
      retaining(0.1),
    )
    expectNear(parameters[0], best, 0.03)
    expectNear(objective, psi(best), 0.002)
  })

  test.each([
    [8, 4, 6, /two roots\. This is the upper one.*near 1\.3/],
    [1, 1.1, 1.6, /two roots\. This is the lower one.*near 4\.\d/],
  ])('calibration from %f says that there are two roots', async (start, low, high, warning) => {
    const result = await toPromise(
      calibrate({ for: 'reinsurance.retention', target: 0.03, threads: 1, method: 'robbins-monro' })(
        model(retaining(start)),
      ),
    )
    expectNear(
      result,
      rootBetween((retention) => psi(retention) - 0.03, low, high, 1e-6),
      0.02,
    )
    expect(result.warnings).toEqual([expect.stringMatching(warning)])
  })
})

test('the frontier is the premium for each capital', async () => {
  const premiums = [3, 2, 1.5, 1.2]
  const { points } = await toPromise(
    frontier({
      target: 0.01,
      capitals: premiums.map((c) => capitalFor(c)),
      method: 'robbins-monro',
      threads: 1,
    })(model(EXPONENTIAL)),
  )
  points.forEach((point, i) => expectNear(point, premiums[i], 0.02))
})

test('a run that is stopped gives the best point so far', async () => {
  const controller = new AbortController()
  const result = await run({
    ...MIX,
    method: 'tilt',
    relError: 1e-6,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  })
  expect(result).toMatchObject({
    converged: false,
    warnings: expect.arrayContaining([expect.stringMatching(/interrupted/)]),
  })
  expectRelative(result.objective.value, BEST.cost, 0.01)
})

test.each([
  [
    ['--vary', 'premium=6.2:7', '--vary', 'capital=0:10', '--cost', 'premium=1', '--target', '0.005'],
    /the least ψ is about 0\.\d+, at premium = 7, capital = 10/,
  ],
  [['--vary', 'premium=1:5'], /ψ is 1 throughout the box/],
  [['--vary', 'premium=9:7'], /--vary premium: expected a low bound and a higher one/],
  [['--vary', 'capital=-1:7'], /--vary: capital lies between 0 and/],
  [['--vary', 'captal=1:7'], /Did you mean "capital"/],
  [['--vary', 'capital=1'], /PATH=LOW:HIGH/],
  [
    ['--vary', 'capital=1:9', '--cost', 'premium=1', '--target', '0.1'],
    /--cost: only a parameter that varies/,
  ],
  [['--vary', 'capital=1:9', '--target', '0.1'], /--target: a target needs a cost/],
])('the command refuses %j with status 2', (flags, message) => {
  expect(ruinwise(['optimize', 'examples/motor.yaml', ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  })
})

test('the report gives the optimum a section', async () => {
  const { sections, document } = await toPromise(
    report({ ...MIX, format: 'markdown', threads: 1 })(model(EXPONENTIAL)),
  )
  expectRelative(sections.optimization.objective.value, BEST.cost, 1e-9)
  expect(document).toMatch(/least cost that meets the target is 2\.129/)
})
