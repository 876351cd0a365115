/** A slice of `npm run bench:book-sweep`, with no time limit. */
import { expect, test } from 'vitest'
import { sweptCalendarBook, trialsOf } from '../../bench/book-sweep-trials.js'
import { STANDARD_ERRORS } from '../support/statistics.js'

const EFFORT = { paths: 2000, maxSeconds: Infinity, seed: 'slice' }
/** Between them they have each subject, the transform is quick on all, and ψ is well above the 4/n that is added to its error. */
const BOOKS = [2, 4, 5, 7, 13, 14, 17, 19]

test.each(BOOKS)('book %d', async (index) => {
  const trials = await trialsOf(await sweptCalendarBook('book sweep', index), EFFORT)
  expect(trials.length).toBeGreaterThan(0)
  for (const { figure, detail, miss } of trials)
    expect(Math.abs(miss), `${figure} ${detail}`).toBeLessThan(STANDARD_ERRORS)
  const [{ found, truth }] = trials
  expect(found.standardError).toBeLessThan(0.15 * Math.abs(truth.value))
})
