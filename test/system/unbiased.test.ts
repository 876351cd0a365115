/** Each estimator against the transform or the recursion, on random models with no horizon. */
import { describe, expect, test } from 'vitest'
import { parameters } from '../../models/parameters.js'
import {
  anyLight,
  CONSTANT,
  forEach,
  GAMMA,
  heavyLaws,
  lightLaws,
  model,
  PARETO,
  specOf,
} from '../support/models.js'
import { answers, expectNear, trueDerivative, trueRuin } from '../support/statistics.js'

const [light, heavy] = [lightLaws.map(specOf), heavyLaws.map(specOf)]
const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)

/** The transform gives a whole gradient at once. Second derivatives come from differences of the recursion. */
function expectGradient(method, spec, wrt, tolerated, options = {}) {
  const m = model(spec)
  const [psi, ...slopes] = answers(method, m, { wrt, ...options })
  const [truth, ...truths] =
    options.order === 2
      ? [
          { value: trueRuin(m), standardError: 1e-5 * psi.value },
          ...wrt.map((path) => trueDerivative(m, path, 2)),
        ]
      : answers('transform', m, { wrt })
  expectNear(psi, truth, 0.045, 'ψ')
  wrt.forEach((path, i) => expectNear(slopes[i], truths[i], tolerated, path))
}

describe('ψ and the whole gradient', () => {
  test('ladder', () =>
    forEach(light, 2, (spec) => expectGradient('ladder', spec, allOf(spec), 0.05, { paths: 8000 })))

  test('tilt', () =>
    forEach(light, 2, (spec) => expectGradient('tilt', spec, allOf(spec), 0.2, { paths: 12_000 })))

  test('asmussen-kroese', () =>
    forEach([...heavy, light[6]], 1, (spec) =>
      expectGradient('asmussen-kroese', spec, allOf(spec), 0.24, {
        paths: spec.claims.law === 'mixture' ? 240_000 : 30_000,
      }),
    ))

  test('an atom that moves within a mixture', () => {
    const claims = (other) => ({
      law: 'mixture',
      weights: [0.4, 0.6],
      components: [{ law: 'constant', value: 2 }, other],
    })
    const wrt = ['claims.components.0.value']
    expectGradient('ladder', { ...GAMMA, claims: claims(GAMMA.claims) }, wrt, 0.01)
    expectGradient('asmussen-kroese', { ...PARETO, claims: claims(PARETO.claims), capital: 9.3 }, wrt, 0.02, {
      paths: 100_000,
    })
  })
})

describe.each(['ladder', 'asmussen-rubinstein', 'virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])(
  '%s by the claim rate',
  (method) => {
    test('order 1', () =>
      forEach([specOf(anyLight)], 5, (spec) =>
        expectGradient(method, spec, ['claimRate'], 0.09, { paths: 30_000 }),
      ))

    // For unit claims and u < 1, ψ = 1 − (1 − λ/c) e^{λu/c}.
    test('order 1 on constant claims', () =>
      expectNear(
        answers(method, model(CONSTANT), { wrt: ['claimRate'], paths: 50_000 })[1],
        0.375 * Math.exp(0.25),
        0.03,
      ))

    // Ruin takes a dozen claims in quick succession, so high derivatives are large beside their noise.
    test.each([2, 3])('order %i', (order) => {
      const steep = model({
        claimRate: 1,
        claims: { law: 'gamma', shape: 12, rate: 12 },
        premium: 4,
        capital: 20,
      })
      const options = {
        wrt: ['claimRate'],
        order,
        paths: /phantom/.test(method) ? [60_000, 200_000][order - 2] : 20_000,
      }
      expectNear(
        answers(method, steep, options)[1],
        answers('exact', steep, options)[1],
        order === 2 ? 0.09 : 0.24,
      )
    })
  },
)

test('theorem-7', () =>
  forEach([specOf(anyLight)], 6, (spec) =>
    expectGradient('theorem-7', spec, ['claimRate'], 0.07, { paths: 30_000 }),
  ))

test.each([
  ['ladder', GAMMA],
  ['asmussen-kroese', PARETO],
])('%s gives second derivatives by the claim rate and the premium', (method, spec) => {
  expectGradient(method, spec, ['claimRate', 'premium'], 0.05, { order: 2, paths: 100_000 })
})

test('finite differences come close, and common random numbers keep their error small', () => {
  const wrt = ['claimRate', 'capital']
  const [, ...slopes] = answers('finite-difference', model(GAMMA), { wrt, paths: 6000 })
  wrt.forEach((path, i) => {
    expectNear(slopes[i], trueDerivative(model(GAMMA), path), 0.15)
  })
})

test('ψ = 1e-200 keeps its relative error', () => {
  const far = model({ claimRate: 1, claims: { law: 'gamma', shape: 2, rate: 2 }, premium: 3, capital: 470 })
  const truth = answers('exact', far, { wrt: ['claimRate'] })
  expect(truth[0].value).toBeLessThan(1e-200)
  for (const method of ['ladder', 'tilt']) {
    answers(method, far, { wrt: ['claimRate'], paths: 8000 }).forEach((estimate, i) => {
      expectNear(estimate, truth[i], 0.09)
    })
  }
})
