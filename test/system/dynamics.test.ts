import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { integrate } from '../../models/numerics/quadrature.js'
import { moved, parameters } from '../../models/parameters.js'
import { ruleOf } from '../../models/process/dynamics.js'
import { choose } from '../../sensitivity/methods.js'
import { stream } from '../../models/random/stream.js'
import { calibrate, estimate, largeDeviations, pathRate, toPromise, withEpsilon } from '../../src/index.js'
import { anyLight, EXPONENTIAL, forEach, model, PARETO, specOf } from '../support/models.js'
import { answers, expectNear, expectRelative, questionOf, trueRuin } from '../support/statistics.js'

const ERLANG = { law: 'gamma', shape: 2, rate: 2 }
const BASE = { claimRate: 1, claims: ERLANG, premium: 1.4, capital: 3 }
const renewal = ({ claimRate, ...spec }, arrivals = { law: 'gamma', shape: 2, rate: 2 * claimRate }) => ({
  ...spec,
  arrivals,
})
const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))
const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)

const PARTS = {
  delay: (spec) => ({ ...spec, settlement: { pattern: 'exponential', mean: 0.5 } }),
  schedule: (spec) => ({ ...spec, settlement: { pattern: 'schedule', times: [0.5, 2], paid: [0.6, 1] } }),
  interest: (spec) => ({ ...spec, premium: { rate: 0.9 * spec.premium, interest: 0.1 } }),
  dividends: (spec) => ({
    ...spec,
    premium: {
      bands: [
        { from: 0, rate: 1.5 * spec.premium },
        { from: 2, rate: spec.premium },
      ],
    },
  }),
  renewal: (spec) => renewal(spec, { law: 'weibull', shape: 0.7, scale: 0.8 }),
  noise: (spec) => ({ ...spec, volatility: 0.8 }),
}
const withParts = (names, spec) => names.split('+').reduce((built, name) => PARTS[name](built), spec)

test('each extension reduces to the classical model in its limit', () =>
  forEach([specOf(anyLight)], 3, (spec) => {
    const limits = [
      { ...spec, settlement: { pattern: 'linear', duration: 1e-9 } },
      { ...spec, settlement: { pattern: 'exponential', mean: 1e-9 } },
      { ...spec, premium: { rate: spec.premium, interest: 0 } },
      { ...spec, premium: () => spec.premium },
      { ...spec, volatility: 1e-6 },
      { ...spec, maxClaims: 1e6 },
      renewal(spec, { law: 'exponential', rate: spec.claimRate }),
    ]
    for (const limit of limits)
      expectNear(answers('tilt', model(limit), { paths: 4000 })[0], trueRuin(model(spec)))
  }))

test.each([
  ...Object.keys(PARTS),
  'interest+delay',
  'dividends+schedule+renewal',
  'noise+renewal',
  'noise+delay',
  'noise+interest',
])('with %s and a horizon, the tilt and Algorithm A agree with crude simulation', (names) => {
  const finite = model(withParts(names, { ...BASE, capital: 2.5, horizon: 3 }))
  const [crude] = answers('crude', finite, { paths: 40_000 })
  expectNear(answers('tilt', finite, { paths: 12_000 })[0], crude, 'tilt')
  expectNear(answers('algorithm-a', finite, { paths: 3000 })[0], crude, 'algorithm-a')
})

test.each(['delay', 'schedule', 'dividends+delay'])(
  'with %s, ψ with no horizon is that with a long one',
  (names) => {
    const spec = withParts(names, { ...BASE, premium: 1.8, capital: 2.5 })
    expectNear(
      answers('tilt', model(spec), { paths: 10_000 })[0],
      answers('crude', model({ ...spec, horizon: 30 }), { paths: 40_000 })[0],
    )
  },
)

test('delay never raises ψ', () =>
  forEach([fc.tuple(specOf(anyLight), fc.constantFrom('delay', 'schedule'))], 6, ([spec, name]) => {
    const [{ value, standardError }] = answers('tilt', model(PARTS[name](spec)), { paths: 3000 })
    expect(value + 4.5 * standardError).toBeLessThan(trueRuin(model(spec)))
  }))

