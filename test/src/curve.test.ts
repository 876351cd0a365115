/** The curve command, and the library's curves on models beyond the classical one. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { estimate, ruinCurve, ruinDeficit, ruinTime, toPromise } from '../../src/index.js'
import { ruinwise, scratch } from '../support/command.js'
import { model } from '../support/models.js'
import { expectRelative } from '../support/statistics.js'

const BOOK = { claimRate: 1, claims: { law: 'exponential', mean: 1 }, premium: 1.25, capital: 5 }
const HEAVY = { ...BOOK, claims: { law: 'pareto', shape: 2.5, scale: 1.5 } }
const psi = (capital) => 0.8 * Math.exp(-0.2 * capital)
const { folder, write } = scratch()
const file = write('book.json', BOOK)
const curve = (...args) => ruinwise(['curve', file, '--threads', '1', ...args])

test('by default, a table of ψ at twenty capitals up to twice that of the model', () => {
  const { status, stdout } = curve()
  const rows = stdout.trimEnd().split('\n')
  expect([status, rows.length]).toEqual([0, 21])
  expect(rows[10]).toMatch(/^5 +0\.2943/)
})

test('JSON has the points that are asked for, after --set', () => {
  const flags = ['--from', '0', '--to', '3', '--points', '4', '--set', 'claims.mean=0.5', '--format', 'json']
  const { over, points } = JSON.parse(curve(...flags).stdout)
  expect([over, points.map(({ at }) => at)]).toEqual(['capital', [0, 1, 2, 3]])
  expectRelative(points[3].value, 0.4 * Math.exp(-3.6), 1e-9)
})

test("a file's ending gives its format", () => {
  const [csv, svg] = ['a.csv', 'a.svg'].map((name) => join(folder, name))
  expect(curve('--at', '2,7', '-o', csv).stdout).toBe(`Wrote ${csv}.\n`)
  const [header, , last] = readFileSync(csv, 'utf8').split('\r\n')
  expect(header).toBe('\ufeff"capital","value","standardError","low","high"')
  expectRelative(Number(last.split(',')[1]), psi(7), 1e-9)
  expect(curve('--over', 'deficit', '-o', svg).status).toBe(0)
  expect(readFileSync(svg, 'utf8')).toMatch(/^<svg xmlns=[^]*Deficit[^]*<\/svg>\n$/)
})

test.each([
  [['--over', 'time', '--at', '0'], /--at: expected a number above 0/],
  [['--at', '1', '--to', '2'], /cannot be used with/],
  [['--from', '3', '--to', '2'], /--to: expected a number above/],
  [['--points', '2.5'], /--points: expected 2 to 200/],
  [['-o', join(folder, 'a.pdf')], /ends in \.csv/],
  [['-o', file], /it is an input file/],
])('%j is refused', (args, message) => {
  expect(curve(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
})

test.each([
  ['volterra', { premium: { rate: 1.25, interest: 0.05 } }, true],
  ['spitzer', { claimRate: undefined, arrivals: { law: 'constant', value: 1 } }, true],
  ['comparison', { settlement: { pattern: 'linear', duration: 1 } }, false],
])('a curve serves a model for %s', async (method, changes, converged) => {
  const book = model({ ...HEAVY, ...changes })
  const found = await toPromise(ruinCurve({ capitals: [5] })(book))
  expect(found).toMatchObject({ converged, paths: 0 })
  expectRelative(found.points[0].value, (await toPromise(estimate({ method })(book))).value, 1e-9)
})

test('the time of ruin joins a solved ψ to simulated horizons', async () => {
  const options = { times: [4], relError: 0.02, threads: 1 }
  const [[truth], [found]] = await Promise.all(
    [
      1.25,
      {
        bands: [
          { from: 0, rate: 1.25 },
          { from: 50, rate: 1.25 + 1e-9 },
        ],
      },
    ].map(async (premium) => (await toPromise(ruinTime(options)(model({ ...HEAVY, premium })))).points),
  )
  expect(Math.abs(found.value - truth.value)).toBeLessThan(4 * found.standardError)
})

test.each([
  { levy: { intensity: 0.5, index: 0, tempering: 1 }, claimRate: 0.3 },
  { levy: { intensity: 0.4, index: 1.5, tempering: 1 }, claimRate: 0, horizon: 2, capital: 1 },
  { levy: { intensity: 0.2, index: 0.5, tempering: 1 }, claimRate: 0.3, volatility: 0.7 },
])('under Lévy losses, the law of the deficit has the solved mean: %j', async (changes) => {
  const book = model({ ...BOOK, ...changes })
  // The midpoint rule in √y, since the law may start like a root.
  const roots = Array.from({ length: 20 }, (_, k) => 0.2 * (k + 0.5))
  const { points } = await toPromise(ruinDeficit({ deficits: roots.map((root) => root ** 2) })(book))
  const mean = points.reduce((sum, { value }, k) => sum + (1 - value) * 2 * roots[k] * 0.2, 0)
  const [chance, deficit] = await Promise.all(
    ['ruin', 'deficit'].map((of) => toPromise(estimate({ of })(book))),
  )
  expectRelative(mean, deficit.value / chance.value, 0.02)
})
