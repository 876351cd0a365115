import * as E from 'fp-ts/lib/Either.js'
import { describe, expect, test } from 'vitest'
import { stream } from '../../models/random/stream.js'
import { normal } from '../../models/random/ziggurat.js'
import { locate } from '../../optimizers/locate.js'
import { advance } from '../../optimizers/optimiser.js'
import {
  chain,
  clipping,
  decaying,
  gain,
  growing,
  newtonScaling,
  projection,
  robbinsMonro,
  toPromise,
} from '../../src/index.js'
import { expectNear, expectRelative } from '../support/statistics.js'

const observed = (value, jacobian) => ({
  value,
  standardError: value.map(() => 0),
  jacobian,
  jacobianError: jacobian.map((row) => row.map(() => 0)),
  weight: 1,
})
const next = (optimiser, point, observation) => advance(optimiser, optimiser.init, point, observation)[1]

describe('steps', () => {
  const linear = observed(
    [4, 6],
    [
      [2, 0],
      [1, 4],
    ],
  )

  test('Newton scaling solves a linear system in one step', () => {
    next(newtonScaling, [0, 0], linear).forEach((x, i) => expect(x).toBeCloseTo([-2, -1][i], 12))
  })

  test('a chain applies its links in order', () => {
    expect(
      next(
        chain(
          gain(() => 0.5),
          clipping(1.5),
        ),
        [0, 0],
        linear,
      ),
    ).toEqual([-1, -1.5])
    expect(
      next(
        chain(
          clipping(1.5),
          gain(() => 0.5),
        ),
        [0, 0],
        linear,
      ),
    ).toEqual([-0.5, -0.75])
    expect(next(chain(projection([-1, -9], [1, 9])), [0, 0], linear)).toEqual([-1, -6])
  })

  test('a step depends on its arguments alone', () => {
    const optimiser = chain(newtonScaling, gain(decaying({ power: 1, delay: 1 })))
    const [state, first] = advance(optimiser, optimiser.init, [0, 0], linear)
    expect(next(optimiser, [0, 0], linear)).toEqual(first)
    expect(advance(optimiser, state, [0, 0], linear)[1][0]).toBeCloseTo(first[0] / 2, 12)
  })
})

/** e^x − 2 with unit noise on each sample. */
const noisy =
  (seed) =>
  (x, { size, iteration }) =>
  async () => {
    const [random, error] = [stream(seed, iteration), 1 / Math.sqrt(size)]
    return E.right({
      value: Math.exp(x) - 2 + error * normal(random),
      standardError: error,
      slope: Math.exp(x) + error * normal(random),
      slopeError: error,
    })
  }

describe('robbinsMonro', () => {
  test('its intervals cover at their stated rate, with barely more samples than the limit', async () => {
    const runs = 1500
    const roots = []
    for (let i = 0; i < runs; i++)
      roots.push(await toPromise(robbinsMonro({ start: 2, tolerance: 0.001 })(noisy(`run ${i}`))))
    const covered = roots.filter(({ interval: [low, high] }) => low <= Math.LN2 && Math.LN2 <= high).length
    expectNear({ value: covered / runs, standardError: Math.sqrt((0.95 * 0.05) / runs) }, 0.95, 0.05)
    expect(roots.every(({ converged }) => converged)).toBe(true)
    expectRelative(roots.reduce((sum, { samples }) => sum + samples, 0) / runs, 1 / (2 * 0.001) ** 2, 0.15)
  })

  test('it takes any chain, such as plain a/n gains', async () => {
    const optimiser = gain(decaying({ scale: 0.5, power: 1, delay: 1 }))
    expectNear(
      await toPromise(
        robbinsMonro({ start: 0, tolerance: 0.002, optimiser, batches: growing(100, 1.1) })(noisy('plain')),
      ),
      Math.LN2,
      0.02,
    )
  })

  test('small steps far from the root are not taken for convergence', async () => {
    const root = await toPromise(
      robbinsMonro({ start: 3, tolerance: 0.01, optimiser: gain(() => 1e-9), maxIterations: 20 })(
        noisy('stuck'),
      ),
    )
    expect(root).toMatchObject({ converged: false, hasSettled: false })
    expect(root.standardError).toBeGreaterThan(0.5)
  })

  test("an oracle's failure, or a number that is not finite, ends the search", async () => {
    const search = robbinsMonro({ start: 0, tolerance: 1 })
    await expect(
      toPromise(search(() => async () => E.left({ kind: 'input', message: 'broken' }))),
    ).rejects.toThrow('broken')
    await expect(
      toPromise(search(() => async () => E.right({ value: NaN, standardError: 1, slope: 1 }))),
    ).rejects.toThrow('not finite')
  })
})

test('locate crosses a plateau in either direction, and reports a function with no zero', async () => {
  const find = (f) =>
    locate(
      async (y) => ({ y, value: f(y), error: 0 }),
      0,
      ({ value }) => Math.abs(value) < 1e-9,
    )
  for (const sign of [1, -1])
    expect((await find((y) => Math.min(1, 30 - sign * y))).best.y).toBeCloseTo(30 * sign, 6)
  expect((await find((y) => 1 + Math.exp(y))).found).toBe(false)
})
