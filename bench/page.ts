/** The timings of the page of `ruinwise explore` in Chromium: to open it, and from a slider's move to ψ and to every figure. */
import { execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { markdown } from './timing.js'

const MODELS = [undefined, 'motor', 'fire', 'liability', 'two-lines']
const MOVES = 7
const [PSI, ALL] = ['#ruin[data-status=current]', 'main[aria-busy=false]']

/** In the page: the milliseconds from its start, or from a move of the capital's slider, to the frame that shows each selector. */
async function timesTo([selectors, isMoved]: readonly [string[], boolean]): Promise<number[]> {
  const start = isMoved ? performance.now() : 0
  const slider = document.querySelector<HTMLInputElement>('[data-path=capital] [type=range]')
  if (isMoved) {
    slider?.stepUp()
    slider?.dispatchEvent(new Event('input'))
  }
  const times = []
  for (const selector of selectors) {
    while (!document.querySelector(selector)) await new Promise(requestAnimationFrame)
    times.push(performance.now() - start)
  }
  return times
}

function spread(times: readonly number[]): string {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round)
  return `${sorted[sorted.length >> 1]} (${sorted.at(-1)})`
}

const folder = mkdtempSync(join(tmpdir(), 'ruinwise-'))
const executablePath = [process.env.CHROMIUM, '/usr/bin/chromium'].find((path) => path && existsSync(path))
const browser = await chromium.launch({ executablePath })
try {
  const rows = [['Model', 'File, MB', 'Open to ψ', 'Open to all', 'Slider to ψ', 'Slider to all']]
  for (const name of MODELS) {
    const [file, model] = [join(folder, 'page.html'), name ? [`examples/${name}.yaml`] : []]
    execFileSync(process.execPath, ['dist/cli/ruinwise.js', 'explore', ...model, '-o', file])
    const page = await browser.newPage()
    await page.goto(pathToFileURL(file).href)
    const measure = (isMoved: boolean): Promise<number[]> =>
      page.evaluate(timesTo, [[PSI, ALL], isMoved] as [string[], boolean])
    const opening = await measure(false)
    const moves: number[][] = []
    while (moves.length < MOVES) moves.push(await measure(true))
    await page.close()
    const [size, following] = [
      statSync(file).size / 1e6,
      [0, 1].map((i) => spread(moves.map((move) => move[i]))),
    ]
    rows.push([
      name ?? 'the example',
      size.toFixed(1),
      ...opening.map((time) => time.toFixed(0)),
      ...following,
    ])
  }
  console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Chromium ${browser.version()}`)
  console.log(
    `Milliseconds. For the slider, the median of ${MOVES} moves, and the longest.\n\n${markdown(rows)}`,
  )
} finally {
  await browser.close()
  rmSync(folder, { recursive: true })
}
