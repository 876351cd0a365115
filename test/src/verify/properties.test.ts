import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromPath, mapEstimator, ruinEstimator } from '../../../src/index.js'
import { agree, covers, laws, models, unbiased } from '../../../src/verify/index.js'
import { EXPONENTIAL, law } from '../../support/models.js'

const light = models({ claims: laws({ tail: 'light' }) })
const ladder = ruinEstimator({ method: 'ladder' })
const off = (factor) => (model) => mapEstimator(1, ([psi]) => [factor * psi])(ladder(model).right)
const check = (property, numRuns = 1) => fc.check(property, { seed: 1, numRuns, endOnFailure: true })
const messageOf = async (property) => (await check(property)).errorInstance?.message

test('our own estimators are unbiased, and agree', async () => {
  const options = { wrt: ['claimRate'], paths: 4000 }
  const by = (method) => ruinEstimator({ method, wrt: options.wrt })
  await fc.assert(unbiased(light, by('ladder'), options), { seed: 1, numRuns: 2 })
  await fc.assert(agree(models({ horizon: true }), by('crude'), by('algorithm-a'), options), {
    seed: 1,
    numRuns: 2,
  })
})

test('a bias of 2 % is found', async () => {
  const fixed = fc.constant(EXPONENTIAL)
  expect(await messageOf(unbiased(fixed, off(1.02)))).toMatch(
    /ψ: the estimator against exact.*a miss of (1\.[6-9]|2\.[0-4]) %/,
  )
  expect(await messageOf(agree(fixed, off(1.03), ladder))).toMatch(/the first against the second/)
})

test('intervals cover, unless each path is counted four times', async () => {
  const repeated = (model) => ({
    outputs: 1,
    controls: 0,
    work: 16,
    sample: (random, paths) => {
      const [psi] = ladder(model).right.sample(random, paths / 4)
      return [Float64Array.from({ length: paths }, (_, i) => psi[i >> 2])]
    },
  })
  const options = { runs: 150, paths: 512 }
  expect((await check(covers(fc.constant(EXPONENTIAL), ladder, options))).failed).toBe(false)
  expect(await messageOf(covers(fc.constant(EXPONENTIAL), repeated, options))).toMatch(
    /only \d+ of 150 intervals at 95 %/,
  )
})

test('an estimator too noisy to test does not pass', async () => {
  const noise = () => fromPath(1, (random) => [1000 * (random.uniform() - 0.5)])
  expect(await messageOf(unbiased(fc.constant(EXPONENTIAL), noise, { paths: 1000 }))).toMatch(
    /too few to tell/,
  )
})

test('misuse is named', async () => {
  expect(await messageOf(unbiased(light, ladder, { wrt: ['capital'] }))).toMatch(/1 outputs; expected 2/)
  expect(await messageOf(unbiased(light, ruinEstimator({ method: 'crude' })))).toMatch(/needs a horizon/)
  expect(() => unbiased(light, ladder, { path: 5 })).toThrow(/path.*paths/)
  expect(() => laws({ tail: 'fat' })).toThrow(/light, heavy/)
})

test('laws have the tail that is asked for', () => {
  for (const tail of ['light', 'heavy'])
    for (const spec of fc.sample(laws({ tail }), { seed: 1, numRuns: 20 }))
      expect(law(spec).tiltLimit > 0).toBe(tail === 'light')
})
