import fc from 'fast-check'
import { expect, test } from 'vitest'
import { estimate } from '../../src/index.js'
import { anyLight, EXPONENTIAL, forEach, model, PARETO, specOf } from '../support/models.js'
import { answers, expectNear, trueRuin } from '../support/statistics.js'
import { BASE, renewal, run, PARTS, withParts } from '../support/dynamics.js'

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
      expectNear(answers('tilt', model(limit), { paths: 4000 })[0], trueRuin(model(spec)), 0.05)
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
  const [crude] = answers('crude', finite, { paths: 60_000 })
  expectNear(answers('tilt', finite, { paths: 12_000 })[0], crude, 0.15, 'tilt')
  expectNear(answers('algorithm-a', finite, { paths: 12_000 })[0], crude, 0.24, 'algorithm-a')
})

test.each(['delay', 'schedule', 'dividends+delay'])(
  'with %s, ψ with no horizon is that with a long one',
  (names) => {
    const spec = withParts(names, { ...BASE, premium: 1.8, capital: 2.5 })
    expectNear(
      answers('tilt', model(spec), { paths: 10_000 })[0],
      answers('crude', model({ ...spec, horizon: 30 }), { paths: 40_000 })[0],
      0.24,
    )
  },
)

test('delay never raises ψ', () =>
  forEach([fc.tuple(specOf(anyLight), fc.constantFrom('delay', 'schedule'))], 6, ([spec, name]) => {
    const [{ value, standardError }] = answers('tilt', model(PARTS[name](spec)), { paths: 3000 })
    expect(value + 4.5 * standardError).toBeLessThan(trueRuin(model(spec)))
  }))

test('what a method cannot estimate soundly is refused with the reason', async () => {
  await expect(run(estimate, { method: 'tilt' }, PARTS.interest(PARETO))).rejects.toThrow(
    /heavy-tailed[^]*Methods that apply: .*volterra/,
  )
  await expect(run(estimate, { method: 'ladder' }, PARTS.delay(BASE))).rejects.toThrow(
    /it needs .*Methods that apply: tilt/,
  )
})

test("a user's functions run on the calling thread, and a wrong one is named", async () => {
  const spec = { ...BASE, settlement: (t, z) => z * Math.min(1, t / 2) }
  const own = await run(estimate, { threads: 2, paths: 3000 }, spec)
  expect(own.warnings).toEqual([])
  expectNear(
    own,
    answers('tilt', model({ ...BASE, settlement: { pattern: 'linear', duration: 2 } }))[0],
    0.03,
  )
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
