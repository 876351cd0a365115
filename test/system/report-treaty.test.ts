import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { boxFor } from '../../optimizers/constrained/box.js'
import { estimate, report, toPromise } from '../../src/index.js'
import { premiumSplit } from '../../src/report/premium-split.js'
import { thinned } from '../../src/report/programmes.js'
import { rerunBlocks } from '../../src/report/sections/rerun.js'
import { stressed } from '../../src/report/sections/stress.js'
import { model } from '../support/models.js'
import { expectRelative } from '../support/statistics.js'

const LINE = {
  claimRate: 4,
  claims: { law: 'exponential', mean: 1 },
  premium: { loading: 0.5 },
  reinsurance: { retention: 2, limit: 4, aggregateDeductible: 0.2, reinstatements: [1], loading: 0.6 },
}
const BOOK = { ...LINE, capital: 5, horizon: 1 }
const LINES = { capital: 8, horizon: 1, mixing: { cv: 0.3 }, lines: { a: LINE, b: LINE } }
const VARY = { 'reinsurance.retention': [0.5, 8] }

test('a report designs a treaty with yearly terms', async () => {
  const options = { vary: VARY, maximize: 'profit', target: 0.02, relError: 0.05 }
  const { sections, document } = await toPromise(
    report({ ...options, threads: 1, format: 'markdown' })(model(BOOK)),
  )
  const [{ price, ceded, reinstatementPremium, rateOnLine }] = sections.treaty.layers
  expectRelative(price.value + reinstatementPremium.value, 1.6 * ceded.value, 1e-6)
  expectRelative(rateOnLine.value, price.value / 4, 1e-12)
  expectRelative(sections.result.premium.claims, 4 - ceded.value, 1e-6)
  expectRelative(sections.result.premium.reinstatements, reinstatementPremium.value, 1e-6)
  const { present, best, tried } = sections.optimization.programmes
  expectRelative(present.profit.value, 2 - 0.6 * ceded.value, 1e-6)
  expectRelative(best.profit.value, sections.optimization.objective.value, 1e-6)
  expect(tried.length).toBeGreaterThan(0)
  expect(document).toMatch(/greatest expected profit that meets the target.*would lower it by/)
  expect(document).toContain('Expected reinstatement premiums')
  expect(document).not.toMatch(/NaN|undefined/)
})

test('the margin is the profit of a year at the levels of time 0', async () => {
  const profit = await toPromise(estimate({ of: 'profit' })(model(LINES)))
  const later = { ...LINES, horizon: 3, lines: { a: { ...LINE, trend: { claims: 0.2 } }, b: LINE } }
  expectRelative(premiumSplit(model(later)).margin, profit.value, 1e-9)
})

test.each([BOOK, LINES])('a stress leaves the price of yearly terms as it is', (spec) => {
  for (const scenario of [
    { law: 'arrivals', power: -1 },
    { law: 'claims', power: 1 },
  ]) {
    const [before, after] = [model(spec), stressed(model(spec), scenario, 1.1)]
    expectRelative(after.treaty.cost, before.treaty.cost, 1e-9)
    expect(premiumSplit(after).claims).toBeGreaterThan(premiumSplit(before).claims)
  }
})

test('thinning keeps the programmes that differ', () => {
  const at = (value) => ({ 'reinsurance.retention': value })
  expect(thinned(boxFor(model(BOOK), VARY), [2, 2.001, 4, 4, 8].map(at), [at(2)])).toEqual([at(8), at(4)])
})

test.each([
  [{ maximize: 'profit' }, BOOK, /maximize: an objective needs parameters to vary/],
  [{ vary: VARY, minimize: 'var', maximize: 'profit' }, BOOK, /only one of/],
  [
    { vary: { capital: [1, 2] }, maximize: 'profit' },
    { ...BOOK, horizon: null, reinsurance: null },
    /needs a horizon/,
  ],
])('%j is refused at once', async (options, spec, message) => {
  await expect(toPromise(report(options)(model(spec)))).rejects.toThrow(message)
})

test.each([
  [{ cost: { capital: 0.06 } }, ['--cost', 'capital=0.06']],
  [{ minimize: 'var' }, ['--minimize', 'var']],
  [{ maximize: 'profit' }, ['--maximize', 'profit']],
])('the command repeats %j, and a title as text', (goal, flags) => {
  const title = 'Bob\'s "$HOME" `book`'
  const options = { ...goal, title, vary: { capital: [1, 9] }, seed: 'a' }
  const { text } = rerunBlocks({}, [], { options, target: undefined }).findLast(({ kind }) => kind === 'code')
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${text}`], { encoding: 'utf8' }).split('\n')
  expect(words.slice(3, 9)).toEqual(['--vary', 'capital=1:9', ...flags, '--title', title])
})
