/** The conformance suite. A new law needs only a line in LAWS. */
import { describe, expect, test } from 'vitest'
import { conditioned } from '../../models/laws/above.js'
import { isHeavy, mgf, tail } from '../../models/laws/law.js'
import { claimAbove, heightAbove, tailQuantile } from '../../models/laws/quantiles.js'
import { integrate } from '../../models/numerics/quadrature.js'
import { stream } from '../../models/random/stream.js'
import { keptUnder } from '../../models/treaty.js'
import { law } from '../support/models.js'
import { expectCovers, expectNear, expectRelative } from '../support/statistics.js'

const PHASES = {
  law: 'phaseType',
  prob: [0.6, 0.4, 0],
  rates: [
    [-3, 2, 0],
    [0.5, -1, 0],
    [0, 0, -0.01],
  ],
}
const SAMPLE = { law: 'empirical', values: [0, 1, 1, 2, 5, 5, 0.3] }
const PARETO = { law: 'pareto', shape: 2.5, scale: 3 }

const LAWS = [
  { law: 'exponential', mean: 2 },
  { law: 'gamma', shape: 2, rate: 3 },
  { law: 'gamma', shape: 2.5, scale: 2 },
  { law: 'gamma', shape: 0.4, rate: 1 },
  { law: 'gamma', shape: 900, rate: 300 },
  { law: 'weibull', shape: 1.5, scale: 2 },
  { law: 'weibull', shape: 30, scale: 2 },
  { law: 'uniform', min: 0, max: 3 },
  { law: 'uniform', min: 2, max: 3 },
  { law: 'constant', value: 2 },
  { law: 'inverseGaussian', mean: 2, shape: 3 },
  PHASES,
  SAMPLE,
  {
    law: 'mixture',
    weights: [0.3, 0.5, 0.2],
    components: [PHASES, SAMPLE, { law: 'uniform', min: 1, max: 4 }],
  },
  { law: 'gamma', shape: 3, rate: 1, above: 1 },
  { law: 'exponential', rate: 1, above: 30 },
  { ...SAMPLE, above: 1 },
  PARETO,
  { ...PARETO, above: 10 },
  { law: 'lognormal', meanlog: 0.5, sdlog: 1.2 },
  { law: 'weibull', shape: 0.5, scale: 2 },
  { law: 'burr', shape1: 2, shape2: 1.5, scale: 2 },
  { law: 'burr', shape1: 4, shape2: 0.7, rate: 2 },
  { law: 'gpd', shape: 0.3, scale: 2, location: 1 },
  { law: 'gpd', shape: 0, scale: 2, location: 0.5 },
  { law: 'gpd', shape: -0.2, scale: 2 },
  { law: 'gpd', shape: -0.5, scale: 2, location: 1 },
  { law: 'mixture', weights: [0.2, 0.8], components: [PARETO, SAMPLE], above: 0.5 },
]

const DRAWS = 200_000

const TREATIES = [
  [PARETO, { retention: 4 }],
  [PARETO, { retention: 2, limit: 5, retainedShare: 0.7 }],
  [{ law: 'weibull', shape: 0.5, scale: 2 }, { retention: 9 }],
  [
    { law: 'gamma', shape: 2, rate: 1 },
    { retention: 1.5, limit: 1 },
  ],
  [
    { law: 'mixture', weights: [0.5, 0.5], components: [PHASES, SAMPLE] },
    { retainedShare: 0.3, retention: 0.7 },
  ],
]

