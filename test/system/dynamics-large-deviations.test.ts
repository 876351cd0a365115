import { describe, expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { choose } from '../../sensitivity/methods.js'
import { stream } from '../../models/random/stream.js'
import { largeDeviations, pathRate, withEpsilon } from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { expectRelative, questionOf } from '../support/statistics.js'
import { PARTS } from '../support/dynamics.js'

describe('many small claims', () => {
  const rising = model(PARTS.delay({ ...EXPONENTIAL, premium: { rate: 1.5, interest: 0.2 }, capital: 5 }))
  // γ(c) = 1 − 1/c.
  const rate = 5 - 5 * Math.log(2.5 / 1.5)

  test('the most likely path costs the decay rate, and a straight one more', () => {
    const { decayRate, bound, mostLikelyPath } = orThrow(largeDeviations(rising))
    expectRelative(decayRate, rate, 1e-8)
    expectRelative(bound, Math.exp(-rate), 1e-8)
    expectRelative(mostLikelyPath[0].adjustmentCoefficient, 0.6, 1e-8)
    expectRelative(orThrow(pathRate(mostLikelyPath)(rising)), rate, 1e-4)
    expect(orThrow(pathRate([mostLikelyPath[0], mostLikelyPath.at(-1)])(rising))).toBeGreaterThan(1.01 * rate)
  })

  test('ε log ψ approaches minus that rate, and the second moment twice it', () => {
    const misses = [0.3, 0.1, 0.02].map((epsilon) => {
      const scaled = orThrow(withEpsilon(epsilon)(rising))
      const [values] = orThrow(choose('tilt', scaled, questionOf(scaled))).plan.estimator.sample(
        stream('epsilon'),
        1500,
      )
      return [1, 2].map((power) =>
        Math.abs(
          (epsilon * Math.log(values.reduce((sum, x) => sum + x ** power, 0) / 1500)) / (power * rate) + 1,
        ),
      )
    })
    for (const k of [0, 1])
      expect(misses[0][k] > misses[1][k] && misses[1][k] > misses[2][k] && misses[2][k] < 0.03).toBe(true)
  })
})
