import { expect, test } from 'vitest'
import { samplingRate } from '../../sensitivity/sampling/functional.js'
import { changed, functional, kappa, ours, PATHS, printed, SECOND } from '../support/printed.js'
import { distance, expectNear, STANDARD_ERRORS } from '../support/statistics.js'

test('a second phantom may lie beyond the time of ruin', () => {
  const rate = samplingRate(functional)
  // All cross terms, but both phantoms from [0, T].
  const wrong = printed(({ path, outcome: { until, value, count }, random }) => {
    const [i, j] = [0, 1].map(() => Math.floor(random.uniform() * count))
    const without = (...removed) =>
      changed(
        path,
        [],
        removed.toSorted((a, b) => a - b),
      )
    const cross = (count / rate) * (until * value - without(i).until * without(i).value)
    const second =
      i === j ? 0 : (count / rate) ** 2 * (value - without(i).value - without(j).value + without(i, j).value)
    return (kappa - 1) ** 2 * until ** 2 * value + 2 * kappa * (kappa - 1) * cross + kappa ** 2 * second
  }, 4 * PATHS)
  expect(distance(wrong, SECOND)).toBeGreaterThan(STANDARD_ERRORS)
  for (const method of ['phantom-rpa', 'phantom-rpa-distinct'])
    expectNear(ours(method, 2, 1.8 * PATHS), SECOND, 0.24)
})
