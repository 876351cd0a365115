import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { describe, expect, test } from 'vitest'
import {
  estimate,
  fromPath,
  loadModel,
  ruinCurve,
  ruinDeficit,
  ruinEstimator,
  ruinTime,
  sensitivity,
  simulate,
  toPromise,
} from '../../src/index.js'
import { EXPONENTIAL, GAMMA, model, PARETO } from '../support/models.js'
import { answers, expectNear, expectRelative, trueRuin } from '../support/statistics.js'

const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))

test.each([
  [EXPONENTIAL, 'exact'],
  [{ ...EXPONENTIAL, claims: { law: 'constant', value: 1 }, horizon: 5 }, 'exact'],
  [GAMMA, 'transform'],
  [{ ...GAMMA, horizon: 5 }, 'transform'],
  [{ ...GAMMA, horizon: 1e-6, capital: 1 }, 'transform'],
  [{ ...GAMMA, claims: { law: 'inverseGaussian', mean: 0.5, shape: 0.1 } }, 'transform'],
  [PARETO, 'transform'],
  [{ ...PARETO, horizon: 10 }, 'transform'],
  [{ ...GAMMA, premium: { rate: 7.5, interest: 0.01 } }, 'tilt'],
  [{ ...PARETO, horizon: 10, maxClaims: 5 }, 'guided'],
])('auto answers %j by %s, to the accuracy asked for', async (spec, method) => {
  const result = await run(estimate, {}, spec)
  expect(result).toMatchObject({ method, converged: true, warnings: [] })
  expect((result.interval[1] - result.interval[0]) / 4).toBeLessThanOrEqual(0.005 * result.value)
})

test('a named method that does not apply is refused, with the reason and those that do', async () => {
  await expect(run(estimate, { method: 'tilt' }, PARETO)).rejects.toThrow(
    /heavy-tailed.*Methods that apply: transform, recursion, asmussen-kroese/,
  )
  await expect(
    run(sensitivity, { method: 'theorem-7', order: 2, wrt: ['claimRate'] }, GAMMA),
  ).rejects.toThrow(/order 2/)
  await expect(run(estimate, { method: 'lader' }, GAMMA)).rejects.toThrow(/Did you mean "ladder"/)
  await expect(run(estimate, { relErr: 0.1 }, GAMMA)).rejects.toThrow(/Did you mean "relError"/)
  await expect(run(estimate, { method: 'tilt' }, { ...GAMMA, premium: { loading: 1e-7 } })).rejects.toThrow(
    /a path could take/,
  )
})

test.each([
  [{ ...GAMMA, premium: 6 }, /does not exceed the expected claims \(6\)/],
  [{ ...PARETO, claims: { law: 'pareto', shape: 1, scale: 1 } }, /mean claim is infinite/],
])('certain ruin is 1, with a warning', async (spec, warning) => {
  expect(await run(estimate, { method: 'ladder' }, spec)).toMatchObject({
    value: 1,
    interval: [1, 1],
    warnings: [expect.stringMatching(warning)],
  })
})

test('a ψ too small for a double says so', async () => {
  expect(await run(estimate, {}, { ...GAMMA, capital: 6000 })).toMatchObject({
    value: 0,
    warnings: [expect.stringMatching(/too small/)],
  })
})

test('crude simulation with no hit reports an upper limit of 3/n, and with few a skewed interval', async () => {
  const none = await run(estimate, { method: 'crude', paths: 1000 }, { ...GAMMA, capital: 200, horizon: 1 })
  expect(none).toMatchObject({ value: 0, warnings: [expect.stringMatching(/none of the 1000 paths/)] })
  expectRelative(none.interval[1], 0.003, 0.01)
  const { value, interval } = await run(
    estimate,
    { method: 'crude', paths: 2000 },
    { ...GAMMA, capital: 14, horizon: 1 },
  )
  expect(value * 2000).toBeLessThan(15)
  expect(interval[0]).toBeGreaterThan(0)
  expect(interval[1] - value).toBeGreaterThan(1.3 * (value - interval[0]))
})

test('an estimate that rests on a few paths carries a warning', async () => {
  const { warnings } = await run(estimate, { method: 'crude', paths: 300 }, { ...GAMMA, horizon: 3 })
  expect(warnings).toEqual([expect.stringMatching(/a few paths/)])
})

