/** The estimators whose paths share a part: overlapping ladder walks, one bulk of small claims, one trunk of delayed ones. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { parameters } from '../../models/parameters.js'
import { Draws } from '../../models/random/sampler.js'
import { stream } from '../../models/random/stream.js'
import { choose } from '../../sensitivity/methods.js'
import { Bulk } from '../../sensitivity/sampling/largest-claim/bulk.js'
import { PathValue } from '../../sensitivity/sampling/functional.js'
import { largestOfMany } from '../../sensitivity/sampling/largest-claim/classical.js'
import { SuffixMinimum } from '../../sensitivity/sampling/largest-claim/suffix-minimum.js'
import { between, CONSTANT, GAMMA, model, PARETO } from '../support/models.js'
import { answers, expectNear, questionOf, readingOf } from '../support/statistics.js'

test.each([
  ['claimRate', 1],
  ['claimRate', 3],
  ['premium', 2],
])('overlapping walks meet the formula by %s at order %i, to a part in 2,000', (path, order) => {
  const erlang = model({
    claimRate: 1,
    claims: { law: 'gamma', shape: 2, rate: 2 },
    premium: 1.1,
    capital: 40,
  })
  const truth = answers('exact', erlang, { wrt: [path], order })
  answers('ladder', erlang, { wrt: [path], order }).forEach((estimate, i) => {
    expectNear(estimate, truth[i], 0.002)
    expect(Math.abs(estimate.standardError / estimate.value)).toBeLessThan(5e-4)
  })
})

test("Wald's control is left out where a run would not meet the heights that hold its variance", () => {
  const components = [1, 50.7].map((mean) => ({ law: 'exponential', mean }))
  const claims = { law: 'mixture', weights: [1 - 1e-10, 1e-10], components }
  const far = model({ claimRate: 1, claims, premium: { loading: 0.02 }, capital: 200 })
  for (const wrt of [['claimRate'], ['claimRate', 'capital']]) {
    const [, truth] = answers('exact', far, { wrt })
    const { estimator } = orThrow(choose('ladder', far, questionOf(far, wrt))).plan
    for (const seed of ['a', 'b', 'c']) {
      const { values, standardErrors } = readingOf(estimator, 1024, seed)
      expectNear({ value: values[1], standardError: standardErrors[1] }, truth, 0.02)
    }
  }
})

test("a shared bulk keeps the atom at a layer's retention", () => {
  const layered = model({
    claimRate: 100,
    claims: { law: 'lognormal', meanlog: 0, sdlog: 1.5 },
    premium: { loading: 0.2 },
    capital: 30,
    horizon: 1,
    reinsurance: { retention: 30, limit: 30, loading: 0.3 },
  })
  expect(largestOfMany(layered, 0).averages).toBeGreaterThan(1)
  expectNear(answers('algorithm-a', layered, { paths: 4000 })[0], answers('crude', layered)[0], 0.07)
})

const sourceOf = (claims) => {
  let next = 0
  return {
    jitter: 0.3,
    advance() {
      Object.assign(this, claims[next++] ?? { time: Infinity, size: 0 })
    },
  }
}

const drawsOf = (values) => {
  let next = 0
  return new Draws((_, out) => out.forEach((_, i) => (out[i] = values[next++] ?? Infinity)), stream(''))
}

test('large claims on a bulk of small ones leave the slack of the whole path', () => {
  const steps = fc.array(fc.tuple(between(0.001, 0.1), fc.integer({ min: 1, max: 8 })), {
    maxLength: 600,
    size: 'max',
  })
  fc.assert(
    fc.property(steps, between(60, 120), between(0, 200), (path, premium, capital) => {
      const whole = model({ ...PARETO, premium, capital, horizon: 20 })
      let time = 0
      const claims = path.map(([gap, size]) => ({ time: (time += gap), size }))
      const bulk = new Bulk(whole, 7, 5)
      bulk.draw(drawsOf(path.map(([gap]) => gap)), drawsOf(path.map(([, size]) => size)))
      const [plain, split] = [new SuffixMinimum(whole, 0, 4, 5), new SuffixMinimum(whole, 0, 4, 5, bulk)]
      plain.spread(0.3).measure(sourceOf(claims), new PathValue())
      split.spread(0.3).measure(sourceOf(claims.filter(({ size }) => size > 7)), new PathValue())
      plain.least.forEach((least, j) => expect(split.least[j]).toBeCloseTo(least, 8))
      for (const key of ['count', 'paid', 'largest', 'ties', 'capped', 'timed'])
        expect(split.tally[key], key).toBeCloseTo(plain.tally[key], 6)
    }),
    { seed: 1, numRuns: 200 },
  )
})

const TIED = { law: 'empirical', values: [...Array(200).keys()].map((k) => (k < 3 ? 60 : 1 + (k % 3))) }

test.each([
  ['Pareto claims', { ...PARETO, capital: 60, horizon: 200 }],
  ['an infinite mean', { ...PARETO, claims: { law: 'pareto', shape: 0.9, scale: 0.1 }, horizon: 200 }],
  ['claims that tie', { claimRate: 1, claims: TIED, premium: 3.5, capital: 40, horizon: 70 }],
])('with %s, a shared bulk gives the gradient of the transform', (_, spec) => {
  const many = model(spec)
  expect(largestOfMany(many, 0).averages).toBeGreaterThan(1)
  const wrt = parameters(many).map(({ path }) => path)
  const truth = answers('transform', many, { wrt })
  answers('algorithm-a', many, { wrt, paths: 9000 }).forEach((estimate, i) =>
    expectNear(estimate, truth[i], 0.24, wrt[i - 1]),
  )
})

test.each([2, 3])('extra claims give derivative %i by the claim rate, as the transform does', (order) => {
  const few = model({ ...PARETO, claims: { ...PARETO.claims, shape: 3 }, capital: 5, horizon: 3 })
  const options = { wrt: ['claimRate'], order, paths: 30_000 }
  const [, slope] = answers('algorithm-a', few, options)
  expectNear(slope, answers('transform', few, options)[1], 0.09)
})

test.each([
  [{ ...GAMMA, settlement: { pattern: 'exponential', mean: 0.6 } }],
  [{ ...GAMMA, settlement: { pattern: 'schedule', times: [0, 0.3, 1], paid: [0.1, 0.2, 1] } }],
  [{ ...CONSTANT, capital: 3, settlement: { pattern: 'linear', duration: 0.5 } }],
  [{ ...CONSTANT, capital: 0, settlement: { pattern: 'exponential', mean: 0.5 } }],
])('stopping delayed claims early, on branches, agrees with following them to ruin: %j', (spec) => {
  const [plain] = answers('asmussen-rubinstein', model(spec), { paths: 40_000 })
  expectNear(answers('tilt', model(spec), { paths: 10_000 })[0], plain, 0.03)
  expect(plain.standardError).toBeLessThan(0.005 * plain.value)
})
