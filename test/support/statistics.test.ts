import { expect, test } from 'vitest'
import { expectNear } from './statistics.js'

test('expectNear refuses a miss, a wide bar, and a call with no tolerated error', () => {
  const estimate = { value: 1, standardError: 0.01 }
  expectNear(estimate, 1.02, 0.05)
  expect(() => expectNear(estimate, 1.05, 0.1)).toThrow(/less than 4.5/)
  expect(() => expectNear(estimate, 1, 0.04)).toThrow(/too noisy/)
  expect(() => expectNear(estimate, estimate, { absolute: 0.05 })).toThrow(/too noisy/)
  for (const missing of [undefined, 'a label'])
    expect(() => expectNear(estimate, 1, missing)).toThrow(TypeError)
})
