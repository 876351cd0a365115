import { describe, expect, test } from 'vitest'
import * as R from '../../src/index.js'
import { Runner } from '../../src/running/runner.js'
import { Workers } from '../../src/running/workers.js'
import { chooseSpatial, jobFor } from '../../sensitivity/spatial/methods.js'
import { seriesAt } from '../../sensitivity/spatial/series.js'
import { ruinwise, scratch } from '../support/command.js'
import { AREA, COVERED, custom, DISC_AREA, FIRST_POINT, geometric } from '../support/geometry.js'
import { GAMMA, model } from '../support/models.js'
import { expectCovers, expectNear } from '../support/statistics.js'

const { write } = scratch()
const run = (task, options, subject) => R.toPromise(task({ threads: 1, ...options })(subject))
const [covered, area] = [geometric(COVERED), geometric(AREA)]
const WORKLOAD = new URL('../../examples/workload.js', import.meta.url)

describe('calibrate', () => {
  test.each([
    [{ ...COVERED, intensity: 1e-6 }, 0.9, Math.log(10) / DISC_AREA],
    [AREA, 3, 1 / 3],
  ])('finds the intensity from far off', async (spec, target, truth) => {
    const result = await run(R.calibrate, { for: 'intensity', target, relError: 0.02 }, geometric(spec))
    expectNear(result, truth, 0.07)
    expect(result.standardError).toBeLessThan(0.021 * truth)
    expect(result).toMatchObject({ converged: true, warnings: [] })
  })

  test('refuses a target that lies beyond the percolation threshold', async () => {
    const clustered = geometric({ ...COVERED, functional: 'clusterSize', atLeast: 1 })
    await expect(run(R.calibrate, { for: 'intensity', target: 0.9 }, clustered)).rejects.toMatchObject({
      kind: 'target',
      message: expect.stringMatching(/percolation threshold.*stays below/),
    })
  })
})

describe('optimizeIntensity', () => {
  const trade = { weight: -10, cost: (intensity) => intensity, relError: 0.02 }

  test('finds where coverage stops paying', async () => {
    const result = await run(R.optimizeIntensity, { ...trade, between: [0.01, 20] }, covered)
    const best = Math.log(10 * DISC_AREA) / DISC_AREA
    expectNear(result, best, 0.09)
    expectNear(result.objective, best - 10 + 1 / DISC_AREA, 0.07)
    expect(result.standardError).toBeLessThan(0.021 * best)
  })

  test('says when the minimum is at an end, and asks for no cost beyond it', async () => {
    const cost = (intensity) => (intensity <= 1 ? intensity : NaN)
    const result = await run(R.optimizeIntensity, { ...trade, cost, between: [0.1, 1] }, covered)
    expect(result).toMatchObject({ value: 1, warnings: [expect.stringMatching(/end of the range/)] })
  })
})

test('one run gives a band around 1/λ, and says where it ends', async () => {
  const intensities = [0.2, 1.7, 2, 2.3, 5]
  const { points, warnings } = await run(R.intensityCurve, { intensities, paths: 2000 }, area)
  expect(points.map(({ reliable }) => reliable)).toEqual([false, true, true, true, false])
  for (const point of points.slice(1, 4)) {
    expectNear(point, 1 / point.at, 0.09)
    expect(point.interval[1] - point.interval[0]).toBeLessThan(0.15 / point.at)
  }
  expect(warnings).toEqual([expect.stringMatching(/not reliable from 0.2 down, or from 5 up/)])
})

test('terms that no path has shown do not pass for 0', () => {
  // 1/(1 − t) at t = ½ is 2, and its first three terms make 1.75.
  const values = [1, 1, 2, 0, 0, 0]
  const reading = {
    values,
    standardErrors: values.map(() => 0.01),
    dominance: values.map((value) => (value === 0 ? 0 : 0.1)),
    correlation: values.map((_, i) => values.map((_, j) => Number(i === j))),
  }
  const { value, remainder, isReliable } = seriesAt(reading, 1, 1.5, 1)
  expect([value, value + remainder >= 2, isReliable]).toEqual([1.75, true, false])
})

test('a short series widens its band by what it leaves out', async () => {
  const options = { intensities: [1.2], order: 2, paths: 10_000 }
  const [{ value, standardError, interval, reliable }] = (await run(R.intensityCurve, options, area)).points
  expect(1 / 1.2 - value).toBeGreaterThan(8 * standardError)
  expect([interval[1] > 1 / 1.2 - standardError, reliable]).toEqual([true, false])
})

