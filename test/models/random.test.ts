import { describe, expect, test } from 'vitest'
import { normalTail } from '../../models/numerics/special.js'
import { Alias } from '../../models/random/alias.js'
import { stream } from '../../models/random/stream.js'
import { exponential, normal } from '../../models/random/ziggurat.js'
import { expectNear } from '../support/statistics.js'

const share = (count, trials, truth) => ({
  value: count / trials,
  standardError: Math.sqrt((truth * (1 - truth)) / trials),
})

describe('streams', () => {
  test('a seed and an index fix the numbers', () => {
    const first = (seed, index) => stream(seed, index).uniform()
    expect(first('a', 1)).toBe(first('a', 1))
    const others = [
      first('a', 1),
      first('a', 2),
      first('a', 11),
      first('1a', 1),
      first('aa', 1),
      first('', 1),
    ]
    expect(new Set(others).size).toBe(others.length)
  })

  test('neighbouring chunks and forks are uncorrelated', () => {
    const trials = 5000
    let [neighbours, forks] = [0, 0]
    for (let i = 0; i < trials; i++) {
      const [a, b] = [stream('seed', i), stream('seed', i + 1)]
      neighbours += (a.uniform() - 0.5) * (b.uniform() - 0.5)
      forks += (a.fork().uniform() - 0.5) * (a.uniform() - 0.5)
    }
    for (const sum of [neighbours, forks])
      expectNear({ value: sum / trials, standardError: 1 / 12 / Math.sqrt(trials) }, 0, {
        absolute: 0.07 / 12,
      })
  })
})

test.each([
  ['exponential', exponential, (x) => Math.exp(-x), [0.01, 0.5, 1, 3, 7, 8, 9]],
  ['normal', normal, normalTail, [-3.9, -2, -0.1, 0, 1, 3, 3.7, 4]],
])('the %s ziggurat has the right tail, past its base layer too', (name, draw, tail, levels) => {
  const [random, trials, counts] = [stream(name), 1.2e7, levels.map(() => 0)]
  for (let i = 0; i < trials; i++) {
    const x = draw(random)
    for (let k = 0; k < levels.length; k++) if (x > levels[k]) counts[k]++
  }
  levels.forEach((level, k) => expectNear(share(counts[k], trials, tail(level)), tail(level), 0.24))
})

test('an alias table draws by weight, and never an index of weight 0', () => {
  const weights = [5, 0, 1, 0.01, 3.99, 0]
  const [alias, random, trials, counts] = [new Alias(weights), stream('alias'), 3e6, weights.map(() => 0)]
  for (let i = 0; i < trials; i++) counts[alias.draw(random)]++
  weights.forEach((weight, k) => expectNear(share(counts[k], trials, weight / 10), weight / 10, 0.12))
})
