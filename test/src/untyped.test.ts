import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { SPATIAL_METHOD_NAMES } from '../../sensitivity/spatial/methods.js'
import * as R from '../../src/index.js'
import { verify } from '../../src/verify/index.js'
import { GAMMA, model } from '../support/models.js'

const built = model(GAMMA)
const library = { ...R, verify }
const OF_MODELS =
  `estimate sensitivity calibrate optimize frontier ruinCurve ruinTime ruinDeficit ruinEstimator report
  verify pathRate withEpsilon checkStoppingSet intensityCurve optimizeIntensity`.split(/\s+/)

test.each([...OF_MODELS, 'simulate', 'fit', 'mapEstimator', 'withControl'])(
  '%s refuses a model for its options',
  (name) => {
    for (const given of [built, GAMMA, R.parseModel(GAMMA)])
      expect(() => library[name](given)).toThrow(`${name} takes its options first`)
  },
)

test('fit refuses its claims for its options', () => {
  for (const claims of ['claims.csv', [1, 2]]) expect(() => R.fit(claims)).toThrow('fit(…)(claims)')
})

test('a model is no estimator', async () => {
  await expect(R.toPromise(R.simulate()(built))).rejects.toThrow('simulate: expected an estimator')
  for (const take of [R.combine, R.mapEstimator(1, (x) => x), R.withControl(0, 0)])
    expect(() => take(built)).toThrow('expected an estimator')
  await expect(R.toPromise(R.robbinsMonro({ start: 1, tolerance: 1 })(built))).rejects.toThrow(/the oracle/)
})

test('plain data is no model', async () => {
  for (const take of [
    R.estimate(),
    R.largeDeviations,
    R.withEpsilon(0.5),
    R.pathRate([{ time: 0, reserve: 1 }]),
    R.report(),
  ])
    await expect(R.toPromise(take(GAMMA))).rejects.toThrow(/parseModel or loadModel/)
})

test('toPromise refuses a function that still waits for its model', () =>
  expect(R.toPromise(R.estimate())).rejects.toThrow(/estimate\(options\)\(model\)/))

test('the type of method names lists every method', () => {
  const source = readFileSync(new URL('../../src/api/method-name.ts', import.meta.url), 'utf8')
  const all = ['auto', 'robbins-monro', 'spsa', ...METHOD_NAMES, ...SPATIAL_METHOD_NAMES]
  expect(new Set(source.match(/(?<=')[\w-]+(?=')/g))).toEqual(new Set(all))
})
