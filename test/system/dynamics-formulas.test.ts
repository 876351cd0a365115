import { describe, expect, test } from 'vitest'
import { estimate } from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { answers, expectNear, expectRelative } from '../support/statistics.js'
import { BASE, renewal, run, allOf, PARTS } from '../support/dynamics.js'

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
      answers('tilt', model(spec), { wrt, paths: 16_000 }).forEach((estimate, i) =>
        expectNear(estimate, truth[i], 0.24, wrt[i - 1]),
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
          0.2,
          method,
        )
      }
    }
  })

  test('ruin splits into its two causes, by formula and by simulation', async () => {
    const exact = await run(estimate, {}, PARTS.noise(BASE))
    expectRelative(exact.causes.byClaim.value + exact.causes.byOscillation.value, exact.value, 1e-12)
    const { causes } = await run(estimate, { method: 'tilt' }, PARTS.noise(BASE))
    for (const cause of ['byClaim', 'byOscillation']) expectNear(causes[cause], exact.causes[cause], 0.02)
  })

  test('a premium that covers each claim before it comes makes ruin impossible', async () => {
    const safe = renewal(
      { ...BASE, claims: { law: 'uniform', min: 0, max: 1.4 } },
      { law: 'constant', value: 1 },
    )
    expect(await run(estimate, {}, safe)).toMatchObject({ value: 0, warnings: [] })
  })
})
