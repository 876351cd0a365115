import * as E from 'fp-ts/lib/Either.js'
import { expect, test } from 'vitest'
import { estimate, report, toPromise } from '../../../src/index.js'
import { contradicts, summaryOf } from '../../../src/report/sections/answer.js'
import { ruinPaths } from '../../../sensitivity/sampling/ruin-paths.js'
import { Runs } from '../../../src/report/runs.js'
import { Study } from '../../../src/report/study.js'
import { briefly, chance, range } from '../../../src/report/words.js'
import { Runner } from '../../../src/running/runner.js'
import { EXPONENTIAL, GAMMA, model } from '../../support/models.js'
import { expectNear, expectRelative } from '../../support/statistics.js'

const reported = (spec) => toPromise(report({ threads: 1, format: 'markdown' })(model(spec)))
const OPTIONS = { seed: 'a', relError: 0.005, threads: 1, confidence: 0.95, maxSeconds: 120 }
const ROUND = /(?<![\d.])(0|100)(\.0*)? %/

test('no probability is rounded to 0 % or 100 %', () => {
  expect([chance(0.99996), chance(0.9996, 0.1)]).toEqual(['99.996 %', '99.96 %'])
  const unruined = { value: 0, standardError: 0.001, interval: [0, 0.003] }
  const ruined = { value: 1, standardError: 0.001, interval: [0.997, 1] }
  expect([briefly(chance, unruined), range(chance, unruined)]).toEqual(['below 0.3 %', 'below 0.3 %'])
  expect([briefly(chance, ruined), range(chance, ruined)]).toEqual(['above 99.7 %', 'above 99.7 %'])
})

test.each([
  { ...EXPONENTIAL, capital: 1e4 },
  { ...EXPONENTIAL, claimRate: 0, premium: 1 },
  { ...EXPONENTIAL, premium: 0.01, horizon: 200 },
])('nor in the report on %j', async (spec) => {
  expect((await reported(spec)).document).not.toMatch(ROUND)
})

test('an answer that did not converge is not said to meet the target', async () => {
  const study = new Study(model(GAMMA), OPTIONS, new Runner(OPTIONS))
  const short = { value: 0.001, standardError: 0, interval: [0.001, 0.001], paths: 0, converged: false }
  for (const { key } of study.questions) study.once(key, () => E.right(short))
  for (const said of await summaryOf(study)) {
    expect(said).toMatch('not converged')
    expect(said).not.toMatch('meets')
  }
})

test("a run that is out of time names the user's limit", async () => {
  const runs = new Runs(OPTIONS, new Runner(OPTIONS))
  const { right } = await runs.run((options) =>
    estimate({ ...options, method: 'tilt', relError: 1e-6, maxSeconds: 1e-9 })(model(GAMMA)),
  )
  expect(right.warnings[0]).toMatch('share of the time limit of 120 s ran out')
})

test('a sketch is solved where it can be, and otherwise takes its few paths', async () => {
  const runs = new Runs(OPTIONS, new Runner(OPTIONS))
  const heavy = model({ ...GAMMA, claims: { law: 'lognormal', meanlog: 0, sdlog: 1 } })
  const by = async (method) =>
    (
      await runs.sketch(
        (options) => estimate({ ...options, method })(heavy),
        'sketch',
        100,
        () => true,
      )
    ).right
  expect([(await by('auto')).paths, (await by('asmussen-kroese')).paths]).toEqual([0, 100])
})

test('a solved ψ has a numerical range, and a simulation beside it', async () => {
  const { document, sections, estimate: psi, warnings } = await reported({ ...EXPONENTIAL, horizon: 0.5 })
  expect(document).not.toMatch(/Range from simulation|Lundberg/)
  expectNear(sections.answer.crossCheck, psi.value, 0.15)
  expect(warnings).toEqual([])
  const { standardError } = sections.answer.crossCheck
  expect(contradicts({ value: psi.value + 5 * standardError, standardError }, psi)).toBe(true)
})

test('a large book is spared the chart of its paths, and is checked with its small claims in aggregate', async () => {
  const spec = { ...EXPONENTIAL, claimRate: 1e6, premium: { loading: 0.001 }, capital: 3000, horizon: 1 }
  expect(() => ruinPaths(model(spec), 1, 'paths')).toThrow('too many claims')
  const { converged, sections, estimate: psi } = await reported(spec)
  expect(converged).toBe(true)
  expectNear(sections.answer.crossCheck, psi.value, 0.1)
})

test('the premium that is printed meets the target, however thin its margin', async () => {
  const spec = { ...EXPONENTIAL, claimRate: 1e5, premium: { loading: 0.1 }, capital: 1e5 }
  const { summary } = await reported(spec)
  const premium = Number(/a premium of ([\d,.]+) meets/.exec(summary[1])[1].replaceAll(',', ''))
  expectRelative((await toPromise(estimate()(model({ ...spec, premium })))).value, 0.005, 0.01)
})