describe("a user's functional", () => {
  test("gives a queue's workload from a module, with the same bits on a worker", async () => {
    const queue = await R.toPromise(R.poissonModel({ functional: WORKLOAD, intensity: 0.3 }))
    const job = jobFor(await R.toPromise(chooseSpatial('auto', queue, [1])), 'queue')
    const workers = new Workers(1, new URL('../../dist/lib/worker.js', import.meta.url))
    const slices = [0, 1].map(() =>
      workers.compute({ seed: 'queue', paths: 64, from: 0, to: 1 }, job.estimatorSpec),
    )
    const chunks = await Promise.all(slices).finally(() => workers.close())
    const { reading } = await new Runner({ threads: 1, maxSeconds: 60 }).run(job, { paths: 64 })
    for (const [{ mean, unit }] of chunks)
      expect([mean[0] * unit[0], mean[1] * unit[1]]).toEqual(reading.values)

    const { estimate, derivatives } = await run(R.sensitivity, { paths: 24_000 }, queue)
    expectNear(estimate, 0.2 / 0.7, 0.09)
    expectNear(derivatives[0], 2 / (3 * 0.7 ** 2), 0.24)
  })

  test('may have a mean below 0, or above 1', async () => {
    const evaluate = (points) => {
      const { value, stoppingSet } = FIRST_POINT.evaluate(points)
      return { value: -10 * value, stoppingSet }
    }
    const { estimate, derivatives } = await run(
      R.sensitivity,
      { relError: 0.02 },
      custom({ dimension: 1, evaluate }),
    )
    expectNear(estimate, -10 * (1 - 1 / Math.E), 0.07)
    expectNear(
      { value: derivatives[0].elasticity, standardError: derivatives[0].elasticityError },
      (2 - Math.E) / (Math.E - 1),
      0.09,
    )
  })

  test('never passes off a run with no contribution as 0 ± 0', async () => {
    const rare = geometric({ ...COVERED, intensity: 0.01 })
    const [third] = (await run(R.sensitivity, { method: 'phantom-rpa', order: 3, paths: 20_000 }, rare))
      .derivatives
    expect(third.value).toBe(0)
    expect(third.interval[1]).toBeGreaterThan(DISC_AREA ** 3)
    const never = custom({ dimension: 1, evaluate: () => ({ value: 0, stoppingSet: [] }) })
    expect((await run(R.estimate, { paths: 100 }, never)).warnings).toEqual([
      expect.stringMatching(/all 100 paths gave 0/),
    ])
  })

  test('does not take rounding for a contribution', async () => {
    // Nearly all differences of order 8 are 0, but for rounding. The truth is 8!/λ⁹.
    const options = { method: 'virtual-rpa', order: 8, paths: 4 }
    const { derivatives, warnings } = await run(R.sensitivity, options, area)
    expectCovers(derivatives[0], 40_320 / 2 ** 9)
    expect(warnings).toEqual([expect.stringMatching(/next to no path contributed/)])
  })

  test('goes on until a derivative that no path has shown is known to be small', async () => {
    const options = { method: 'phantom-rpa', order: 4, relError: 0.02 }
    const [fourth] = (await run(R.sensitivity, options, custom(counting(1), 2))).derivatives
    expect(fourth).toMatchObject({ value: 0, converged: true })
    expect(fourth.elasticityError).toBeLessThan(0.02)
  })

  const counting = (declared) => ({
    dimension: 2,
    evaluate: (points) => ({
      value: points.within({ centre: [0, 0], radius: 1 }).length,
      stoppingSet: [{ centre: [0, 0], radius: declared }],
    }),
  })
  const check = (subject) => R.toPromise(R.checkStoppingSet({ paths: 60 })(subject))

  test('passes the check of its stopping set, as the built-in ones do', async () => {
    const cluster = geometric({ ...COVERED, functional: 'clusterSize', intensity: 0.8, atMost: 6 })
    const cell = geometric({ ...AREA, dimension: 3, functional: 'surface' })
    for (const subject of [custom(counting(1)), custom(FIRST_POINT), covered, area, cluster, cell])
      await expect(check(subject)).resolves.toBe(subject)
  })

  test('fails it with a set that is too small, that looks ahead, or with a value that is random', async () => {
    const ahead = (points) => ({
      value: 1,
      stoppingSet: [{ centre: [0], radius: points.nearest(0).distance / 2 }],
    })
    let calls = 0
    const unsteady = () => ({ value: calls++, stoppingSet: [] })
    await expect(check(custom(counting(0.95)))).rejects.toThrow(/wrongly declared.*changed the value/)
    await expect(run(R.sensitivity, {}, custom(counting(0.95)))).rejects.toThrow(/wrongly declared/)
    await expect(check(custom({ dimension: 1, evaluate: ahead }))).rejects.toThrow(/changed the set itself/)
    await expect(check(custom({ dimension: 1, evaluate: unsteady }))).rejects.toThrow(/more than the points/)
  })

  test.each([
    [{ dimension: 0, evaluate: () => 1 }, /functional.dimension: expected/],
    [{ dimension: 1, evaluate: () => 1 }, /functional.evaluate: expected \{value, stoppingSet\}/],
    [{ dimension: 1, evaluate: () => ({ value: true, stoppingSet: [] }) }, /value: expected a finite number/],
    [
      { dimension: 2, evaluate: () => ({ value: 1, stoppingSet: [{ low: [0], high: [1] }] }) },
      /in 2 dimensions/,
    ],
    [
      { dimension: 1, evaluate: (points) => points.within({ low: [0], high: [Infinity] }) },
      /points.within: .*Infinity/,
    ],
    ['no-such-module.js', /cannot load/],
  ])('is refused where it is malformed', async (functional, message) => {
    const attempt = async () =>
      run(R.estimate, {}, await R.toPromise(R.poissonModel({ functional, intensity: 1 })))
    await expect(attempt()).rejects.toThrow(message)
  })
})

