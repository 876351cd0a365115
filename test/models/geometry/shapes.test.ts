import * as E from 'fp-ts/lib/Either.js'
import { describe, expect, test } from 'vitest'
import { parseAnyModel } from '../../../models/any-model.js'
import { Perturbed } from '../../../models/geometry/functional.js'
import { poissonProcess } from '../../../models/geometry/process.js'
import { contains, squaredDistance, volume } from '../../../models/geometry/region.js'
import { stream } from '../../../models/random/stream.js'
import { fromPath } from '../../../sensitivity/core/estimator.js'
import { AREA, COVERED, DISCS, geometric, listed, spatialAnswers } from '../../support/geometry.js'
import { expectNear, readingOf } from '../../support/statistics.js'

describe('the process', () => {
  // The second and third regions straddle the edge between the points drawn outward and those drawn by cells.
  test.each([
    { centre: [0.5, 0], radius: 1 },
    { centre: [4, 0], radius: 1 },
    { low: [1.5, -0.5, 0], high: [3, 0.5, 2] },
    { low: [-1000], high: [-997] },
  ])('has a Poisson count in %j', (region) => {
    const mean = 2 * volume(region)
    const start = poissonProcess({ dimension: (region.centre ?? region.low).length }, 2)
    const counts = fromPath(2, (random) => {
      const count = start(random).within(region).length
      return [count, (count - mean) ** 2]
    })
    const { values, standardErrors } = readingOf(counts, 2000)
    for (const i of [0, 1]) expectNear({ value: values[i], standardError: standardErrors[i] }, mean, 0.2)
  })

  test('gives the same points however it is asked, also when some are added and removed', () => {
    const path = poissonProcess({ dimension: 2 }, 1)(stream('same'))
    const far = path.within({ low: [3, 3], high: [7, 7] })
    const added = { position: [6, 0], distance: 6, mark: undefined }
    for (const points of [path, new Perturbed(path, [added], [far[0], path.nearest(2)])]) {
      const ranked = Array.from({ length: 400 }, (_, rank) => points.nearest(rank))
      expect(points.within({ centre: [0, 0], radius: ranked[399].distance })).toEqual(ranked)
      expect([ranked.includes(far[0]), ranked.includes(added)]).toEqual([points === path, points !== path])
      expect(ranked).toContain(far[1])
    }
  })

  test('refuses a region that would fill the memory', () => {
    const path = poissonProcess({ dimension: 2 }, 1)(stream('vast'))
    expect(() => path.within({ centre: [0, 0], radius: 1e6 })).toThrow(/stopping set may be unbounded/)
  })
})

describe('the Voronoi cell', () => {
  const valueOn = (positions, functional) =>
    geometric({ ...AREA, dimension: positions[0].length, functional }).functional.evaluate(listed(positions))
      .value

  test('is exact for a box, also one that is far longer than the nearest points suggest', () => {
    const strip = [[1, 0], [-1, 0], [2, 0], [-2, 0], [3, 0], [-3, 0], [0, 1], [0, -999]] // prettier-ignore
    const brick = [[1, 0, 0], [-1, 0, 0], [0, 2, 0], [0, -2, 0], [0, 0, 3], [0, 0, -3]] // prettier-ignore
    const values = [
      ...['area', 'perimeter', 'vertices'].map((name) => valueOn(strip, name)),
      ...['volume', 'surface', 'vertices'].map((name) => valueOn(brick, name)),
    ]
    expect(values).toEqual([500, 1002, 4, 6, 22, 8].map((x) => expect.closeTo(x, 9)))
  })

  test.each([2, 3])('in %i dimensions has that many points on each petal, and none inside', (dimension) => {
    const { functional } = geometric({ ...AREA, dimension, functional: 'vertices' })
    const [start, random] = [poissonProcess(functional, 2), stream('petals')]
    for (let i = 0; i < 50; i++) {
      const points = start(random)
      const { stoppingSet } = functional.evaluate(points)
      const count = (scale) =>
        stoppingSet.map((ball) => points.within({ ...ball, radius: scale * ball.radius }).length)
      expect([count(1), count(1 - 1e-8)]).toEqual([dimension, 0].map((n) => stoppingSet.map(() => n)))
    }
  })

  test.each([
    [2, 'perimeter', 4 / Math.SQRT2],
    [2, 'vertices', 6],
    [3, 'volume', 0.5],
    [3, 'surface', Math.cbrt((256 * Math.PI) / 3 / 4) * 0.9027452929509336], // the last factor is Γ(5/3)
    [3, 'vertices', (96 * Math.PI ** 2) / 35],
  ])('in %i dimensions has the known mean %s', (dimension, functional, mean) => {
    expectNear(
      spatialAnswers(
        'crude',
        geometric({ ...AREA, dimension, functional }),
        [],
        dimension === 2 ? 10_000 : 1500,
      )[0],
      mean,
      0.07,
    )
  })
})

