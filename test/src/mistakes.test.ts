/** Easy mistakes, each of which gets a plain word and loses nothing. */
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as R from '../../src/index.js'
import { verify } from '../../src/verify/index.js'
import { ruinwise, scratch } from '../support/command.js'
import { EXPONENTIAL, GAMMA, model } from '../support/models.js'

const { write } = scratch()
const LOADED = { ...EXPONENTIAL, premium: { loading: 0.3 } }

test('no output replaces a claims file that a model names', () => {
  const text = 'loss\n1\n2\n4\n'
  const [claims, other] = [write('claims.csv', text), write('other.csv', text)]
  const file = write('m.json', { ...LOADED, claims: { law: 'empirical', file: 'claims.csv' } })
  for (const args of [
    ['report', file, '-o', claims],
    ['batch', 'estimate', file, '--restart', '-o', claims],
    [
      'batch',
      'estimate',
      file,
      '--table',
      write('t.csv', 'claims.file\nother.csv\n'),
      '--restart',
      '-o',
      other,
    ],
  ])
    expect(ruinwise(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/it is an input file/) })
  expect([claims, other].map((path) => readFileSync(path, 'utf8'))).toEqual([text, text])
})

test('a row that gives both the premium and its loading is refused, and one with either is not', () => {
  const table = write('both.csv', 'premium,premium.loading\n2,10%\n2,\n')
  const { stdout, stderr } = ruinwise(['batch', 'estimate', write('e.json', LOADED), '--table', table])
  expect(stderr).toMatch(/row 1.*premium and premium\.loading set the same thing/)
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).status),
  ).toEqual(['refused', 'ok'])
})

test('--set takes a percentage', () => {
  const args = [
    'estimate',
    write('e.json', LOADED),
    '--set',
    'premium.loading=25%',
    '--set',
    'capital=0',
    '--json',
  ]
  expect(JSON.parse(ruinwise(args).stdout).value).toBeCloseTo(0.8, 12)
})

test.each(['horizon', 'volatility'])('calibrating an absent %s asks for a start', async (path) => {
  await expect(R.toPromise(R.calibrate({ for: path, target: 0.01 })(model(LOADED)))).rejects.toThrow(
    `the model has no ${path}. Give it one`,
  )
})

test('a root in the claims says that the loading was not priced afresh', async () => {
  const warningsOf = async (spec) =>
    (await R.toPromise(R.calibrate({ for: 'claimRate', target: 0.01 })(model(spec)))).warnings
  expect(await warningsOf(LOADED)).toEqual([expect.stringMatching(/holds the premium at 1\.3/)])
  expect(await warningsOf(EXPONENTIAL)).toEqual([])
})

test('a check on fresh paths that was cut short says so', async () => {
  const interrupt = new AbortController()
  const paths = 200_000
  const onProgress = ({ fraction }) => void (fraction >= 1 && interrupt.abort())
  const options = { for: 'capital', target: 0.01, paths, threads: 1, signal: interrupt.signal, onProgress }
  const { converged, achieved, warnings } = await R.toPromise(R.calibrate(options)(model(GAMMA)))
  expect([converged, achieved.paths < paths / 2]).toEqual([true, true])
  expect(warnings).toEqual([expect.stringMatching(/check on fresh paths is short/)])
})

test('plain data in place of a model is refused by name', async () => {
  for (const task of [R.estimate(), R.report(), verify(), R.ruinEstimator(), R.withParameter('capital', 1)])
    for (const given of [EXPONENTIAL, R.parseModel(EXPONENTIAL), undefined])
      await expect(R.toPromise(task(given))).rejects.toMatchObject({
        kind: 'input',
        message: expect.stringMatching(/parseModel/),
      })
})

test('a report on ruin within some claims says so', async () => {
  const few = model({ ...EXPONENTIAL, capital: 3, maxClaims: 3 })
  const { summary } = await R.toPromise(R.report({ format: 'json', threads: 1, relError: 0.05 })(few))
  expect(summary[0]).toMatch(/^The probability of ruin within the first 3 claims is/)
})
