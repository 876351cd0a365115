import { expect, test } from 'vitest'
import {
  combine,
  fromPath,
  mapEstimator,
  ruinEstimator,
  simulate,
  toPromise,
  withControl,
} from '../../src/index.js'
import { model } from '../support/models.js'

const RARE = {
  claimRate: 1,
  claims: { law: 'gamma', shape: 2.5, rate: 2.5 },
  premium: 1.5,
  capital: 40,
  horizon: 2,
}
const estimatorOf = (options, spec = RARE) => ruinEstimator(options)(model(spec)).right
const run = (estimator, paths = 2000) => toPromise(simulate({ paths, threads: 1 })(estimator))
const uniform = fromPath(1, (random) => [random.uniform()])

test.each([
  ['an identity map', mapEstimator(1, (values) => values), 0, 1],
  ['a map to money', mapEstimator(1, ([psi]) => [-1000 * psi]), 0, 1000],
  ['combine', (estimator) => combine(uniform, estimator), 1, 1],
  ['withControl', (estimator) => withControl(0, 0.5)(combine(uniform, estimator)), 0, 1],
])('with no ruined path, %s keeps the error bar and the warning', async (_, through, output, factor) => {
  const { values, standardErrors, warnings } = await run(through(estimatorOf({ method: 'crude' })))
  expect(Math.abs(values[output])).toBe(0)
  expect(standardErrors[output]).toBeCloseTo(factor / 2000, 12)
  expect(warnings.join()).toMatch(/none of the 2000 paths was ruined/)
})

test('such a run is not converged', async () => {
  const mapped = mapEstimator(1, (values) => values)(estimatorOf({ method: 'crude' }))
  expect((await toPromise(simulate({ maxSeconds: 0.1, threads: 1 })(mapped))).converged).toBe(false)
})

test.each([
  [
    { method: 'ladder', wrt: ['claimRate'], order: 3 },
    { ...RARE, horizon: undefined },
  ],
  [
    { method: 'tilt', wrt: ['premium.interest'] },
    { ...RARE, capital: 3, premium: { rate: 1.5, interest: 0.1 } },
  ],
])('an identity map changes no error bar of %j', async (options, spec) => {
  const estimator = estimatorOf(options, spec)
  const [plain, mapped] = [
    await run(estimator, 64),
    await run(mapEstimator(2, (values) => values)(estimator), 64),
  ]
  mapped.standardErrors.forEach((error, i) => expect(error / plain.standardErrors[i]).toBeCloseTo(1, 12))
})
