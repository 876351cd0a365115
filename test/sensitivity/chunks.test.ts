import { expect, test } from 'vitest'
import { runChunk } from '../../sensitivity/core/chunks.js'
import { combine } from '../../sensitivity/core/combinators.js'
import { fromPath } from '../../sensitivity/core/estimator.js'

test('no two chunks, seeds or combined estimators share a random number', () => {
  const drawn = []
  const recording = fromPath(1, (random) => [drawn.push(random.uniform())])
  for (const seed of ['1', '2', '12'])
    for (let index = 0; index < 4; index++) runChunk(combine(recording, recording), seed, index, Infinity)
  expect(drawn.length).toBeGreaterThan(1e4)
  expect(new Set(drawn).size).toBe(drawn.length)
})
