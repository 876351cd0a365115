import { describe, expect, test } from 'vitest'
import { parameters } from '../../models/parameters.js'
import { approximations } from '../../sensitivity/approximations.js'
import { bounds } from '../../sensitivity/methods/recursion.js'
import {
  EXPONENTIAL,
  exponentialLaw,
  forEach,
  GAMMA,
  model,
  PARETO,
  phaseTypeLaw,
  specOf,
} from '../support/models.js'
import { answers, expectNear, expectRelative, trueDerivative } from '../support/statistics.js'

const exact = (spec, options) => answers('exact', model(spec), options).map(({ value }) => value)

describe('exact', () => {
  test('exponential claims give ρe^{−(1−ρ)βu}, down to 1e-200', () => {
    for (const capital of [0, 5, 1380])
      expectRelative(exact({ ...EXPONENTIAL, capital })[0], Math.exp(-capital / 3) / 1.5, 1e-11)
  })

  test("matches Gerber's example, (24e^{−u} + e^{−6u})/35, and its derivatives by the capital", () => {
    const claims = {
      law: 'phaseType',
      prob: [0.5, 0.5],
      rates: [
        [-3, 0],
        [0, -7],
      ],
    }
    for (const order of [1, 2, 3]) {
      const [psi, slope] = exact(
        { claimRate: 3, claims, premium: 1, capital: 2 },
        { wrt: ['capital'], order },
      )
      expectRelative(psi, (24 * Math.exp(-2) + Math.exp(-12)) / 35, 1e-12)
      expectRelative(slope, (24 * (-1) ** order * Math.exp(-2) + (-6) ** order * Math.exp(-12)) / 35, 1e-11)
    }
  })

  test('derivatives by the claim rate, at any order, are those of (λ/c) e^{−u + λu/c}', () => {
    for (const order of [1, 2, 5, 12]) {
      const a = 5 / 1.5
      expectRelative(
        exact(EXPONENTIAL, { wrt: ['claimRate'], order })[1],
        (Math.exp(a - 5) * (a + order) * a ** (order - 1)) / 1.5,
        1e-10,
      )
    }
  })

  test('every derivative agrees with differences of the recursion', () =>
    forEach([specOf(phaseTypeLaw)], 3, (spec) => {
      const wrt = parameters(model(spec)).map(({ path }) => path)
      const slopes = exact(spec, { wrt }).slice(1)
      wrt.forEach((path, i) => expectRelative(slopes[i], trueDerivative(model(spec), path).value, 2e-4))
      expectRelative(
        exact(spec, { wrt: ['premium'], order: 2 })[1],
        trueDerivative(model(spec), 'premium', 2).value,
        1e-3,
      )
    }))

  test('no capital, no claims and no net profit have closed forms for any law', () => {
    const wrt = ['claimRate', 'premium', 'capital', 'claims.shape']
    exact({ ...GAMMA, capital: 0 }, { wrt }).forEach((value, i) =>
      expectRelative(value, [0.8, 0.8 / 3, -0.8 / 7.5, -0.08, 0.32][i], 1e-9),
    )
    expect(exact({ ...GAMMA, premium: 6 }, { wrt })).toEqual([1, 0, 0, 0, 0])
    const [psi, slope] = exact({ ...PARETO, claimRate: 0, capital: 3, horizon: 5 }, { wrt: ['claimRate'] })
    expect(psi).toBe(0)
    expectRelative(slope, 2 / 2 - 2 / 3, 1e-12)
  })

  test.each([
    // Thorin and Wikstad (1973), to their five decimals.
    [{ premium: 1, capital: 100, horizon: 1000 }, 0.02749, 3e-4],
    // Takács's and Seal's formulas in 50-digit arithmetic.
    [{ premium: 1.1, capital: 0, horizon: 100 }, 0.88998573600756, 1e-12],
    [{ premium: 1.1, capital: 30, horizon: 5 }, 5.9117935e-8, 1e-7],
    [{ horizon: 1e6 }, Math.exp(-5 / 3) / 1.5, 1e-11],
  ])('exponential claims with %j', (change, truth, tolerance) => {
    expectRelative(exact({ ...EXPONENTIAL, ...change })[0], truth, tolerance)
  })
})

describe('recursion', () => {
  test('its bounds hold the exact value on every grid, and close in', () =>
    forEach([specOf(exponentialLaw), specOf(phaseTypeLaw)], 8, (spec) => {
      const [truth] = exact(spec)
      const [coarse, fine] = [bounds(model(spec), 8), bounds(model(spec), 4096)]
      for (const { low, high } of [coarse, fine]) expect(low <= truth && truth <= high).toBe(true)
      expect(fine.high - fine.low).toBeLessThan(0.005 * truth)
      expectRelative(fine.value, truth, 1e-5)
    }))

  test('it holds at ψ = 1e-200', () => {
    const { low, high } = bounds(model({ ...EXPONENTIAL, capital: 1380 }), 2 ** 17)
    const truth = Math.exp(-460) / 1.5
    expect(low < truth && truth < high && high < 1e4 * low).toBe(true)
  })

  test('it holds far out on a heavy tail, where ψ meets its asymptote', () => {
    const far = model({ ...PARETO, claims: { law: 'pareto', shape: 4, scale: 6 }, capital: 1e6 })
    expectRelative(bounds(far, 2 ** 14).value, approximations(far).subexponential, 2e-3)
  })
})

describe('approximations', () => {
  test('Cramér-Lundberg is exact for exponential claims, and Lundberg is above it', () => {
    const { adjustmentCoefficient, cramerLundberg, lundbergBound } = approximations(model(EXPONENTIAL))
    expectRelative(adjustmentCoefficient, 1 / 3, 1e-14)
    expectRelative(cramerLundberg, exact(EXPONENTIAL)[0], 1e-13)
    expectRelative(lundbergBound, Math.exp(-5 / 3), 1e-13)
  })

  test('equation (49) with c, and not with the printed c², is the limit of the derivative', () => {
    const far = { ...EXPONENTIAL, capital: 1500 }
    const { claimRateDerivative } = approximations(model(far))
    expectRelative((claimRateDerivative * Math.exp(500)) / 1500, 4 / 9, 1e-11)
    expectRelative(claimRateDerivative, exact(far, { wrt: ['claimRate'] })[1], 2e-3)
  })

  test('the adjustment coefficient keeps its digits at a loading of 1e-6', () => {
    const thin = model({
      claimRate: 1,
      claims: { law: 'uniform', min: 0, max: 2 },
      premium: { loading: 1e-6 },
      capital: 1,
    })
    expectRelative(approximations(thin).adjustmentCoefficient, 1.5e-6, 2e-6)
  })

  test('the heavy-tail approximations are met at a large capital', () => {
    const heavy = (change) => model({ ...PARETO, capital: 1e5, ...change })
    const estimate = (change) => answers('algorithm-a', heavy(change), { paths: 2000 })[0]
    expectNear(
      { ...estimate({ horizon: 3 }), standardError: 1e-4 * estimate({ horizon: 3 }).value },
      approximations(heavy({ horizon: 3 })).shortHorizon,
      0.001,
    )
    expectRelative(
      approximations(heavy({ horizon: 9e5 })).longHorizon,
      approximations(heavy({})).subexponential / 2,
      1e-12,
    )
    expect(approximations(heavy({})).adjustmentCoefficient).toBeUndefined()
  })
})
