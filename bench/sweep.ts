// Each simulator against the transform. Arguments: the number of books, the relative error, and the first book.
import { CONTRADICTION } from '../optimizers/calibration.js'
import { type Run, runOn, simulatorsFor, sweptBook } from './sweep-trials.js'

const [books = 1000, relError = 0.02, first = 0] = process.argv.slice(2).map(Number)

/** These are meant for any book. The others are tried briefly, on every fifth, where they need only be honest. */
const GENERAL = ['guided', 'algorithm-a', 'asmussen-kroese']
const SPECIAL = ['ladder', 'tilt', 'crude', 'algorithm-b']
const [SECONDS, BRIEFLY] = [5, 0.25]

const runs = new Map<string, Run[]>(['auto', ...GENERAL, ...SPECIAL].map((name) => [name, []]))
for (let index = first; index < first + books; index++) {
  const book = sweptBook('sweep', index)
  const methods = simulatorsFor(book, index % 5 === 0 ? [...GENERAL, ...SPECIAL] : GENERAL, relError)
  const [chosen] = methods
  for (const method of methods) {
    const maxSeconds = method === chosen || GENERAL.includes(method) ? SECONDS : BRIEFLY
    const run = await runOn(book, { method, relError, maxSeconds, seed: `sweep ${index}` })
    for (const name of method === chosen ? ['auto', method] : [method]) runs.get(name)?.push(run)
    if (Math.abs(run.miss) > CONTRADICTION || (!run.isFinished && maxSeconds === SECONDS))
      console.error(index, method, method === chosen ? '(auto)' : '', JSON.stringify(run))
  }
}

const print = (...cells: readonly (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`)
const header = [
  'Method',
  'Runs',
  'Silent misses',
  'Refuted',
  'Unfinished',
  'Root mean square of z',
  'Median seconds',
]
print(...header)
print(...header.map(() => '---'))
for (const [name, all] of [...runs].filter(([, { length }]) => length > 0)) {
  const times = all.map(({ seconds }) => seconds).sort((a, b) => a - b)
  const finished = all.filter(({ isFinished }) => isFinished)
  print(
    `\`${name}\``,
    all.length,
    all.filter(({ miss, isWarned }) => Math.abs(miss) > CONTRADICTION && !isWarned).length,
    finished.filter(({ isRefuted }) => isRefuted).length,
    `${(100 * (1 - finished.length / all.length)).toFixed(1)} %`,
    Math.sqrt(finished.reduce((sum, { miss }) => sum + miss ** 2, 0) / finished.length).toFixed(2),
    times[all.length >> 1].toFixed(2),
  )
}
