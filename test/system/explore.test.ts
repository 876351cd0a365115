import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { strToU8, zipSync } from 'fflate'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { parse } from 'yaml'
import { ROOT, ruinwise, scratch } from '../support/command.js'
import { GAMMA } from '../support/models.js'

const { folder, write } = scratch()
const MARKUP = '</script><img src=x onerror=alert(1)>'
let browser

beforeAll(async () => {
  const executablePath = [process.env.CHROMIUM, '/usr/bin/chromium'].find((path) => path && existsSync(path))
  browser = await chromium.launch({ executablePath })
})

afterAll(() => browser?.close())

const command = (...args) => JSON.parse(ruinwise([...args, '--json']).stdout)

/** The page from disk. Any request, error or breach of its policy fails the test. */
async function explore(args, options = {}) {
  const file = join(folder, 'page.html')
  expect(ruinwise(['explore', ...args, '-o', file])).toMatchObject({ status: 0, stderr: '' })
  const [context, address, faults] = [await browser.newContext(options), pathToFileURL(file).href, []]
  const page = await context.newPage()
  context.on('request', (request) => {
    if (request.url() !== address && !request.url().startsWith('blob:')) faults.push(request.url())
  })
  page.on('console', (message) => faults.push(message.text()))
  page.on('pageerror', (error) => faults.push(error.message))
  onTestFinished(async () => {
    await context.close()
    expect(faults).toEqual([])
  })
  await page.goto(address)
  return page
}

const settled = (page) => page.waitForSelector('main[aria-busy=false]')
const control = (page, path) => page.locator(`[data-path="${path}"]`)
const field = (page, path) => control(page, path).getByRole('textbox')

async function type(page, path, text) {
  await field(page, path).selectText()
  await page.keyboard.type(text)
  await page.keyboard.press('Enter')
}

async function save(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).click(),
  ])
  const path = join(folder, download.suggestedFilename())
  await download.saveAs(path)
  return { path, text: readFileSync(path, 'utf8') }
}

async function savedFigures(page) {
  await settled(page)
  const rows = (await save(page, 'Save figures')).text.split('\r\n').map((row) => row.split(','))
  return Object.fromEntries(rows.map(([name, value]) => [name.replaceAll('"', ''), Number(value)]))
}

async function drop(page, name, content) {
  const path = write(name, content)
  const session = await page.context().newCDPSession(page)
  const data = { items: [], files: [path], dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 30, data })
  return path
}

/** Two engines may differ in the last bits of a logarithm. */
const expectSame = (found, wanted) => expect(found / wanted).toBeCloseTo(1, 6)

test("after a drag and an entry, the figures are the command line's for the saved model", async () => {
  const page = await explore([])
  await settled(page)
  await page.getByRole('button', { name: 'Pin to compare' }).click()
  const before = await page.textContent('#ruin .value')
  const { x, y, width, height } = await control(page, 'capital').getByRole('slider').boundingBox()
  await page.mouse.move(x + width / 3, y + height / 2)
  await page.mouse.down()
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 8 })
  await page.mouse.up()
  await type(page, 'claimRate', '210')
  await type(page, 'target', '1%')

  const figures = await savedFigures(page)
  const { path, text } = await save(page, 'Save model')
  expect(parse(text)).toMatchObject({ claimRate: 210, capital: figures['parameters.capital'] })
  expect(figures['parameters.capital']).toBeGreaterThan(300_000)
  const slopes = command('sensitivity', path)
  expectSame(figures.ruin, command('estimate', path).value)
  expectSame(figures.valueAtRisk, command('estimate', path, '--of', 'var').value)
  for (const lever of ['capital', 'premium'])
    expectSame(figures[lever], command('calibrate', path, '--for', lever, '--target', '0.01').value)
  for (const { parameter, elasticity } of slopes.derivatives)
    expect(figures[`elasticities.${parameter}`]).toBeCloseTo(elasticity, 3)
  const there = command('estimate', path, '--set', `capital=${figures['curve.points.5.at']}`)
  expect(figures['curve.points.5'] / there.value).toBeCloseTo(1, 4)

  expect(await page.textContent('#ruin .value')).toBe(`${Number((100 * figures.ruin).toPrecision(3))} %`)
  expect(await page.textContent('#ruin .pinned')).toBe(`Pinned: ${before}`)
  expect(figures['pinned.parameters.claimRate']).toBe(200)
  expect(await page.locator('.drawing svg').count()).toBe(2)
})