describe('a premium that depends on the reserve', () => {
  /** For Exp(1) claims at rate 1, ψ(u) = ∫ᵤ g/(1 + ∫₀ g), with g = exp(∫₀ˣ 1/b − x)/b. */
  function truth(m) {
    const { at, segments } = ruleOf(m)
    const knots = (from, to) => [
      from,
      ...[...segments.map((segment) => segment.from), 30, 60, 120]
        .filter((x) => x > from && x < to)
        .sort((a, b) => a - b),
      to,
    ]
    const g = (x) => Math.exp(integrate((y) => 1 / at(y), knots(0, x)) - x) / at(x)
    return integrate(g, knots(m.capital, 300)) / (1 + integrate(g, knots(0, 300)))
  }
  const bands = (...pairs) => ({ bands: pairs.map(([from, rate]) => ({ from, rate })) })

  test.each([
    ['interest, losing at zero', { rate: 0.8, interest: 0.05 }, 20],
    [
      'a rising curve',
      {
        curve: [
          { reserve: 0, rate: 1.2 },
          { reserve: 10, rate: 1.6 },
        ],
      },
      25,
    ],
    ['a steep fall', bands([0, 4], [4, 1.25]), 10],
    ['a fall, with the capital below it', bands([0, 2.5], [6, 1.3]), 3],
    ['a losing band in the middle', bands([0, 1.6], [3, 0.8], [6, 1.5]), 9],
  ])('%s: ψ and the gradient match the formula for exponential claims', (_, premium, capital) => {
    const m = model({ ...EXPONENTIAL, premium, capital })
    const varied = parameters(m).filter(({ path }) => /^(premium|capital)/.test(path) && !/\.0\.r/.test(path))
    const [psi, ...slopes] = answers('tilt', m, { wrt: varied.map(({ path }) => path), paths: 2500 })
    expectNear(psi, truth(m))
    expect(psi.standardError).toBeLessThan(0.04 * psi.value)
    varied.forEach(({ path, value }, i) =>
      expectNear(
        slopes[i],
        (truth(moved(m, path, value + 1e-4)) - truth(moved(m, path, value - 1e-4))) / 2e-4,
        path,
      ),
    )
  })

  test('where interest drives neighbouring paths far apart, the derivatives are still whole', () => {
    const m = model({ ...EXPONENTIAL, premium: { rate: 0.3, interest: 0.04 }, capital: 22 })
    const wrt = { capital: 22, 'premium.interest': 0.04 }
    const [, ...slopes] = answers('tilt', m, { wrt: Object.keys(wrt), paths: 40_000 })
    Object.entries(wrt).forEach(([path, value], i) => {
      expectNear(
        slopes[i],
        (truth(moved(m, path, value + 1e-4)) - truth(moved(m, path, value - 1e-4))) / 2e-4,
        path,
      )
      expect(Math.abs(slopes[i].standardError / slopes[i].value)).toBeLessThan(0.025)
    })
  })

  test('a thin margin above a fall gives long paths, which do end', () => {
    const m = model({ ...EXPONENTIAL, premium: bands([0, 2], [30, 1.02]), capital: 25 })
    // The closed form, since `truth` stops at a reserve of 300.
    expectNear(answers('tilt', m, { paths: 12_000 })[0], 9.358e-6)
  })

  test('calibration finds an interest rate', async () => {
    const spec = (interest) => ({ ...EXPONENTIAL, premium: { rate: 1.2, interest }, capital: 8 })
    expectNear(
      await run(
        calibrate,
        { for: 'premium.interest', target: truth(model(spec(0.05))), relError: 0.01 },
        spec(0),
      ),
      0.05,
    )
  })

  test('one that ends too low makes ruin certain', async () => {
    expect(await run(estimate, {}, { ...EXPONENTIAL, premium: bands([0, 5], [9, 1]) })).toMatchObject({
      value: 1,
      warnings: [expect.stringMatching(/at large reserves/)],
    })
  })
})