describe('sensitivity', () => {
  test('with no wrt it takes every parameter, and its elasticities obey the scaling identities', async () => {
    const { derivatives } = await run(sensitivity, {}, { ...GAMMA, premium: { loading: 0.25 } })
    const e = Object.fromEntries(derivatives.map(({ parameter, elasticity }) => [parameter, elasticity]))
    expect(Object.keys(e)).toEqual([
      'claimRate',
      'claims.shape',
      'claims.rate',
      'premium',
      'premium.loading',
      'capital',
    ])
    expectRelative(e.claimRate, -e.premium, 1e-12)
    expectRelative(e['premium.loading'], e.premium / 5, 1e-12)
    expectRelative(e['claims.rate'], e.premium + e.capital, 0.02)
  })

  test('parameters that a method cannot do are left out, with a warning', async () => {
    const { derivatives, warnings } = await run(sensitivity, { order: 2 }, GAMMA)
    expect(derivatives.map(({ parameter }) => parameter)).toEqual(['claimRate', 'premium'])
    expect(warnings).toEqual([expect.stringMatching(/claims\.shape, claims\.rate, capital/)])
  })

  test('finite differences are labelled as biased', async () => {
    const { warnings } = await run(
      sensitivity,
      { method: 'finite-difference', wrt: ['premium'], paths: 500 },
      GAMMA,
    )
    expect(warnings[0]).toMatch(/biased/)
  })

  test('a derivative near zero stops on the error of its elasticity', async () => {
    const {
      derivatives: [slope],
    } = await run(sensitivity, { wrt: ['horizon'], method: 'tilt' }, { ...GAMMA, capital: 5, horizon: 100 })
    expect(slope.converged && Math.abs(slope.elasticity) < 0.1 && slope.elasticityError <= 0.005).toBe(true)
    expect(slope.standardError).toBeGreaterThan(0.005 * Math.abs(slope.value))
  })
})

test('results do not depend on the unit of money', async () => {
  for (const claims of [
    (s) => ({ law: 'weibull', shape: 1.5, scale: 2 * s }),
    (s) => ({ law: 'lognormal', meanlog: Math.log(s), sdlog: 1 }),
  ]) {
    const at = (s) =>
      run(
        sensitivity,
        { wrt: ['capital'], paths: 4000 },
        { claimRate: 1, claims: claims(s), premium: 2.5 * s, capital: 20 * s },
      )
    const [unit, ...others] = [await at(1), await at(1e-9), await at(1e12)]
    for (const other of others)
      expectRelative(other.derivatives[0].elasticity, unit.derivatives[0].elasticity, 1e-6)
  }
})

test('the pieces compose as a pipeline', async () => {
  const { values, standardErrors } = await toPromise(
    pipe(
      loadModel(EXPONENTIAL),
      TE.flatMapEither(ruinEstimator({ wrt: ['premium'] })),
      TE.flatMap(simulate({ relError: 0.002 })),
    ),
  )
  answers('exact', model(EXPONENTIAL), { wrt: ['premium'] }).forEach((truth, i) =>
    expectNear({ value: values[i], standardError: standardErrors[i] }, truth, 0.01),
  )
  await expect(toPromise(simulate()(fromPath(1, () => [NaN])))).rejects.toThrow(/not finite/)
})

describe('profiles', () => {
  test.each([GAMMA, PARETO])(
    'a curve over capitals, in any order, matches the recursion: %j',
    async (spec) => {
      const { points } = await run(ruinCurve, { capitals: [40, 0, 3, 12], paths: 40_000 }, spec)
      expect(points.map(({ at }) => at)).toEqual([40, 0, 3, 12])
      for (const point of points) expectNear(point, trueRuin(model({ ...spec, capital: point.at })), 0.03)
    },
  )

  test.each([GAMMA, PARETO])('a curve over horizons matches single runs: %j', async (spec) => {
    const { points } = await run(ruinCurve, { horizons: [60, 0.5, 4, 30], paths: 20_000 }, spec)
    for (const point of points)
      expectNear(point, answers('auto', model({ ...spec, horizon: point.at }))[0], 0.09)
  })

  test('the time to ruin, given ruin, is the curve over its end', async () => {
    const disguised = {
      ...EXPONENTIAL,
      claims: {
        law: 'phaseType',
        prob: [0.5, 0.5],
        rates: [
          [-1, 0],
          [0, -1],
        ],
      },
    }
    const truth = await run(ruinTime, { times: [1, 5, 20] }, EXPONENTIAL)
    expectRelative(
      truth.points[1].value,
      answers('exact', model({ ...EXPONENTIAL, horizon: 5 }))[0].value / (Math.exp(-5 / 3) / 1.5),
      1e-10,
    )
    ;(await run(ruinTime, { times: [1, 5, 20], paths: 20_000 }, disguised)).points.forEach((point, i) =>
      expectNear(point, truth.points[i], 0.07),
    )
  })

  test('exponential claims leave an exponential deficit, with a horizon or without', async () => {
    for (const horizon of [undefined, 2]) {
      const { points } = await run(
        ruinDeficit,
        { deficits: [0.3, 2], paths: 40_000 },
        { ...EXPONENTIAL, horizon },
      )
      for (const point of points) expectNear(point, 1 - Math.exp(-point.at), 0.09)
    }
  })

  test('with no capital, the deficit is a ladder height, for a heavy tail too', async () => {
    const spec = { claimRate: 1, claims: { law: 'pareto', shape: 4, scale: 3 }, premium: 2, capital: 0 }
    for (const horizon of [undefined, 100]) {
      const { points } = await run(ruinDeficit, { deficits: [0.5, 3], paths: 10_000 }, { ...spec, horizon })
      for (const point of points) expectNear(point, 1 - (1 + point.at / 3) ** -3, 0.15)
    }
  })
})
