import fc from 'fast-check'
import { expect, test } from 'vitest'
import { combine, map, withControl } from '../../sensitivity/core/combinators.js'
import { fromPath } from '../../sensitivity/core/estimator.js'
import { MomentsMonoid, momentsOf } from '../../sensitivity/core/moments.js'
import { between } from '../support/models.js'
import { expectNear, expectRelative, readingOf } from '../support/statistics.js'

const { concat, empty } = MomentsMonoid
const rows = fc.array(fc.tuple(between(-5, 5), between(0, 1e6)), { maxLength: 8 })
const of = (sample) => momentsOf([0, 1].map((k) => Float64Array.from(sample, (row) => row[k])))

function expectSame(a, b) {
  expect(a.count).toBe(b.count)
  expect(a.unit).toEqual(b.unit)
  for (const part of ['mean', 'comoment', 'least', 'greatest'])
    a[part].forEach((x, i) => expect(x).toBeCloseTo(b[part][i], 11))
}

test('moments are a monoid, and merging them is joining the samples', () => {
  fc.assert(
    fc.property(rows, rows, rows, (a, b, c) => {
      expect(concat(empty, of(a))).toEqual(of(a))
      expect(concat(of(a), empty)).toEqual(of(a))
      expectSame(concat(concat(of(a), of(b)), of(c)), concat(of(a), concat(of(b), of(c))))
      expectSame(concat(of(a), of(b)), of([...a, ...b]))
    }),
    { seed: 1 },
  )
})

const uniform = fromPath(1, (random) => [random.uniform()])

test('samples of 1e-300 keep their relative error', () => {
  const plain = readingOf(uniform, 20_000)
  const tiny = readingOf(map(1, ([u]) => [1e-300 * u])(uniform), 20_000)
  expectRelative(plain.standardErrors[0], Math.sqrt(1 / 12 / 20_000), 0.02)
  expectRelative(tiny.standardErrors[0], 1e-300 * plain.standardErrors[0], 1e-9)
})

test('a control variate leaves the residual variance, and the mean', () => {
  const { values, standardErrors } = readingOf(
    withControl(1, 0.5)(map(2, ([u]) => [u * u, u])(uniform)),
    50_000,
  )
  expectNear({ value: values[0], standardError: standardErrors[0] }, 1 / 3, 0.01)
  expectRelative(standardErrors[0], Math.sqrt(1 / 180 / 50_000), 0.02)
})

test('a control whose stated mean is plainly wrong is left out', () => {
  const { values, standardErrors } = readingOf(
    withControl(1, 0.6)(map(2, ([u]) => [u * u, u])(uniform)),
    50_000,
  )
  expectNear({ value: values[0], standardError: standardErrors[0] }, 1 / 3, 0.03)
})

test('combined estimators are independent, and mapped outputs are not', () => {
  expect(Math.abs(readingOf(combine(uniform, uniform), 20_000).correlation[0][1])).toBeLessThan(
    4.5 / Math.sqrt(20_000),
  )
  expect(readingOf(map(2, ([u]) => [u, -u])(uniform), 20_000).correlation[0][1]).toBeCloseTo(-1, 3)
})

test('a sample that has not met its rare outcome does not claim to be exact', () => {
  const rare = fromPath(1, (random) => [random.uniform() < 1e-5 ? 2 : 1])
  const { values, standardErrors } = readingOf(rare, 1000)
  expect(values[0]).toBe(1)
  expectNear({ value: values[0], standardError: standardErrors[0] }, 1 + 1e-5, 0.01)
})