describe('formulas', () => {
  test('Erlang waits and exponential claims give (1 − w) e^{−wu}', () => {
    // (2/(2 + 1.2w))² = 1 − w.
    const w = (-3.36 + Math.sqrt(3.36 ** 2 + 4 * 1.44 * 0.8)) / 2.88
    expectRelative(
      answers('exact', model(renewal({ ...EXPONENTIAL, premium: 1.2 })))[0].value,
      (1 - w) * Math.exp(-5 * w),
      1e-10,
    )
  })

  test.each([renewal(BASE), PARTS.noise(BASE), { ...BASE, claimRate: 0, volatility: 2, horizon: 2 }])(
    'the tilt matches exact, with its gradient: %j',
    (spec) => {
      const wrt = allOf(spec).filter(
        (path) => !path.endsWith('shape') && (spec.claimRate !== 0 || !path.startsWith('claim')),
      )
      const truth = answers('exact', model(spec), { wrt })
      answers('tilt', model(spec), { wrt, paths: 8000 }).forEach((estimate, i) =>
        expectNear(estimate, truth[i], wrt[i - 1]),
      )
    },
  )

  test('ruin within k claims follows the recursion for exponential claims', () => {
    // With q = λ/(λ + βc): ψ₁ = q e^{−βu}, and ψ₂ − ψ₁ = q² e^{−βu}(βu + 1 − q).
    for (const capital of [1, 30]) {
      const truth = Math.exp(-capital) * (0.4 + 0.16 * (capital + 0.6))
      for (const method of ['tilt', 'algorithm-a']) {
        expectNear(
          answers(
            method,
            model({ ...EXPONENTIAL, capital: method === 'tilt' ? capital : 1, maxClaims: 2 }),
          )[0],
          method === 'tilt' ? truth : 0.656 / Math.E,
          method,
        )
      }
    }
  })

  test('ruin splits into its two causes, by formula and by simulation', async () => {
    const exact = await run(estimate, {}, PARTS.noise(BASE))
    expectRelative(exact.causes.byClaim.value + exact.causes.byOscillation.value, exact.value, 1e-12)
    const { causes } = await run(estimate, { method: 'tilt' }, PARTS.noise(BASE))
    for (const cause of ['byClaim', 'byOscillation']) expectNear(causes[cause], exact.causes[cause])
  })

  test('a premium that covers each claim before it comes makes ruin impossible', async () => {
    const safe = renewal(
      { ...BASE, claims: { law: 'uniform', min: 0, max: 1.4 } },
      { law: 'constant', value: 1 },
    )
    expect(await run(estimate, {}, safe)).toMatchObject({ value: 0, warnings: [] })
  })
})

