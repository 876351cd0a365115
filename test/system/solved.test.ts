import { describe, expect, it } from 'vitest'
import {
  calibrate,
  estimate,
  frontier,
  optimize,
  ruinCurve,
  ruinDeficit,
  ruinTime,
  sensitivity,
  toPromise,
} from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { expectRelative, STANDARD_ERRORS } from '../support/statistics.js'

const BOOK = {
  claimRate: 40,
  claims: { law: 'pareto', shape: 2.2, scale: 30 },
  premium: { loading: 0.2 },
  capital: 1200,
  horizon: 1,
}
const run = (task, options, spec = BOOK) => toPromise(task({ threads: 1, ...options })(model(spec)))

describe('a model that the transform solves', () => {
  it('is simulated where paths or Robbins-Monro are asked for', async () => {
    const target = { for: 'capital', target: 0.005 }
    expect(await run(estimate, {})).toMatchObject({
      method: 'transform',
      paths: 0,
      standardError: 0,
      converged: true,
    })
    expect(await run(estimate, { paths: 500 })).toMatchObject({ method: 'guided', paths: 500 })
    expect((await run(sensitivity, { paths: 500, wrt: ['capital'] })).estimate.paths).toBe(500)
    expect((await run(ruinCurve, { paths: 500, capitals: [900] })).paths).toBe(500)
    expect((await run(calibrate, { ...target, paths: 4096 })).method).toBe('robbins-monro')
    expect(
      (await run(calibrate, { ...target, method: 'robbins-monro', relError: 0.05 })).paths,
    ).toBeGreaterThan(0)
  })

  it('says so where the accuracy is out of reach', async () => {
    const result = await run(estimate, { method: 'transform', relError: 1e-12 })
    expect(result.converged).toBe(false)
    expect(result.warnings.join()).toMatch(/transform cannot/)
  })

  it('is calibrated with a trace, to a root whose interval holds the target', async () => {
    const root = await run(calibrate, { for: 'capital', target: 0.005 })
    expect(root).toMatchObject({ method: 'transform', converged: true, iterations: root.trace.length })
    expectRelative(root.interval[1], root.interval[0], 1e-6)
    const [above, below] = await Promise.all(
      root.interval.map((capital) => run(estimate, {}, { ...BOOK, capital })),
    )
    expect(above.value).toBeGreaterThan(0.005)
    expect(below.value).toBeLessThan(0.005)
    const { points, paths } = await run(frontier, { target: 0.005, capitals: [root.value] })
    expect(paths).toBe(0)
    expectRelative(points[0].value, 1200, 1e-5)
  })

  it('is optimised to a point that no neighbour beats', async () => {
    const spec = { ...BOOK, capital: 300, reinsurance: { retention: 100, loading: 0.35 } }
    const best = await run(optimize, { vary: { 'reinsurance.retention': [10, 200] } }, spec)
    expect(best).toMatchObject({ method: 'transform', converged: true })
    for (const factor of [1.01, 1.1]) {
      const reinsurance = { ...spec.reinsurance, retention: factor * best.solution['reinsurance.retention'] }
      expect((await run(estimate, {}, { ...spec, reinsurance })).value).toBeGreaterThan(best.objective.value)
    }
  })

  it('has the exponential deficit of exponential claims, within any horizon', async () => {
    const { points, paths } = await run(
      ruinDeficit,
      { deficits: [0, 0.5, 3] },
      { ...EXPONENTIAL, horizon: 4 },
    )
    expect(paths).toBe(0)
    for (const { at, interval } of points) {
      expect(interval[0]).toBeLessThanOrEqual(-Math.expm1(-at))
      expect(interval[1]).toBeGreaterThanOrEqual(-Math.expm1(-at))
      expect(interval[1] - interval[0]).toBeLessThan(1e-5)
    }
  })

  it.each([
    ['deficit', ruinDeficit, { deficits: [0, 100, 1000] }],
    ['time', ruinTime, { times: [0.3, 0.7] }],
  ])('has the law of the %s of ruin that a simulation finds', async (_, task, grid) => {
    const spec = {
      ...BOOK,
      capital: 400,
      volatility: 150,
      reinsurance: { retention: 150, limit: 200, loading: 0.3 },
    }
    const [solved, simulated] = [
      await run(task, grid, spec),
      await run(task, { ...grid, paths: 20_000 }, spec),
    ]
    expect(solved.paths).toBe(0)
    simulated.points.forEach(({ value, standardError }, i) => {
      expect(standardError).toBeLessThan(0.02)
      expect(Math.abs(value - solved.points[i].value)).toBeLessThan(STANDARD_ERRORS * standardError)
    })
  })
})

it("a solved root is not doubted because the check's bounds are finer than the search's", async () => {
  const book = model({
    claimRate: 78.9,
    claims: { law: 'inverseGaussian', mean: 20.7780228, shape: 12.1606522 },
    premium: { loading: 0.2 },
    capital: 800,
    horizon: 1,
    mixing: { cv: 0.1 },
  })
  const result = await toPromise(calibrate({ for: 'premium', target: 0.005 })(book))
  expect(result).toMatchObject({ converged: true, warnings: [], method: 'transform' })
  const at = async (premium) =>
    (await toPromise(estimate({ relError: 1e-6 })(model({ ...book.spec, premium })))).value
  expect(await at(result.interval[0])).toBeGreaterThan(0.005)
  expect(await at(result.interval[1])).toBeLessThan(0.005)
})
