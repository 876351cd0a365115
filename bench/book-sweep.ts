// `cross-entropy` against the transform, on random books. Arguments: the number of books, the paths, and the first book.
import { CONTRADICTION } from '../optimizers/calibration.js'
import { sweptCalendarBook, type Trial, trialsOf } from './book-sweep-trials.js'

const [books = 300, paths = 2000, first = 0] = process.argv.slice(2).map(Number)

/** The time for one simulation, and for all those of `losses`. */
const [SECONDS, FOR_LOSSES] = [2, 8]

const isMiss = ({ miss }: Trial): boolean => !(Math.abs(miss) <= CONTRADICTION)

const trials: Trial[] = []
for (let index = first; index < first + books; index++) {
  const book = await sweptCalendarBook('book sweep', index)
  const maxSeconds = book.subject === 'losses' ? FOR_LOSSES : SECONDS
  const effort = { paths, maxSeconds, seed: `book sweep ${index}` }
  const own = await trialsOf(book, effort).catch((error: unknown) => {
    console.error(index, book.subject, String(error))
    return []
  })
  trials.push(...own)
  for (const { figure, detail, found, truth, miss } of own.filter(isMiss))
    console.error(index, figure, detail, `${found.value} ± ${found.standardError}`, truth.interval, miss)
}

const print = (...cells: readonly (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`)
const header = ['Figure', 'Compared', 'Misses', 'Unfinished', 'Root mean square of z']
print(...header)
print(...header.map(() => '---'))
for (const name of [...new Set(trials.map(({ figure }) => figure))].sort()) {
  const all = trials.filter(({ figure }) => figure === name)
  const held = all.filter((one) => one.isFinished && !isMiss(one))
  print(
    name,
    all.length,
    all.filter(isMiss).length,
    `${((100 * all.filter(({ isFinished }) => !isFinished).length) / all.length).toFixed(1)} %`,
    Math.sqrt(held.reduce((sum, { miss }) => sum + miss ** 2, 0) / held.length).toFixed(2),
  )
}