test.each([
  [R.ruinCurve({ capitals: [1] }), area, /ruinCurve needs a risk model/],
  [R.ruinTime({ times: [1] }), area, /ruinTime needs a risk model/],
  [R.ruinDeficit({ deficits: [1] }), area, /ruinDeficit needs a risk model/],
  [R.ruinEstimator(), area, /ruinEstimator needs a risk model/],
  [R.intensityCurve({ intensities: [1] }), model(GAMMA), /intensityCurve needs a geometric model/],
  [R.estimate({ method: 'ladder' }), area, /it is for risk models. Methods that apply: .*virtual-rpa/],
  [R.sensitivity({ method: 'pivotal-count', order: 2 }), area, /first derivative only/],
  [R.sensitivity({ wrt: ['capital'] }), area, /Valid: intensity/],
  [R.calibrate({ for: 'intensity', target: 2 }), covered, /target: expected a number above 0 and below 1/],
  [R.withParameter('intensity', 2), geometric({ ...COVERED, functional: 'clusterSize' }), /percolation/],
  [R.optimizeIntensity({ between: [2, 1] }), area, /between: expected \[low, high\]/],
])('refusal %#', (task, subject, message) => expect(R.toPromise(task(subject))).rejects.toThrow(message))

test('the command names what it estimates, and stops at a cluster beyond the limit', () => {
  write('radii.csv', 'Radius\n0.4\n0.6\n')
  const file = write('discs.json', { ...COVERED, radius: { law: 'empirical', file: 'radii.csv' } })
  expect(ruinwise(['sensitivity', file, '--paths', '2000']).stdout).toMatch(
    /^P\(covered\) +0\.2.*\nintensity +0\.4 +0\.[56]/s,
  )
  const limited = ['functional=clusterSize', 'clusterLimit=3'].flatMap((entry) => ['--set', entry])
  expect(ruinwise(['estimate', file, ...limited])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/outgrew the limit of 3 grains/),
  })
})

test('the report draws a cell with its flower and its pivotal points', async () => {
  const cell = geometric({ ...AREA, functional: 'perimeter' })
  const result = await run(R.report, { paths: 1500, target: 4 }, cell)
  expectNear(result.estimate, 2 * Math.SQRT2, 0.05)
  expectNear(result.intensity, 1, 0.07)
  const { points, lowering } = result.sections.sample
  const picture = result.document.split('<h2>A sample</h2>')[1].split('</svg>')[0]
  const count = (colour, tag) =>
    picture
      .split('<g ')
      .filter((group) => group.includes(colour))
      .map((group) => group.split(`<${tag} `).length - 1)
  expect(lowering).toBe(points)
  expect(count('color-mix', 'circle')).toContain(points)
  expect(count('stroke="#22262b"', 'path')).toContain(points)
  expect(count('fill="#d9822b"', 'circle')).toContain(points)
})
