/** Over absurd ranges of every parameter, a run gives a finite result that agrees with the bounds, or a refusal. */
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { expect, test } from 'vitest'
import { calibrate, estimate, parseModel, ruinEstimator, sensitivity } from '../../dist/lib/index.js'

const power = (low, high) =>
  fc.noBias(fc.integer({ min: 10 * low, max: 10 * high })).map((k) => 10 ** (k / 10))
const shape = fc.oneof(power(-0.5, 0.8), power(-0.5, 0.8), power(-3, 4))

/** A law as a function of its scale. */
const simpleLaw = fc.tuple(fc.noBias(fc.nat(12)), shape, shape).map(
  ([kind, a, b]) =>
    (scale) =>
      [
        { law: 'exponential', scale },
        { law: 'gamma', shape: a, scale },
        { law: 'weibull', shape: a, scale },
        { law: 'lognormal', meanlog: Math.log(scale), sdlog: a },
        { law: 'pareto', shape: 1 + a, scale },
        { law: 'pareto', shape: a, scale, above: b * scale },
        { law: 'burr', shape1: a, shape2: b, scale },
        { law: 'inverseGaussian', mean: scale, shape: a * scale },
        { law: 'uniform', min: (scale * a) / (1 + a), max: scale },
        { law: 'constant', value: scale },
        { law: 'empirical', values: [scale] },
        { law: 'empirical', values: [0, scale, scale * a] },
        {
          law: 'phaseType',
          prob: [0.5, 0.5],
          rates: [
            [-1 / scale, 0.5 / scale],
            [0, -a / scale],
          ],
        },
      ][kind],
)

const anyLaw = fc.oneof(
  { weight: 5, arbitrary: simpleLaw },
  {
    weight: 1,
    arbitrary: fc
      .tuple(simpleLaw, simpleLaw, power(-9, -0.3), power(-3, 3))
      .map(([a, b, p, ratio]) => (scale) => ({
        law: 'mixture',
        weights: [1 - p, p],
        components: [a(scale), b(ratio * scale)],
      })),
  },
)

const classical = fc
  .record({
    law: anyLaw,
    scale: power(-9, 12),
    claimRate: power(-9, 12),
    loading: fc.constantFrom(1e-6, 1e-3, 0.1, 0.5, 10, 1e6, 0, -0.2),
    capital: fc.constantFrom(0, 1e-9, 0.5, 3, 30, 1e3, 1e6, 1e12),
    claimsInHorizon: fc.constantFrom(undefined, undefined, undefined, 1e-9, 1, 30, 1e4, 1e9),
  })
  .map(({ law, scale, claimRate, loading, capital, claimsInHorizon }) => ({
    scale,
    spec: {
      claimRate,
      claims: law(scale),
      premium: { loading },
      capital: capital * scale,
      horizon: claimsInHorizon && claimsInHorizon / claimRate,
    },
  }))

const extended = fc
  .tuple(classical, fc.noBias(fc.nat(5)), power(-6, 4), simpleLaw)
  .map(([{ spec, scale }, kind, size, waits]) => ({
    ...spec,
    ...[
      { settlement: { pattern: 'exponential', mean: size / spec.claimRate } },
      { premium: { rate: spec.claimRate * scale, interest: spec.claimRate * size } },
      { volatility: scale * Math.sqrt(spec.claimRate) * size },
      { claimRate: undefined, arrivals: waits(1 / spec.claimRate) },
      { reinsurance: { retention: scale * size, loading: 0.3 } },
      { reinsurance: { retainedShare: size / (1 + size), loading: 0 } },
    ][kind],
  }))

const numbersIn = (value) =>
  typeof value === 'number'
    ? [value]
    : typeof value === 'object' && value
      ? Object.values(value).flatMap(numbersIn)
      : []

const LIMITS = { threads: 1, maxSeconds: 0.05 }

/** The result, if there is one. */
async function outcome(task, spec) {
  const parsed = parseModel(spec)
  const result = parsed._tag === 'Left' ? parsed : await task(parsed.right)()
  if (result._tag === 'Left') {
    expect(result.left.kind, result.left.message).not.toBe('internal')
    expect(result.left.message).not.toMatch(/NaN|undefined|not finite/)
    return undefined
  }
  expect(numbersIn(result.right).filter((x) => !Number.isFinite(x))).toEqual([])
  const { value, interval } = result.right.achieved ?? result.right.estimate ?? result.right
  expect(0 <= interval[0] && interval[0] <= value && value <= interval[1] && interval[1] <= 1).toBe(true)
  return result.right
}

const holds = (arbitrary, numRuns, property) =>
  fc.assert(fc.asyncProperty(arbitrary, property), { seed: 1, numRuns, endOnFailure: true })

test('an estimate lies within the bounds of the recursion', async () => {
  let compared = 0
  await holds(classical, 250, async ({ spec }) => {
    const work = E.flatMap(parseModel(spec), ruinEstimator()).right?.work ?? 1
    const paths = work < 1000 ? 1024 : 2
    const result = await outcome(estimate({ threads: 1, paths }), spec)
    if (!result || result.warnings.length > 0 || result.paths === 2) return
    const bounds = await outcome(estimate({ ...LIMITS, method: 'recursion', relError: 0.9 }), {
      ...spec,
      horizon: undefined,
    })
    if (!bounds) return
    const slack = 4.5 * result.standardError + 1e-7 * result.value + 1e-300
    expect(result.value).toBeLessThanOrEqual(bounds.interval[1] + slack)
    if (spec.horizon === undefined) expect(result.value).toBeGreaterThanOrEqual(bounds.interval[0] - slack)
    compared++
  })
  expect(compared).toBeGreaterThan(50)
})

test.each([
  ['sensitivity', sensitivity(LIMITS)],
  ['calibrate', calibrate({ ...LIMITS, maxSeconds: 0.2, for: 'capital', target: 0.005 })],
])('%s is finite, or refused', (_, task) =>
  holds(classical, 80, async ({ spec }) => void (await outcome(task, spec))),
)

test('so is an estimate beyond the classical model', () =>
  holds(extended, 150, async (spec) => void (await outcome(estimate(LIMITS), spec))))