describe.each([
  ...LAWS.map((spec) => [JSON.stringify(spec), law(spec)]),
  ...TREATIES.map(([spec, terms]) => [
    JSON.stringify([spec, terms]),
    keptUnder(terms.retainedShare ?? 1, terms.retention ? [{ limit: Infinity, ...terms }] : []).law(
      law(spec),
    ),
  ]),
])('%s', (name, Z) => {
  const theta = isHeavy(Z) ? 0 : Math.min(0.4 * Z.tiltLimit, 1 / Z.mean)
  const end = Math.min(Z.max, 1e12 * Z.mean)
  const knotsFrom = (x) =>
    [...new Set([x, end, ...Z.breaks, ...Array.from({ length: 400 }, (_, k) => Z.mean * 1.25 ** (k - 250))])]
      .filter((knot) => knot >= x && knot <= end)
      .sort((a, b) => a - b)
  const tailIntegral = (x, tilt) => integrate((y) => Math.exp(tilt * y + Z.logTail(y)), knotsFrom(x))
  const atoms = [...new Set(Z.breaks)].filter((x) => Z.mass(x) > 0)
  const massAbove = (x, tilt) =>
    integrate((y) => Math.exp(tilt * y + Z.logDensity(y)), knotsFrom(x)) +
    atoms.reduce((sum, at) => sum + (at > x ? Z.mass(at) * Math.exp(tilt * at) : 0), 0)
  const levels = [0.98, 0.7, 0.4, 0.1, 0.01, 3e-4]
    .map((p) => 0.999 * tailQuantile(Z, Math.log(p)))
    .filter((x) => x > 0)

  /** Compares the tail at the draws' own quantiles, and bounds the few draws beyond the law's furthest level. */
  const expectTail = (draws, truth) => {
    const shareAbove = (x) => {
      const p = Math.min(1, truth(x))
      const value = draws.reduce((count, draw) => count + (draw > x), 0) / draws.length
      return [{ value, standardError: Math.sqrt((p * (1 - p)) / draws.length) }, p]
    }
    const pilot = draws.slice(0, 2000).sort()
    for (const x of new Set([0.02, 0.3, 0.6, 0.9, 0.97].map((p) => 0.999 * pilot[2000 * p])))
      expectNear(...shareAbove(x), draws.length < DRAWS ? 0.24 : 0.08, 0.24, `P(> ${x})`)
    expectCovers(...shareAbove(levels.at(-1)), 'far out')
  }
  const drawsFrom = (sampler, draws = DRAWS) => {
    const out = new Float64Array(draws)
    sampler(stream(name), out)
    return out
  }

  test('the density and the atoms add up to the tail, and the tail to the stop-loss', () => {
    expectRelative(Z.stopLoss(0), Z.mean, 1e-12)
    for (const x of levels) {
      expectRelative(massAbove(x, 0), tail(Z, x), 1e-8)
      expectRelative(tailIntegral(x, 0), Z.stopLoss(x), 1e-8)
    }
  })

  test('far out, the slope of the stop-loss is still the tail', () => {
    const x = Z.max < Infinity ? 0.99 * Z.max : tailQuantile(Z, Math.log(1e-100))
    const step = (1e-4 * Z.stopLoss(x)) / tail(Z, x)
    expectRelative((Z.stopLoss(x - step) - Z.stopLoss(x + step)) / (2 * step), tail(Z, x), 1e-5)
    if (Z.max === Infinity) expectRelative(tail(Z, x), 1e-100, 1e-8)
  })

  test('the transforms agree with quadrature', () => {
    expectRelative(Z.tailTransform(theta), tailIntegral(0, theta), 1e-9)
    if (isHeavy(Z)) return expect(Z.tailTransform(1e-9)).toBe(Infinity)
    const step = 1e-5 * theta
    expectRelative(Z.mgfSlope(theta), (mgf(Z, theta + step) - mgf(Z, theta - step)) / (2 * step), 1e-7)
    expectRelative(Z.tailTransform(1e-12 * theta), Z.mean, 1e-10)
  })

  test.each([...new Set([0, theta, -1 / Z.mean])])('draws follow the law tilted by %f', (tilt) => {
    expectTail(drawsFrom(Z.sampler(tilt)), (x) => massAbove(x, tilt) / mgf(Z, tilt))
  })

  test.each([...new Set([0, theta])])('ladder heights follow the tail tilted by %f', (tilt) => {
    expectTail(drawsFrom(Z.ladderSampler(tilt)), (x) => tailIntegral(x, tilt) / Z.tailTransform(tilt))
  })

  test('given that it exceeds a size, it keeps its atoms and the shape of its tail', () => {
    for (const from of levels.filter((_, i) => i % 2 === 1)) {
      const above = conditioned(Z, from)
      for (const at of atoms.filter((x) => x > from))
        expectRelative(above.mass(at) * tail(Z, from), Z.mass(at), 1e-9)
      expectTail(drawsFrom(above.sampler(0), DRAWS / 10), (x) => tail(Z, x) / tail(Z, from))
    }
  })

  test('the conditional samplers invert the tail and the stop-loss', () => {
    const x = levels[1] ?? levels[0]
    expectRelative(Z.stopLoss(heightAbove(Z, x, 0.3)), 0.3 * Z.stopLoss(x), 1e-9)
    const claim = claimAbove(Z, x, 0.3)
    expect(tail(Z, claim * (1 + 1e-9))).toBeLessThanOrEqual(0.3 * tail(Z, x))
    expect(tail(Z, claim * (1 - 1e-9))).toBeGreaterThan(0.3 * tail(Z, x))
  })
})

test('a phase that is never visited does not limit the tilt', () => {
  expectRelative(law(PHASES).tiltLimit, 2 - Math.SQRT2, 1e-12)
})

test('a tail too heavy for a mean has an infinite one, and can still be drawn', () => {
  for (const spec of [
    { law: 'pareto', shape: 0.9, scale: 1 },
    { law: 'burr', shape1: 0.5, shape2: 2, scale: 1 },
  ]) {
    const out = new Float64Array(DRAWS)
    law(spec).sampler(0)(stream('infinite'), out)
    expect(law(spec).mean).toBe(Infinity)
    for (const x of [1, 30, 400]) {
      const p = tail(law(spec), x)
      expectNear(
        { value: out.filter((z) => z > x).length / DRAWS, standardError: Math.sqrt((p * (1 - p)) / DRAWS) },
        p,
        0.24,
      )
    }
  }
})
