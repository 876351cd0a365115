/** A stopping set that grows when a point is added and shrinks when one is removed. */
import { test } from 'vitest'
import { custom, spatialAnswers } from '../support/geometry.js'
import { expectNear } from '../support/statistics.js'

test.each(['virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])(
  'a chain of gaps below 1 reaches (e^λ − 1 − λ)/λ to order 2 by %s',
  (method) => {
    const evaluate = (points) => {
      for (let value = 0; ;) {
        const next = points.within({ low: [value], high: [value + 1] }).at(-1)?.distance ?? value
        if (next === value) return { value, stoppingSet: [{ low: [0], high: [value + 1] }] }
        value = next
      }
    }
    const paths = method === 'virtual-rpa' ? 60_000 : 480_000
    spatialAnswers(method, custom({ dimension: 1, evaluate }, 1), [1, 2], paths).forEach((estimate, n) =>
      expectNear(estimate, [Math.E - 2, 1, Math.E - 2][n], n < 2 ? 0.05 : 0.24, `order ${n}`),
    )
  },
)