describe('the Boolean model', () => {
  const CLUSTER = { ...DISCS, intensity: 1, functional: 'clusterSize' }

  test.each([
    [2, 1.6, 12],
    [3, 0.7, 6],
  ])('in %i dimensions finds the cluster that a search of all pairs does', (dimension, intensity, window) => {
    const radius = { law: 'uniform', min: 0.1, max: 0.7 }
    const { functional } = geometric({ ...CLUSTER, dimension, intensity, radius })
    const [start, random] = [poissonProcess(functional, intensity), stream('pairs')]
    const ball = { centre: Array(dimension).fill(0), radius: window }
    let largest = 0
    for (let i = 0; i < 40; i++) {
      const points = start(random)
      const all = points.within(ball)
      const found = new Set(all.filter(({ distance, mark }) => distance <= mark))
      for (const a of found)
        for (const b of all)
          if (squaredDistance(a.position, b.position) <= (a.mark + b.mark) ** 2) found.add(b)
      if (![...found].every(({ position }) => contains({ ...ball, radius: window - 1.4 }, position))) continue
      expect(functional.evaluate(points).value).toBe(found.size)
      largest = Math.max(largest, found.size)
    }
    expect(largest).toBeGreaterThan(10)
  })

  test('settles an event before the cluster ends, and never cuts a size short', () => {
    const chain = Array.from({ length: 30 }, (_, i) => [0.9 * i, 0])
    const valueOf = (more) =>
      geometric({ ...CLUSTER, ...more }).functional.evaluate(
        listed(
          chain,
          chain.map(() => 0.5),
        ),
      ).value
    const events = [
      { equals: 30 },
      { equals: 29 },
      { atMost: 29.5 },
      { atLeast: 30 },
      { atLeast: 31 },
      { atLeast: 2, atMost: 30 },
    ]
    expect(events.map(valueOf)).toEqual([1, 0, 0, 1, 0, 1])
    expect([valueOf({ clusterLimit: 30 }), valueOf({ clusterLimit: 10, atLeast: 5 })]).toEqual([30, 1])
    expect(() => valueOf({ clusterLimit: 29 })).toThrow(/outgrew the limit of 29 grains/)
  })

  test('takes the threshold from the mean volume of a grain', () => {
    const radius = { law: 'empirical', values: [0, 1, 1, 2] }
    expect(geometric({ ...CLUSTER, intensity: 0.01, radius }).critical).toBeCloseTo(
      1.128087 / (1.5 * Math.PI),
      9,
    )
  })
})

test.each([
  [
    { ...COVERED, functional: 'clusterSize', intensity: 1.4364 },
    /^intensity: .*percolation threshold \(1.43632\)/,
  ],
  [
    { ...COVERED, functional: 'clusterSize', dimension: 3, intensity: 0.653, equals: 1 },
    /percolation threshold \(0.6529/,
  ],
  [{ ...COVERED, radius: { law: 'exponential', mean: 1 } }, /^radius: expected a bounded law/],
  [{ ...COVERED, radius: undefined }, /^radius: a boolean model needs/],
  [{ ...COVERED, intensity: 0 }, /^intensity: expected/],
  [{ ...COVERED, dimension: 4 }, /^dimension: expected 2 or 3/],
  [{ ...COVERED, equals: 2 }, /^equals: this event never happens/],
  [{ ...COVERED, clusterLimit: 5 }, /^clusterLimit: it goes with/],
  [{ ...AREA, radius: COVERED.radius }, /^radius: a voronoi model has no/],
  [{ ...AREA, dimension: 3 }, /^functional: .* has volume, surface, vertices/],
  [{ ...AREA, equals: 1 }, /area is continuous/],
  [{ ...AREA, dimension: 3, functional: 'vertices', equals: 27 }, /even number/],
  [{ ...AREA, atLeast: 2, atMost: 1 }, /^atMost: expected/],
  [{ ...AREA, functional: 'vertices', equals: 6, atMost: 7 }, /^equals: it cannot go with/],
  [{ geometri: 'voronoi', intensity: 1, functional: 'area' }, /Did you mean "geometry"/],
])('refuses %j', (spec, message) => {
  expect(parseAnyModel(spec)).toEqual(E.left({ kind: 'input', message: expect.stringMatching(message) }))
})
