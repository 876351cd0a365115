import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { ruinwise, scratch } from '../support/command.js'

const { folder } = scratch()
const [model, output] = [join(folder, 'model.yaml'), join(folder, 'report.html')]
const TITLE = '<script>alert(1)</script> & Fire'
let browser, figures

beforeAll(async () => {
  const fitted = ruinwise([
    'fit',
    'examples/fire-claims.csv',
    '--loading',
    '0.3',
    '--capital',
    '1500',
    '-o',
    model,
  ])
  expect(fitted.status).toBe(0)
  const reported = ruinwise(['report', model, '--title', TITLE, '-o', output, '--json'])
  expect(reported.status).toBe(0)
  figures = JSON.parse(reported.stdout)
  const installed = [process.env.CHROMIUM, '/usr/bin/chromium'].find((path) => path && existsSync(path))
  browser = await chromium.launch({ executablePath: installed })
})

afterAll(() => browser?.close())

async function open(width) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true })
  const events = []
  page.on('request', (request) => events.push(request.url()))
  for (const event of ['console', 'pageerror', 'dialog']) page.on(event, (what) => events.push(String(what)))
  await page.goto(pathToFileURL(output).href)
  return { page, events }
}

test.each([1200, 360])('the report is whole and legible offline, %i pixels wide', async (width) => {
  const { page, events } = await open(width)
  expect(events).toEqual([pathToFileURL(output).href])
  expect(await page.locator('h1').innerText()).toBe(TITLE)
  expect(await page.locator('.lead').allInnerTexts()).toEqual(figures.summary)
  expect(await page.locator('body').innerText()).not.toMatch(/NaN|undefined|Infinity|cannot be shown/)
  expect(await page.locator('figure svg:visible').count()).toBe(6)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width)
  const cramped = await page.locator('figure svg:visible text').evaluateAll((labels) =>
    labels
      .filter((label) => {
        const [box, frame] = [label, label.closest('svg')].map((node) => node.getBoundingClientRect())
        return box.height < 10 || box.left < frame.left - 1 || box.right > frame.right + 1
      })
      .map((label) => label.textContent),
  )
  expect(cramped).toEqual([])
})

test('it prints to a few pages', async () => {
  const { page } = await open(1200)
  const pages = (await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g).length
  expect(pages).toBeGreaterThanOrEqual(4)
  expect(pages).toBeLessThanOrEqual(8)
})