test('by keyboard on a phone: a step, a refusal and a root, under a title that stays text', async () => {
  const model = write('gamma.json', GAMMA)
  const page = await explore([model, '--title', MARKUP], { viewport: { width: 360, height: 700 } })
  await settled(page)
  expect([await page.title(), await page.textContent('h1')]).toEqual([MARKUP, MARKUP])
  expect(await page.textContent('#valueAtRisk')).toContain('The value at risk needs a horizon')

  await type(page, 'capital', '-5')
  await control(page, 'capital').getByText(`found -5. The figures are for ${GAMMA.capital}.`).waitFor()
  expect(await field(page, 'capital').getAttribute('aria-invalid')).toBe('true')
  await page.keyboard.press('Tab')
  await page.keyboard.press('ArrowRight')
  expect(Number(await field(page, 'capital').inputValue())).toBeGreaterThan(GAMMA.capital)
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await control(page, 'capital').getByText('meets the target').waitFor()
  const root = command('calibrate', model, '--for', 'capital', '--target', '0.005')
  expectSame(Number(await field(page, 'capital').inputValue()), root.value)
  await settled(page)
  expect(await page.textContent('#ruin .value')).toBe('0.5 %')
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)

  await type(page, 'premium', '1')
  await settled(page)
  expect(await page.textContent('#warnings')).toMatch(/ruin is certain/i)

  await page.emulateMedia({ media: 'print' })
  expect([await page.getByRole('slider').count(), await field(page, 'capital').isVisible()]).toEqual([
    0,
    true,
  ])
})

test('a simulated ψ tightens, and is marked as out of date as soon as a slider moves', async () => {
  const page = await explore(['examples/programme.yaml'])
  const soFar = page.locator('#ruin[data-status=running] .range')
  const first = await soFar.textContent()
  expect(first).toMatch(/^95 % interval .* paths$/)
  await soFar.filter({ hasNotText: first }).waitFor()
  await page.evaluate(() => {
    const status = () => (window.statusOnInput = document.getElementById('ruin').dataset.status)
    addEventListener('input', status)
  })
  await control(page, 'reinsurance.layers.0.retention').getByRole('slider').press('ArrowRight')
  expect(await page.evaluate(() => window.statusOnInput)).toBe('stale')
  expect(await soFar.textContent()).toMatch(/^95 % interval/)
})

test("a dropped file raises the reader's question, and its answer gives the command line's fit and report", async () => {
  const page = await explore([write('gamma.json', GAMMA)])
  await settled(page)
  const listing = readFileSync(join(ROOT, 'examples/fire-claims.csv'), 'utf8')
  const path = await drop(page, '<b>fire.csv', `${listing}99999,2020-05-05,-3.00\n`)
  expect(await page.getByRole('alert').textContent()).toMatch(/^<b>fire.csv: .*Set “Negative amounts”/)
  await page.getByLabel('Negative amounts').selectOption('drop')
  await page.getByRole('button', { name: 'Fit again' }).click()
  await page.getByRole('heading', { name: '<b>fire.csv' }).waitFor()
  expect(await page.textContent('#claims .notes')).toContain('Amounts: column 3, "Loss".')

  const { model } = command('fit', path, '--negative', 'drop')
  const figures = await savedFigures(page)
  expect(figures['parameters.claimRate']).toBe(model.claimRate)
  expectSame(figures.ruin, command('estimate', write('fitted.json', model)).value)
  const report = await save(page, 'Save report')
  expect(report.text).toContain('<title>&#60;b&#62;fire.csv</title>')
  expect(report.text.replace(/<\/?span.*?>/g, '')).toContain(`is ${await page.textContent('#ruin .value')}`)
  expect(report.text).toContain('The data allow anything from')
  expect(report.text).not.toContain('cannot be shown')
})

test('a workbook and a file in an old encoding are read as the command line reads them', async () => {
  const amounts = Array.from({ length: 60 }, (_, i) => Math.round(-1e4 * Math.log((i + 0.5) / 60)) / 100)
  const cells = ['t="inlineStr"><is><t><![CDATA[Loss €]]></t></is>', ...amounts.map((x) => `><v>${x}</v>`)]
  const parts = {
    'xl/workbook.xml': '<workbook><sheets><sheet name="Fire" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': '<Relationship Id="a" Type="x/worksheet" Target="../xl/sheets/a.xml"/>',
    'xl/sheets/a.xml': `<sheetData>${cells.map((cell, i) => `<row r="${i + 1}"><c r="A${i + 1}" ${cell}</c></row>`).join('')}</sheetData>`,
  }
  const rows = amounts.map((x, i) => `K${i};${x.toFixed(2).replace('.', ',')}`)
  const files = {
    'claims.xlsx': Buffer.from(
      zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
    ),
    'claims.txt': Buffer.from(['Claim;Loss \x80', ...rows].join('\r\n'), 'latin1'),
  }
  const page = await explore([write('gamma.json', GAMMA)])
  for (const [name, content] of Object.entries(files)) {
    const path = write(name, content)
    await page.setInputFiles('.choose input', path)
    await page.getByRole('heading', { name }).waitFor()
    await settled(page)
    const [saved, { model }] = [parse((await save(page, 'Save model')).text), command('fit', path)]
    expect(saved.fit).toMatchObject({ amountColumn: 'Loss €', count: 60 })
    expect(saved.claims).toEqual(model.claims)
  }
})
