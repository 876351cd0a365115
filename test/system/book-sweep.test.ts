/** A slice of `npm run bench:book-sweep`, with no time limit. */
import { expect, test } from 'vitest'
import { sweptCalendarBook, trialsOf } from '../../bench/book-sweep-trials.js'
import { STANDARD_ERRORS } from '../support/statistics.js'

/** The error of a probability is at least 4 over the paths, so ψ takes more of them. */
const [PATHS, FOR_RUIN] = [2000, 60_000]
/** Between them they have each subject, and the transform is quick on all. */
const BOOKS = [2, 3, 4, 5, 7, 14, 17, 19]

test.each(BOOKS)('book %d', async (index) => {
  const book = await sweptCalendarBook('book sweep', index)
  const paths = book.subject === 'ruin' ? FOR_RUIN : PATHS
  const trials = await trialsOf(book, { paths, maxSeconds: Infinity, seed: 'slice' })
  expect(trials.length).toBeGreaterThan(0)
  for (const { figure, detail, miss } of trials)
    expect(Math.abs(miss), `${figure} ${detail}`).toBeLessThan(STANDARD_ERRORS)
  const [{ found, truth }] = trials
  expect(found.standardError).toBeLessThan(0.15 * Math.abs(truth.value))
})
