import { parseHTML } from 'linkedom'
import { expect, test } from 'vitest'
import { areClaimsAsFitted } from '../../../sensitivity/fitting/record.js'
import { fit, parseModel, report, toPromise } from '../../../src/index.js'
import { expectRelative } from '../../support/statistics.js'
import { draw } from './portfolios.js'

const reported = async (spec, options = {}) =>
  toPromise(report({ threads: 1, format: 'markdown', ...options })(await toPromise(parseModel(spec))))

const PLAIN = { claimRate: 1, claims: { law: 'exponential', mean: 1 }, premium: { loading: 0.5 }, capital: 6 }
const psi = (rate, mean, premium, capital) =>
  ((rate * mean) / premium) * Math.exp(-(1 / mean - rate / premium) * capital)

const NAME = '=1+1 <img src=x onerror=alert(1)> [a](b) | "q" ```'
const { model: made } = await toPromise(
  fit({ law: 'exponential', years: 200, loading: 0.5, capital: 6 })(draw(PLAIN.claims, 100, 'report')),
)
const FITTED = {
  ...made,
  fit: {
    ...made.fit,
    source: NAME,
    warnings: [NAME],
    alternatives: [{ claims: { law: 'gamma', shape: 2, scale: 0.5 }, fits: true }],
  },
}

test('every figure agrees with the formula for exponential claims', async () => {
  const { estimate, premium, capital, sections, summary, converged } = await reported(PLAIN, { target: 0.01 })
  expect(converged).toBe(true)
  expect(summary[0]).toBe(
    'The probability of ruin at any time in the future is 9.02 %, about 1 in 11. That misses the target of 1 %.',
  )
  expectRelative(estimate.value, psi(1, 1, 1.5, 6), 1e-9)
  expectRelative(psi(1, 1, premium.value, 6), 0.01, 1e-6)
  expectRelative(psi(1, 1, 1.5, capital.value), 0.01, 1e-6)
  for (const { at, value } of sections.curve) expectRelative(value, psi(1, 1, 1.5, at), 1e-9)
  for (const { at, value } of sections.frontier) expectRelative(psi(1, 1, value, at), 0.01, 1e-6)
  expect(sections.elasticities.map(({ value }) => Number(Math.abs(value).toFixed(4)))).toEqual([
    7, 5, 5, 2, 1.6667,
  ])
  const [, frequent, , larger] = sections.stress
  expectRelative(frequent.direct.value, psi(1.1, 1, 1.5, 6), 1e-9)
  expectRelative(larger.direct.value, psi(1, 1.1, 1.5, 6), 1e-9)
  expectRelative(frequent.taylor, estimate.value * Math.exp(0.5), 1e-6)
  expectRelative(larger.taylor, estimate.value * Math.exp(0.7), 1e-6)
  expect(Object.keys(sections)).not.toContain('dataError')
})

test('the runner-up is asked at the same premium in money', async () => {
  const { sections } = await reported({ ...FITTED, capital: 0 })
  expectRelative(sections.otherLaws[0].estimate.value, 1 / (1.5 * made.claims.mean), 1e-9)
})

test('what the core refuses becomes a sentence, and the other sections go on', async () => {
  const result = await reported({ ...PLAIN, premium: 0.9 })
  expect(result).toMatchObject({ estimate: { value: 1 }, capital: null, converged: true })
  expect(result.sections.curve.unavailable).toMatch(/100 % at every capital/)
  expect(result.sections.frontier).toHaveLength(7)
  expect(result.summary[2]).toMatch(/^No capital meets the target/)
  expect(result.document).not.toMatch(/NaN|undefined|Infinity/)
})

test('an interrupted report says what it lacks', async () => {
  const result = await reported(FITTED, { signal: AbortSignal.abort() })
  expect(result).toMatchObject({ estimate: null, converged: false })
  expect(result.summary[0]).toMatch(/not found. The run was interrupted/)
})

test.each([
  ['claim law', { claims: { ...made.claims, mean: 1.1 * made.claims.mean } }, ['claimRate']],
  ['claim rate', { claimRate: 0.6 }, ['fittedLaw']],
])('an edited %s loses its covariance, with a warning', async (what, change, sources) => {
  const { warnings, sections } = await reported({
    ...FITTED,
    ...change,
    fit: { ...FITTED.fit, alternatives: undefined },
  })
  expect(warnings[0]).toMatch(`the ${what} has been changed since the fit`)
  expect(Object.keys(sections.dataError.estimate.shares)).toEqual(sources)
})

test('a new threshold or law is an edit too, and a new capital is none', () => {
  const isFresh = (change) => areClaimsAsFitted({ ...made, ...change }, made.fit)
  expect(isFresh({ capital: 1 })).toBe(true)
  expect(isFresh({ claims: { ...made.claims, above: 0.1 } })).toBe(false)
  expect(isFresh({ claims: { ...made.claims, law: 'inverseGaussian', shape: 1 } })).toBe(false)
})

test("a user's text stays text in HTML, and the attached model repeats the report", async () => {
  const first = await reported(FITTED, { format: 'html', title: NAME, seed: NAME })
  const { document } = parseHTML(first.document)
  expect(document.querySelectorAll('img, script')).toHaveLength(0)
  expect(document.querySelector('h1').textContent).toBe(NAME)
  expect(document.querySelectorAll('figure')).toHaveLength(6)
  const attached = Buffer.from(
    document.querySelector('a[download]').getAttribute('href').split(',')[1],
    'base64',
  )
  expect((await reported(JSON.parse(attached.toString()), { seed: NAME })).sections).toEqual(first.sections)
})

test('and in Markdown and CSV', async () => {
  const { document } = await reported(FITTED, { title: NAME })
  expect(document.split('\n')[0]).toBe(
    '# \\=1+1 \\<img src=x onerror=alert(1)\\> \\[a\\](b) \\| "q" \\`\\`\\`',
  )
  expect(document).toContain('\n````\n{"')
  const { document: csv, estimate } = await reported(FITTED, { format: 'csv' })
  expect(csv).toContain(`"model.fit.source","'${NAME.replaceAll('"', '""')}",,,\r\n`)
  expect(csv).toContain(`"estimate",${estimate.value},0,${estimate.interval}\r\n`)
})
