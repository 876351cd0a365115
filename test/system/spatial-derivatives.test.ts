import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Perturbed, pointAt } from '../../models/geometry/functional.js'
import { poissonProcess } from '../../models/geometry/process.js'
import { fallingFactorial } from '../../models/numerics/combinatorics.js'
import { stream } from '../../models/random/stream.js'
import { difference, subset, Weights } from '../../sensitivity/gradients/rpa.js'
import {
  AREA,
  COVERED,
  custom,
  DISC_AREA,
  DISCS,
  FIRST_POINT,
  geometric,
  spatialAnswers,
} from '../support/geometry.js'
import { expectNear } from '../support/statistics.js'

const RPA = ['virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct']
const ANY_ORDER = [...RPA, 'asmussen-rubinstein']
const LONE = { ...DISCS, intensity: 0.3, functional: 'clusterSize', equals: 1 }

const expectSharp = (estimates, truths, tolerated) =>
  truths.forEach((truth, n) => expectNear(estimates[n], truth, tolerated, `order ${n}`))

describe('a stopping set that grows when a point is removed', () => {
  // f(λ) = (1 − e^−λ)/λ. Drawing both phantoms from S(N), as printed, gives 0 at order 2.
  test.each(ANY_ORDER)('min(1, X₁) gives 2 − 5/e at order 2 by %s', (method) => {
    const { E } = Math
    expectSharp(
      spatialAnswers(method, custom(FIRST_POINT), [1, 2], 30_000),
      [1 - 1 / E, 2 / E - 1, 2 - 5 / E],
      0.1,
    )
  })

  test.each(RPA)("the cell's area is 1/λ to order 3 by %s", (method) => {
    expectSharp(
      spatialAnswers(method, geometric(AREA), [1, 2, 3], method === 'virtual-rpa' ? 27_000 : 12_000),
      [0.5, -0.25, 0.25, -0.375],
      0.24,
    )
  })
})

describe('a stopping set that grows when a point is added', () => {
  // f(λ) = λv e^(−4λv): one grain covers the origin, and no other is within its reach.
  const lone = (n) =>
    DISC_AREA * (-4 * DISC_AREA) ** (n - 1) * (n - 4 * DISC_AREA * 0.3) * Math.exp(-4 * DISC_AREA * 0.3)

  test.each(['virtual-rpa', 'asmussen-rubinstein'])(
    'a lone grain has its derivatives to order 3 by %s',
    (method) => {
      const estimates = spatialAnswers(method, geometric(LONE), [2, 3], 30_000)
      expectSharp(estimates, [0, 2, 3].map(lone), 0.15)
    },
  )

  test('a grain that would cover the origin counts, though the cluster is empty', () => {
    const model = geometric({ ...LONE, equals: undefined, atLeast: 1 })
    const uncovered = Math.exp(-0.3 * DISC_AREA)
    expectSharp(spatialAnswers('virtual-rpa', model, [1], 4000), [1 - uncovered, DISC_AREA * uncovered], 0.2)
  })
})

test.each([...ANY_ORDER, 'pivotal-count', 'pivotal-volume'])(
  'coverage by random balls has its slope by %s',
  (method) => {
    const model = geometric({
      ...COVERED,
      dimension: 3,
      intensity: 4,
      radius: { law: 'uniform', min: 0, max: 0.5 },
    })
    const volume = Math.PI / 24
    expectSharp(
      spatialAnswers(method, model, [1], 10_000),
      [1 - Math.exp(-4 * volume), volume * Math.exp(-4 * volume)],
      0.15,
    )
  },
)

describe.each(['pivotal-count', 'pivotal-volume'])("Russo's formula by %s", (method) => {
  test('counts both signs', () => {
    const share = 4 * DISC_AREA * 0.1
    const truths = [share / 4, DISC_AREA * (1 - share)].map((x) => x * Math.exp(-share))
    expectSharp(spatialAnswers(method, geometric({ ...LONE, intensity: 0.1 }), [1], 20_000), truths, 0.24)
  })

  test('holds for an event of the cell, whose slope scaling ties to a density', () => {
    // P(area ≤ a) depends on λa alone, so λ ∂/∂λ is a × the density of the area at a.
    const [, slope] = spatialAnswers(method, geometric({ ...AREA, atMost: 0.5 }), [1], 4000)
    const [band] = spatialAnswers('crude', geometric({ ...AREA, atLeast: 0.475, atMost: 0.525 }), [], 20_000)
    expectNear(slope, { value: 5 * band.value, standardError: 5 * band.standardError }, 0.24)
  })
})

describe('properties', () => {
  const seeded = (numRuns) => ({ seed: 1, numRuns, endOnFailure: true })
  const between = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((x) => x / 100)

  const SHARE = 0.8
  const mark = (random) => random.uniform()

  test.each(RPA)('the distance to the nearest marked point is 1/(2λp) to order 3 by %s', (method) => {
    const evaluate = (points) => {
      let rank = 0
      while (points.nearest(rank).mark >= SHARE) rank++
      const value = points.nearest(rank).distance
      return { value, stoppingSet: [{ low: [-value], high: [value] }] }
    }
    const paths = method === 'virtual-rpa' ? 80_000 : 12_000
    expectSharp(
      spatialAnswers(method, custom({ dimension: 1, mark, evaluate }, 1), [1, 2, 3], paths),
      [1, -1, 2, -6].map((x) => x / (2 * SHARE)),
      0.24,
    )
  })

  test('the differences obey the recursions (12) and (13)', () => {
    const { functional } = geometric(AREA)
    const position = fc.tuple(between(-1, 1), between(0.01, 1))
    const recursions = (seed, positions) => {
      const path = poissonProcess(functional, 2)(stream(seed))
      const sides = {
        added: positions.map((at, i) => pointAt([at[0] + i / 1000, at[1]], undefined)),
        removed: positions.map((_, rank) => path.nearest(rank)),
      }
      for (const [change, all] of Object.entries(sides)) {
        const changed = (points, some) =>
          change === 'added' ? new Perturbed(points, some, []) : new Perturbed(points, [], some)
        const on = (points, some) =>
          difference(
            some.length,
            change,
            (mask) => functional.evaluate(changed(points, subset(some, mask))).value,
          )
        const [earlier, last] = [all.slice(0, -1), all.slice(-1)]
        const step = on(changed(path, last), earlier) - on(path, earlier)
        expect(on(path, all)).toBeCloseTo(change === 'added' ? step : -step, 10)
        expect(on(path, all.toReversed())).toBeCloseTo(on(path, all), 10)
      }
    }
    fc.assert(
      fc.property(fc.string(), fc.array(position, { minLength: 1, maxLength: 4 }), recursions),
      seeded(40),
    )
  })

  test('on a fixed stopping set the weights are those of (14), (15) and (16)', () => {
    const weigh = (order, density) => {
      const weights = new Weights(order)
      weights.update(order, density)
      return weights.values[order]
    }
    const printed = (order, count, rate) => {
      const drawn = (mask) => subset([...Array(order)], mask).length
      expect(weigh(order, () => rate / count) / (count / rate) ** order).toBeCloseTo(1, 12)
      const distinct = weigh(order, (earlier) => rate / (count - drawn(earlier)))
      expect((distinct * rate ** order) / fallingFactorial(count, order)).toBeCloseTo(1, 12)
    }
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 6, max: 30 }), between(0.1, 5), printed),
      seeded(30),
    )
  })
})
