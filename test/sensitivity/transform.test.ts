import { describe, expect, it } from 'vitest'
import {
  againstDifferences,
  againstFiner,
  againstFormula,
  againstLattice,
  missesOf,
} from '../../bench/transform-trials.js'
import { orThrow } from '../../models/failure.js'
import { moved, parameters } from '../../models/parameters.js'
import { halfWidth } from '../../sensitivity/core/method.js'
import { bounds } from '../../sensitivity/methods/recursion.js'
import { choose } from '../../sensitivity/methods.js'
import { influenceOn } from '../../sensitivity/solvers/transform/influence.js'
import { EXPONENTIAL, GAMMA, model, PARETO } from '../support/models.js'
import { answers, expectRelative, questionOf } from '../support/statistics.js'

const solve = (spec, wrt = [], order = 1, method = 'transform', relError = 1e-3) => {
  const built = spec.spec ? spec : model(spec)
  return orThrow(choose(method, built, questionOf(built, wrt, order, relError))).plan.solve()
}

/** The bounds hold the truth, and are this close. */
function expectEnclosed(bounded, truth, width, ofTruth = 0) {
  expect(Math.abs(bounded.value - truth), `${bounded.value} against ${truth}`).toBeLessThanOrEqual(
    halfWidth(bounded) + ofTruth * Math.abs(truth),
  )
  expect(halfWidth(bounded)).toBeLessThan(width * Math.abs(truth))
}

const BURR = {
  claimRate: 197,
  claims: { law: 'burr', shape1: 0.3116, shape2: 4.588, scale: 0.915, above: 1 },
  premium: { loading: 0.2 },
  capital: 800,
  horizon: 1,
}
const UNIT = { claimRate: 1, claims: { law: 'constant', value: 1 }, premium: 1.25, capital: 5, horizon: 10 }

describe('the bounds hold', () => {
  it.each([
    ['a finer inversion, for the whole gradient of random books', 24, (i) => againstFiner('test', i, 200)],
    ['differences of a finer inversion', 6, (i) => againstDifferences('test', i, 100)],
    ['the formulas, from 1e-3 to 1e8 claims and down to ψ = 1e-12', 30, (i) => againstFormula('test', i)],
    ['the formula for claims on a lattice', 4, (i) => againstLattice('test', i)],
  ])('%s', (_, count, trialAt) => {
    const trials = Array.from({ length: count }, (_, index) => trialAt(index))
    for (const trial of trials) {
      expect(Math.max(...missesOf(trial)), JSON.stringify(trial.model.spec)).toBeLessThanOrEqual(1)
      expect(trial.found[0].low).toBeGreaterThanOrEqual(0)
    }
    expect(trials.filter(({ accurate }) => accurate[0]).length).toBeGreaterThanOrEqual(0.75 * count)
  })

  it('where a lattice is too fine for the first terms to show its ripples', () => {
    const spec = { ...UNIT, claimRate: 150, premium: 140.3, capital: 40.2, horizon: 1 }
    const [[found], [truth]] = [solve(spec, [], 1, 'transform', 0.01), solve(spec, [], 1, 'exact')]
    expectEnclosed(found, truth.value, 0.01)
  })

  it("within the recursion's, for a heavy tail with no horizon", () => {
    const [[found], { low, high }] = [solve(PARETO), bounds(model(PARETO), 2 ** 15)]
    expect(found.low).toBeGreaterThan(low)
    expect(found.high).toBeLessThan(high)
  })
})

describe('values that were worked out by other solvers', () => {
  it.each([
    ['a Burr law', BURR, 0.01525130454, 1e-6],
    [
      'a million claims',
      {
        ...BURR,
        claimRate: 1e6,
        claims: { law: 'lognormal', meanlog: 7, sdlog: 1.5 },
        premium: { loading: 0.002 },
        capital: 2.2e7,
      },
      0.008168121115,
      1e-6,
    ],
    [
      'no net profit',
      {
        ...BURR,
        claimRate: 1e5,
        claims: { law: 'gamma', shape: 0.6, rate: 3e-4 },
        premium: { loading: -0.05 },
        capital: 1.25e7,
      },
      0.008824591888,
      1e-6,
    ],
    [
      'noise',
      {
        claimRate: 0.25,
        claims: { law: 'lognormal', meanlog: 1, sdlog: 1 },
        premium: 2,
        capital: 5,
        volatility: Math.sqrt(0.4),
        horizon: 10,
      },
      0.2417271615,
      1e-6,
    ],
    [
      'a layer, where one claim and many are about as likely to ruin',
      {
        claimRate: 1300,
        claims: { law: 'lognormal', meanlog: 7.32, sdlog: 1.31 },
        premium: { loading: 0.43 },
        capital: 539000,
        horizon: 1,
        reinsurance: { loading: 0.86, retention: 130000, limit: 4900000 },
      },
      5.3474e-7,
      1e-3,
    ],
  ])('%s', (_, spec, truth, width) =>
    expectEnclosed(solve(spec, [], 1, 'transform', width)[0], truth, width, width / 20),
  )

  it("De Vylder's table for constant claims, by the lattice", () => {
    expectRelative(solve(UNIT, [], 1, 'exact')[0].value, 0.03990159504, 1e-9)
    expectRelative(solve({ ...UNIT, capital: 15 }, [], 1, 'exact')[0].value, 4.740559e-6, 1e-6)
  })
})