test.each([1, 2])('Theorem 6 agrees with the likelihood ratio for delayed claims, at order %i', (order) => {
  const delayed = model(PARTS.schedule({ ...BASE, premium: 2, capital: 0.5 }))
  const by = (method) => answers(method, delayed, { wrt: ['claimRate'], order, paths: 25_000 })[1]
  const ratio = by('asmussen-rubinstein')
  for (const method of ['virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])
    expectNear(by(method), ratio, method)
})

test.each([
  [
    'tilt',
    { ...PARTS.delay(BASE), horizon: 6 },
    { claimRate: 1, premium: 1, horizon: -1, 'settlement.mean': -1 },
  ],
  [
    'algorithm-a',
    { ...PARTS.noise(PARETO), capital: 10, horizon: 9 },
    { claimRate: 1, premium: 1, volatility: 0.5, horizon: -1 },
  ],
  [
    'algorithm-a',
    { ...PARTS.noise(PARETO), capital: 10, horizon: 9 },
    { capital: 1, premium: 1, volatility: 1, 'claims.scale': 1 },
  ],
  [
    'tilt',
    PARTS.delay({ ...BASE, claims: { law: 'uniform', min: 0.5, max: 1.5 } }),
    { capital: 1, premium: 1, 'claims.min': 1, 'claims.max': 1 },
  ],
])('the derivatives by %s obey the scaling of time and of money', (method, spec, powers) => {
  const varied = parameters(model(spec)).filter(({ path }) => path in powers)
  const [psi, ...slopes] = answers(method, model(spec), {
    wrt: varied.map(({ path }) => path),
    paths: method === 'tilt' ? 20_000 : 4000,
  })
  const terms = varied.map(({ path, value }, i) => [
    powers[path] * value * slopes[i].value,
    Math.abs(powers[path]) * value * slopes[i].standardError,
  ])
  const standardError = terms.reduce((sum, [, error]) => sum + error, 0)
  expectNear({ value: terms.reduce((sum, [term]) => sum + term, 0), standardError }, 0)
  expect(standardError).toBeLessThan(0.15 * terms.reduce((sum, [term]) => sum + Math.abs(term), 0))
  expect(psi.value).toBeGreaterThan(0)
})

describe('many small claims', () => {
  const rising = model(PARTS.delay({ ...EXPONENTIAL, premium: { rate: 1.5, interest: 0.2 }, capital: 5 }))
  // γ(c) = 1 − 1/c.
  const rate = 5 - 5 * Math.log(2.5 / 1.5)

  test('the most likely path costs the decay rate, and a straight one more', () => {
    const { decayRate, bound, mostLikelyPath } = orThrow(largeDeviations(rising))
    expectRelative(decayRate, rate, 1e-8)
    expectRelative(bound, Math.exp(-rate), 1e-8)
    expectRelative(mostLikelyPath[0].adjustmentCoefficient, 0.6, 1e-8)
    expectRelative(orThrow(pathRate(mostLikelyPath)(rising)), rate, 1e-4)
    expect(orThrow(pathRate([mostLikelyPath[0], mostLikelyPath.at(-1)])(rising))).toBeGreaterThan(1.01 * rate)
  })

  test('ε log ψ approaches minus that rate, and the second moment twice it', () => {
    const misses = [0.3, 0.1, 0.02].map((epsilon) => {
      const scaled = orThrow(withEpsilon(epsilon)(rising))
      const [values] = orThrow(choose('tilt', scaled, questionOf(scaled))).plan.estimator.sample(
        stream('epsilon'),
        1500,
      )
      return [1, 2].map((power) =>
        Math.abs(
          (epsilon * Math.log(values.reduce((sum, x) => sum + x ** power, 0) / 1500)) / (power * rate) + 1,
        ),
      )
    })
    for (const k of [0, 1])
      expect(misses[0][k] > misses[1][k] && misses[1][k] > misses[2][k] && misses[2][k] < 0.03).toBe(true)
  })
})

test('what nothing can estimate soundly is refused with the reason', async () => {
  await expect(run(estimate, {}, PARTS.interest(PARETO))).rejects.toThrow(/heavy-tailed[^]*needs a horizon/)
  await expect(run(estimate, { method: 'ladder' }, PARTS.delay(BASE))).rejects.toThrow(
    /classical model.*Methods that apply: tilt/,
  )
})

test("a user's functions run on the calling thread, and a wrong one is named", async () => {
  const spec = { ...BASE, settlement: (t, z) => z * Math.min(1, t / 2) }
  const own = await run(estimate, { threads: 2, paths: 3000 }, spec)
  expect(own.warnings).toEqual([])
  expectNear(own, answers('tilt', model({ ...BASE, settlement: { pattern: 'linear', duration: 2 } }))[0])
  await expect(run(estimate, {}, { ...BASE, settlement: (t, z) => z * t })).rejects.toThrow(
    /must rise from 0 to z/,
  )
})

test('a path that would never end stops the run with an error', async () => {
  const trap = {
    bands: [
      { from: 0, rate: 30 },
      { from: 30, rate: 0 },
      { from: 300, rate: 1.5 },
    ],
  }
  await expect(
    run(estimate, { method: 'tilt' }, { ...EXPONENTIAL, premium: trap, capital: 40 }),
  ).rejects.toMatchObject({ kind: 'method' })
})
