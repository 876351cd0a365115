/** A slice of `npm run bench:sweep`, with a fixed number of paths. */
import { expect, test } from 'vitest'
import { runOn, simulatorsFor, sweptBook } from '../../bench/sweep-trials.js'
import { STANDARD_ERRORS } from '../support/statistics.js'

const PATHS = 1500

test.each(Array.from({ length: 18 }, (_, index) => index))('book %d', async (index) => {
  const book = sweptBook('slice', index)
  const methods = simulatorsFor(book, ['algorithm-a', 'asmussen-kroese'], 0.02)
  const [chosen] = methods
  expect(chosen).toBeDefined()
  for (const method of methods) {
    const { miss, relativeVariance } = await runOn(book, { method, paths: PATHS, seed: 'slice' })
    expect(Math.abs(miss), method).toBeLessThan(STANDARD_ERRORS)
    if (method === chosen)
      expect(STANDARD_ERRORS * Math.sqrt(relativeVariance / PATHS), method).toBeLessThan(0.25)
  }
})
