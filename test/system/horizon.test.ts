import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parameters } from '../../models/parameters.js'
import {
  anyHeavy,
  anyLight,
  between,
  EXPONENTIAL,
  exponentialLaw,
  forEach,
  heavyLaws,
  model,
  PARETO,
  specOf,
  withHorizon,
} from '../support/models.js'
import { answers, expectNear, trueRuin } from '../support/statistics.js'

const finite = (claims) => withHorizon(specOf(claims))
const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)
const losing = (spec) =>
  fc.tuple(spec, between(0.3, 0.6)).map(([spec, cut]) => ({ ...spec, premium: cut * spec.premium }))

test('Algorithms A and B and crude simulation agree with the transform', () =>
  forEach([...heavyLaws, anyLight].map(finite), 2, (spec) => {
    const [truth] = answers('transform', model(spec))
    for (const [method, paths] of Object.entries({
      'algorithm-a': 12_000,
      'algorithm-b': 12_000,
      crude: 50_000,
    }))
      expectNear(answers(method, model(spec), { paths })[0], truth, 0.12, method)
  }))

test('Algorithm A needs neither a net profit nor a finite mean', () => {
  const wild = model({ ...PARETO, claims: { law: 'pareto', shape: 0.8, scale: 1 }, horizon: 20 })
  const wrt = allOf(wild.spec)
  const truth = answers('transform', wild, { wrt })
  answers('algorithm-a', wild, { wrt }).forEach((estimate, i) =>
    expectNear(estimate, truth[i], 0.24, wrt[i - 1]),
  )
})

describe.each(['tilt', 'crude', 'algorithm-a', 'asmussen-rubinstein'])('%s', (method) => {
  test('ψ and its gradient agree with the formula for exponential claims, with a net profit or without', () =>
    forEach([finite(exponentialLaw), losing(finite(exponentialLaw))], 2, (spec) => {
      const wrt = allOf(spec)
      const truth = answers('exact', model(spec), { wrt })
      answers(method, model(spec), { wrt, paths: 30_000 }).forEach((estimate, i) =>
        expectNear(estimate, truth[i], 0.24, wrt[i - 1]),
      )
    }))
})

test('the tilt stays efficient when ruin must come early', () => {
  const early = model({ ...EXPONENTIAL, capital: 100, horizon: 5 })
  const [estimate] = answers('tilt', early)
  expectNear(estimate, answers('exact', early)[0], 0.15)
  expect(estimate.value).toBeLessThan(1e-28)
  expect(estimate.standardError).toBeLessThan(0.03 * estimate.value)
})

test('a rare ψ still has a usable gradient', () => {
  const rare = model({ ...PARETO, capital: 1e5, horizon: 10 })
  const [psi, ...slopes] = answers('algorithm-a', rare, {
    wrt: ['claimRate', 'claims.shape', 'capital', 'horizon'],
  })
  expect(psi.value).toBeLessThan(1e-6)
  const rough = [3, -Math.log(1e5), -1.5e-5, 0.1]
  slopes.forEach(({ value, standardError }, i) => {
    expect(Math.abs(standardError / value)).toBeLessThan(0.1)
    expectNear(
      { value, standardError: Math.max(standardError, 1e-3 * Math.abs(value)) },
      rough[i] * psi.value,
      0.01,
    )
  })
})

test('ψ rises with the horizon, toward its value with none', () =>
  forEach([specOf(anyLight), specOf(fc.constant({ law: 'pareto', shape: 4, scale: 3 }))], 2, (spec) => {
    const [short, middling, long] = [1, 5, 400].map(
      (claims) => answers('auto', model({ ...spec, horizon: claims / spec.claimRate }), { paths: 8000 })[0],
    )
    expect(short.value).toBeLessThan(middling.value)
    expect(middling.value).toBeLessThan(long.value)
    expectNear(long, trueRuin(model(spec)), 0.09)
  }))

test('time scaling: λ∂ψ/∂λ = t∂ψ/∂t − c∂ψ/∂c, each from its own method', () =>
  forEach([finite(anyHeavy), finite(anyLight)], 3, (spec) => {
    const [rate, premium, horizon] = [
      ['phantom-rpa', 'claimRate'],
      ['algorithm-a', 'premium'],
      ['crude', 'horizon'],
    ].map(([method, path]) => {
      const [, { value, standardError }] = answers(method, model(spec), { wrt: [path], paths: 25_000 })
      return { value: spec[path] * value, standardError: spec[path] * standardError }
    })
    expectNear(
      rate,
      {
        value: horizon.value - premium.value,
        standardError: Math.hypot(horizon.standardError, premium.standardError),
      },
      0.12,
    )
  }))
