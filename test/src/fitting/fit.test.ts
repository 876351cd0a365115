import { readdirSync, renameSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { fit, loadModel, parseModel, toPromise } from '../../../src/index.js'
import { scratch } from '../../support/command.js'
import { expectRelative } from '../../support/statistics.js'
import { draw } from '../report/portfolios.js'

const { folder, write } = scratch()
const fitted = (claims, options = {}) => toPromise(fit(options)(claims))
const DATED = 'Date,Loss\n2020-02-01,10\n2020-09-15,0\n2021-03-01,30\n2021-11-20,50\n'
const TWO_KINDS = {
  law: 'mixture',
  weights: [0.5, 0.4, 0.1],
  components: [
    { law: 'uniform', min: 0, max: 1 },
    { law: 'uniform', min: 4, max: 5 },
    { law: 'pareto', shape: 2.5, scale: 8, above: 5 },
  ],
}

test('the rate comes from the dates, and zeros are left out with a warning', async () => {
  const result = await fitted(write('dated.csv', DATED), { law: 'exponential', capital: 80, loading: 0.2 })
  expect(result).toMatchObject({
    count: 3,
    mean: 30,
    years: 2,
    model: { claimRate: 1.5, premium: { loading: 0.2 }, capital: 80 },
  })
  expectRelative(result.logLikelihood, -3 * Math.log(30) - 3, 1e-12)
  expectRelative(result.model.fit.claimRateError, Math.sqrt(3) / 2, 1e-8)
  expect(result.warnings[0]).toMatch(/1 of the 4 claims are 0/)
})

test('claims at the threshold count, and those below it do not', async () => {
  const result = await fitted([5, 10, 30, 50], { law: 'exponential', above: 10, years: 1 })
  expect(result.count).toBe(3)
  expectRelative(result.model.claims.mean, 20, 1e-7)
})

test('claims that no one law fits get a Pareto tail, and the model runs from another folder', async () => {
  const output = join(dirname(write('first/keep.txt', '')), 'model.yaml')
  const { law, model } = await fitted(draw(TWO_KINDS, 5400, 'two kinds'), { years: 10, output })
  expect(law).toBe('spliced')
  expect(readdirSync(dirname(output)).join()).toMatch(/^keep.txt,model-\w{8}.csv,model.yaml$/)
  renameSync(dirname(output), join(folder, 'second'))
  const loaded = await toPromise(loadModel(join(folder, 'second/model.yaml')))
  expect(loaded.warnings).toEqual([])
  expect(loaded.spec).toEqual(model)
})

test.each(['model.yaml', 'model.json'])('%s reads back as it was fitted', async (name) => {
  const output = join(folder, name)
  const { model } = await fitted(draw(TWO_KINDS, 300, 'small'), { law: 'empirical', output })
  expect((await toPromise(loadModel(output))).spec).toEqual(model)
})

test('a law with an infinite mean gets a premium in money, and a warning', async () => {
  const result = await fitted(draw({ law: 'pareto', shape: 0.6, scale: 1 }, 300, 'wild'), {
    law: 'pareto',
    years: 3,
  })
  expectRelative(result.model.premium, 1.1 * 100 * result.mean, 1e-8)
  expect(result.warnings.join()).toMatch(/infinite mean/)
})

test.each([
  [[1], {}, /at least 2 claims/],
  [[1, -2], {}, /claims.1: expected a number of at least 0/],
  [[1, 2], { law: 'paretto' }, /Did you mean "pareto"/],
  [[1, 2], { premium: 3, loading: 0.1 }, /not both/],
  [[1, 2], { horizon: 1 }, /no dates.*needs years/],
  [[2, 2, 2], { law: 'gamma' }, /too few different amounts.*empirical/],
  [[1, 2], { output: join(folder, 'absent/model.yaml') }, /folder does not exist/],
])('%j with %j is refused', (claims, options, message) =>
  expect(fitted(claims, options)).rejects.toThrow(message),
)

const STORED = {
  claimRate: 50,
  claims: { law: 'gamma', shape: 2, scale: 1 },
  premium: 120,
  capital: 10,
  fit: {
    version: 1,
    count: 500,
    years: 10,
    claimRateError: 2.2,
    law: 'gamma',
    meanClaim: 2,
    estimates: [
      { parameter: 'claims.shape', value: 2 },
      { parameter: 'claims.scale', value: 1 },
    ],
    covariance: [
      [0.014, -0.007],
      [-0.007, 0.0045],
    ],
    alternatives: [{ claims: { law: 'exponential', mean: 2 }, fits: false }],
    tail: { amounts: [9, 0.1], ranks: [1, 500] },
  },
}

test('records of versions 1 and 2 open, and a damaged one is refused', () => {
  const fault = (change) => parseModel({ ...STORED, fit: { ...STORED.fit, ...change } }).left?.message
  expect(fault({})).toBeUndefined()
  expect(fault({ version: 3, later: 1 })).toMatch(/later Ruinwise/)
  expect(fault({ version: 2, claimRate: 50, mixing: { cv: 0.1, varianceError: 0.01 } })).toBeUndefined()
  expect(fault({ claimRate: 50 })).toMatch(/claimRate: it needs version 2/)
  expect(fault({ covariance: [[1]] })).toMatch(/2 rows of 2/)
  expect(
    fault({
      covariance: [
        [1, 2],
        [2, 1],
      ],
    }),
  ).toMatch(/positive definite/)
})
