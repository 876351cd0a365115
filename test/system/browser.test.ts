import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import manifest from '../../package.json'
import * as library from '../../src/index.js'
import { ROOT } from '../support/command.js'
import { GAMMA } from '../support/models.js'
import { expectNear } from '../support/statistics.js'

const PAGE = `<script type="module">import * as all from './ruinwise.js'; window.ruinwise = all</script>`
const bundle = readFileSync(join(ROOT, manifest.exports['.'].browser.default))
const server = createServer(({ url }, response) =>
  url === '/ruinwise.js'
    ? response.setHeader('content-type', 'text/javascript').end(bundle)
    : response.setHeader('content-type', 'text/html').end(PAGE),
)
let browser, page

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const executablePath = [process.env.CHROMIUM, '/usr/bin/chromium'].find((path) => path && existsSync(path))
  browser = await chromium.launch({ executablePath })
  page = await browser.newPage()
  await page.goto(`http://127.0.0.1:${server.address().port}/`)
})

afterAll(() => Promise.all([browser?.close(), server.close()]))

const inPage = (...question) =>
  page.evaluate(async ([name, options, spec]) => {
    const { parseModel, toPromise, [name]: run } = window.ruinwise
    return toPromise(run(options)(await toPromise(parseModel(spec))))
  }, question)

test('the bundle lacks only the functions that need files', async () => {
  const names = await page.evaluate(() => Object.keys(window.ruinwise))
  expect(
    Object.keys(library)
      .filter((name) => !names.includes(name))
      .sort(),
  ).toEqual(['fit', 'loadModel', 'poissonModel', 'report'])
  expect(names.filter((name) => !(name in library))).toEqual([])
})

test('Chromium calibrates a premium', async () => {
  const result = await inPage('calibrate', { for: 'premium', target: 0.005, method: 'robbins-monro' }, GAMMA)
  expect(result).toMatchObject({ method: 'robbins-monro', converged: true, warnings: [] })
  expectNear(result, 8.935595409, 0.01)
})

test('Chromium finds the six vertices of a typical Voronoi cell', async () => {
  const cell = { geometry: 'voronoi', dimension: 2, intensity: 1, functional: 'vertices' }
  expectNear(await inPage('estimate', { paths: 4000 }, cell), 6, 0.02)
})

test('a run lets the page work, and so can be stopped from it', async () => {
  const result = await page.evaluate(async (spec) => {
    const { estimate, parseModel, toPromise } = window.ruinwise
    return toPromise(
      estimate({ paths: 1e14, signal: AbortSignal.timeout(50) })(await toPromise(parseModel(spec))),
    )
  }, GAMMA)
  expect(result.warnings).toEqual([expect.stringContaining('interrupted')])
})
