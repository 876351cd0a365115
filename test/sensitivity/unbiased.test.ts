/** Each estimator against the recursion, on random models with no horizon. */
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
import {
  answers,
  distance,
  expectNear,
  expectRelative,
  trueDerivative,
  trueRuin,
} from '../support/statistics.js'

const [light, heavy] = [lightLaws.map(specOf), heavyLaws.map(specOf)]
const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)

function expectGradient(method, spec, wrt, options = {}) {
  const [psi, ...slopes] = answers(method, model(spec), { wrt, ...options })
  expectNear(psi, { value: trueRuin(model(spec)), standardError: 1e-5 * psi.value }, 'ψ')
  // The test would be empty if the error bar were wide.
  expect(psi.standardError).toBeLessThan(0.01 * psi.value)
  wrt.forEach((path, i) => expectNear(slopes[i], trueDerivative(model(spec), path, options.order), path))
}

describe('ψ and the whole gradient', () => {
  test('ladder', () =>
    forEach(light, 2, (spec) => expectGradient('ladder', spec, allOf(spec), { paths: 8000 })))

  test('tilt', () =>
    forEach(light.slice(0, -1), 2, (spec) => expectGradient('tilt', spec, allOf(spec), { paths: 12_000 })))

  test('asmussen-kroese', () =>
    forEach([...heavy, light[6]], 1, (spec) =>
      expectGradient('asmussen-kroese', spec, allOf(spec), { paths: 30_000 }),
    ))

  test('an atom that moves within a mixture', () => {
    const claims = (other) => ({
      law: 'mixture',
      weights: [0.4, 0.6],
      components: [{ law: 'constant', value: 2 }, other],
    })
    const wrt = ['claims.components.0.value']
    expectGradient('ladder', { ...GAMMA, claims: claims(GAMMA.claims) }, wrt)
    expectGradient('asmussen-kroese', { ...PARETO, claims: claims(PARETO.claims), capital: 9.3 }, wrt, {
      paths: 100_000,
    })
  })
})

describe.each(['ladder', 'asmussen-rubinstein', 'virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])(
  '%s by the claim rate',
  (method) => {
    test.each([1, 2])('order %i', (order) =>
      forEach([specOf(anyLight)], 5, (spec) =>
        expectGradient(method, spec, ['claimRate'], { order, paths: 30_000 }),
      ),
    )

    // For unit claims and u < 1, ψ = 1 − (1 − λ/c) e^{λu/c}.
    test.each([1, 2, 3])('order %i on constant claims', (order) => {
      const truth = Math.exp(0.25) * 0.25 ** (order - 1) * (order / 2 - 0.125)
      expectNear(answers(method, model(CONSTANT), { wrt: ['claimRate'], order, paths: 200_000 })[1], truth)
    })
  },
)

test('theorem-7', () =>
  forEach([specOf(anyLight)], 6, (spec) =>
    expectGradient('theorem-7', spec, ['claimRate'], { paths: 30_000 }),
  ))

test.each([
  ['ladder', GAMMA],
  ['asmussen-kroese', PARETO],
])('%s gives second derivatives by the claim rate and the premium', (method, spec) => {
  expectGradient(method, spec, ['claimRate', 'premium'], { order: 2, paths: 100_000 })
})

test('finite differences come close, and common random numbers keep their error small', () => {
  const wrt = ['claimRate', 'capital']
  const [, ...slopes] = answers('finite-difference', model(GAMMA), { wrt, paths: 6000 })
  wrt.forEach((path, i) => {
    expectNear(slopes[i], trueDerivative(model(GAMMA), path))
    expect(Math.abs(slopes[i].standardError / slopes[i].value)).toBeLessThan(0.05)
  })
})

test('ψ = 1e-200 keeps its relative error', () => {
  const far = model({ claimRate: 1, claims: { law: 'gamma', shape: 2, rate: 2 }, premium: 3, capital: 470 })
  const truth = answers('exact', far, { wrt: ['claimRate'] })
  expect(truth[0].value).toBeLessThan(1e-200)
  for (const method of ['ladder', 'tilt']) {
    answers(method, far, { wrt: ['claimRate'], paths: 8000 }).forEach((estimate, i) => {
      expect(distance(estimate, truth[i])).toBeLessThan(4.5)
      expectRelative(estimate.value + estimate.standardError, estimate.value, 0.02)
    })
  }
})
