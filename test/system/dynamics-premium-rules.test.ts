import { describe, expect, test } from 'vitest'
import { integrate } from '../../models/numerics/quadrature.js'
import { moved, parameters } from '../../models/parameters.js'
import { ruleOf } from '../../models/process/dynamics.js'
import { calibrate, estimate } from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { answers, expectNear } from '../support/statistics.js'
import { run } from '../support/dynamics.js'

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
    const [psi, ...slopes] = answers('tilt', m, { wrt: varied.map(({ path }) => path), paths: 25_000 })
    expectNear(psi, truth(m), 0.05)
    varied.forEach(({ path, value }, i) =>
      expectNear(
        slopes[i],
        (truth(moved(m, path, value + 1e-4)) - truth(moved(m, path, value - 1e-4))) / 2e-4,
        0.24,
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
        0.09,
        path,
      )
    })
  })

  test('a thin margin above a fall gives long paths, which do end', () => {
    const m = model({ ...EXPONENTIAL, premium: bands([0, 2], [30, 1.02]), capital: 25 })
    // The closed form, since `truth` stops at a reserve of 300.
    expectNear(answers('tilt', m, { paths: 12_000 })[0], 9.358e-6, 0.09)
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
      0.07,
    )
  })

  test('one that ends too low makes ruin certain', async () => {
    expect(await run(estimate, {}, { ...EXPONENTIAL, premium: bands([0, 5], [9, 1]) })).toMatchObject({
      value: 1,
      warnings: [expect.stringMatching(/at large reserves/)],
    })
  })
})