describe('derivatives', () => {
  const sample = { law: 'empirical', values: Array.from({ length: 60 }, (_, i) => Math.sqrt(61 / (i + 0.7))) }
  const spliced = {
    law: 'mixture',
    weights: [0.9, 0.1],
    components: [sample, { law: 'pareto', shape: 2.5, scale: 3, above: 4 }],
  }
  const reinsurance = { retainedShare: 0.8, retention: 4.1, limit: 9, loading: 0.3 }

  it.each([
    [
      'a layer and noise',
      { ...BURR, capital: 160, volatility: 10, reinsurance: { retention: 25, limit: 200, loading: 0.3 } },
    ],
    ['a sample with a tail, under a treaty', { ...BURR, claims: spliced, capital: 37, reinsurance }],
    ['the same with no horizon', { ...BURR, claims: spliced, capital: 37, reinsurance, horizon: undefined }],
    ['moving ends', { ...GAMMA, claims: { law: 'uniform', min: 0.5, max: 3.3 }, horizon: 9 }],
    ['an infinite mean', { ...PARETO, claims: { law: 'pareto', shape: 0.8, scale: 1 }, horizon: 3 }],
  ])('are the slopes of the solved ψ, with %s', (_, spec) => {
    const built = model(spec)
    const all = parameters(built)
    const [, ...slopes] = solve(
      built,
      all.map(({ path }) => path),
    )
    all.forEach(({ path, value }, i) => {
      const at = (k) => solve(moved(built, path, value * (1 + k * 1e-4)))[0].value
      expectRelative(slopes[i].value, (at(1) - at(-1)) / (2e-4 * value), 1e-3)
    })
  })

  it('hold for a retention, against the renewal equation with extrapolation', () => {
    const claims = { law: 'pareto', shape: 2.5, scale: 1.5 }
    const spec = {
      claimRate: 1,
      claims,
      premium: 1.25,
      capital: 20,
      reinsurance: { retention: 8, loading: 0.5 },
    }
    expectEnclosed(solve(spec, ['reinsurance.retention'])[1], 0.00671783249, 1e-5, 1e-8)
  })

  it('hold at a capital of 0', () => {
    const spec = { ...EXPONENTIAL, capital: 0, horizon: 3 }
    const wrt = ['claimRate', 'capital', 'premium', 'horizon']
    const truths = solve(spec, wrt, 1, 'exact')
    solve(spec, wrt).forEach((bounded, i) => expectEnclosed(bounded, truths[i].value, 1e-5, 1e-7))
  })

  it.each([2, 3, 4])('of order %d by the claim rate are those of the formula', (order) => {
    const spec = { ...GAMMA, claims: { law: 'gamma', shape: 2, rate: 1 } }
    expectEnclosed(
      solve(spec, ['claimRate'], order)[1],
      solve(spec, ['claimRate'], order, 'exact')[1].value,
      1e-3,
    )
  })

  it('give the influence of an observed claim, under a treaty', () => {
    const values = sample.values.toSorted((a, b) => a - b)
    const spec = {
      ...BURR,
      claims: sample,
      premium: 480,
      capital: 37,
      reinsurance: { ...reinsurance, loading: -1 },
    }
    const { sizes, effects } = influenceOn(model(spec), Float64Array.from(values), 1)
    const withMore = (size, share) => {
      const claims = {
        law: 'mixture',
        weights: [1 - share, share],
        components: [sample, { law: 'constant', value: size }],
      }
      return Math.log(solve({ ...spec, claims })[0].value)
    }
    const change = (withMore(sizes.at(-1), 1e-4) - withMore(sizes[0], 1e-4)) / 1e-4
    expectRelative(effects.at(-1) - effects[0], change, 0.01)
  })
})

describe('auto', () => {
  const methodFor = (spec, relError) =>
    orThrow(choose('auto', model(spec), { derivatives: [], relError })).method.name

  it('takes the transform, and simulates where that falls short', () => {
    expect(methodFor(BURR, 1e-6)).toBe('transform')
    expect(methodFor(BURR, 1e-11)).toBe('algorithm-a')
  })

  it('gives bounds from 0 for a ψ that is below the rounding error', () => {
    const [psi] = solve({ ...BURR, claims: { law: 'lognormal', meanlog: 0, sdlog: 0.5 }, capital: 3000 })
    expect(psi.low).toBe(0)
    expect(psi.value).toBeGreaterThanOrEqual(0)
    expect(psi.high).toBeLessThan(1e-13)
  })
})

it.each([1e36, 1e40, 1e80])(
  'near an infinite mean, a capital of %d is ruined by one ladder height',
  (capital) => {
    const claims = { law: 'pareto', shape: 1.08, scale: 1 }
    const odds = 10 * capital ** -0.08
    const [{ value }] = answers(
      'transform',
      model({ claimRate: 1, claims, premium: { loading: 0.1 }, capital }),
    )
    expect(Math.abs((value * (1 + odds)) / odds - 1)).toBeLessThan(1e-3)
  },
)
