/** Equal weight on each of some values: the empirical law, and the constant one. */
import { checked, listOf, nonNegative, positive } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { MONEY } from '../units.js'
import { prefixLength } from '../numerics/roots.js'
import { Alias } from '../random/alias.js'
import type { Sampler } from '../random/sampler.js'
import { tabulated } from '../random/tabulated.js'
import { family, LAW_LIMITS, lawOf } from './family.js'
import type { Law } from './law.js'

function tiltedValues(values: Float64Array, weights: Float64Array): Sampler {
  const alias = new Alias(weights)
  return (random, out) => {
    for (let i = 0; i < out.length; i++) out[i] = values[alias.draw(random)]
  }
}

export function discrete(sample: ArrayLike<number>): Law {
  const sorted = Float64Array.from(sample).sort()
  const values = sorted.filter((z, i) => i === 0 || z > sorted[i - 1])
  const size = values.length
  const shares = new Float64Array(size)
  for (let i = 0, k = 0; i < sorted.length; i++) shares[sorted[i] > values[k] ? ++k : k]++
  // atLeast[i] = P(Z ≥ values[i]), and excess[i] is the stop-loss there.
  const atLeast = new Float64Array(size + 1)
  const excess = new Float64Array(size)
  for (let i = size - 1, count = 0; i >= 0; i--) {
    atLeast[i] = (count += shares[i]) / sorted.length
    shares[i] /= sorted.length
    if (i < size - 1) excess[i] = excess[i + 1] + atLeast[i + 1] * (values[i + 1] - values[i])
  }
  const firstAbove = (x: number): number => prefixLength(size, (i) => values[i] <= x)
  const logTail = (x: number): number => Math.log(atLeast[firstAbove(x)])
  const expectation = (f: (z: number) => number): number =>
    values.reduce((sum, z, i) => sum + shares[i] * f(z), 0)
  const mean = excess[0] + values[0]
  const max = values[size - 1]

  return {
    mean,
    min: values[0],
    max,
    // Values that a treaty merges stay apart here, so that each can be followed as the treaty's terms change.
    breaks: Array.from(sorted),
    sample: sorted,
    logTail,
    tailInverse: (logP) => values[prefixLength(size - 1, (i) => Math.log(atLeast[i + 1]) > logP)],
    stopLoss: (x) => {
      const next = firstAbove(x)
      return next === size ? 0 : excess[next] + atLeast[next] * (values[next] - x)
    },
    logDensity: () => -Infinity,
    mass: (x) => {
      const last = firstAbove(x) - 1
      return last >= 0 && values[last] === x ? shares[last] : 0
    },
    given: (x) => discrete(sorted.filter((z) => z > x)),
    mapped: (_, f) => discrete(sorted.map(f)),
    tiltLimit: Infinity,
    tailTransform: (theta) => (theta === 0 ? mean : expectation((z) => Math.expm1(theta * z)) / theta),
    mgfSlope: (theta) => expectation((z) => z * Math.exp(theta * z)),
    sampler: (theta) =>
      tiltedValues(
        values,
        shares.map((share, i) => share * Math.exp(theta * (values[i] - (theta > 0 ? max : values[0])))),
      ),
    ladderSampler: (theta) => tabulated({ logG: logTail, knots: [0, max], theta }),
  }
}

export const constantFamily = family({
  hasAtoms: true,
  codec: lawOf('constant', { value: positive }, {}),
  build: ({ value }) => discrete([value]),
  entries: ({ value }) => [parameter('value', value, MONEY, { kinks: 'atoms' })],
})

export const empiricalFamily = family({
  hasAtoms: true,
  codec: checked(lawOf('empirical', { values: listOf(nonNegative, LAW_LIMITS.values) }, {}), ({ values }) =>
    values.some((value) => value > 0) ? undefined : ['values', 'at least one claim must be above 0'],
  ),
  build: ({ values }) => discrete(values),
  entries: () => [{ path: 'values', dimension: MONEY }],
})
