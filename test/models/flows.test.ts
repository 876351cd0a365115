import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decayed } from '../../models/numerics/decay.js'
import { flowOf, ruleOf } from '../../models/process/dynamics.js'
import { between, EXPONENTIAL, model } from '../support/models.js'
import { expectRelative } from '../support/statistics.js'

const rate = between(0.3, 3)
const premiums = fc.oneof(
  rate,
  fc.record({ rate, interest: between(0, 0.5) }),
  fc.tuple(rate, rate, rate).map((rates) => ({ bands: rates.map((rate, i) => ({ from: 1.1 * i, rate })) })),
  fc
    .tuple(rate, rate, rate)
    .map((rates) => ({ curve: rates.map((rate, i) => ({ reserve: 0.5 + i, rate })) })),
)

/** Each pattern with its own H(t, z). */
const settlements = fc.tuple(fc.integer({ min: 0, max: 2 }), between(0.3, 2)).map(
  ([kind, d]) =>
    [
      [{ pattern: 'exponential', mean: d }, (t, z) => -z * Math.expm1(-t / d)],
      [{ pattern: 'linear', duration: d }, (t, z) => z * Math.min(1, t / d)],
      [
        { pattern: 'schedule', times: [0, d, 3 * d], paid: [0.1, 0.7, 1] },
        (t, z) => z * Math.min(0.1 + (0.6 * t) / d, 0.55 + (0.15 * t) / d, 1),
      ],
    ][kind],
)

const claims = fc.array(fc.tuple(between(0.05, 1.5), between(0.1, 4)), { minLength: 1, maxLength: 6 })

/** The time of ruin, or else minus the final reserve. */
function ending(spec, path) {
  const flow = flowOf(model(spec))()
  let time = 0
  for (const [gap, size] of [...path, [2, 0]]) {
    const ruin = flow.advance(gap)
    if (ruin < Infinity) return time + ruin
    time += gap
    if ((flow.reserve -= flow.payout.add(size)) < 0) return time
  }
  return -flow.reserve
}

/** The same by Euler's method on a fine grid. */
function byGrid(spec, H, path) {
  const [{ at }, step] = [ruleOf(model(spec)), 2e-4]
  const arrivals = path.map(([, size], i) => [
    path.slice(0, i + 1).reduce((sum, [gap]) => sum + gap, 0),
    size,
  ])
  let [earned, reserve] = [0, spec.capital]
  for (let time = step; time <= arrivals.at(-1)[0] + 2; time += step) {
    earned += step * at(reserve)
    reserve = spec.capital + earned
    for (const [arrival, size] of arrivals) if (time >= arrival) reserve -= H(time - arrival, size)
    if (reserve < 0) return time
  }
  return -reserve
}

test('the closed forms, the stepped flow for functions, and a fine grid all agree', () => {
  let ruins = 0
  fc.assert(
    fc.property(premiums, settlements, claims, (premium, [settlement, H], path) => {
      const spec = { ...EXPONENTIAL, capital: 1.5, premium, settlement }
      const exact = ending(spec, path)
      ruins += exact > 0
      expect(Math.abs(byGrid(spec, H, path) - exact)).toBeLessThan(0.01 * (1 + Math.abs(exact)))
      expect(
        Math.abs(ending({ ...spec, premium: ruleOf(model(spec)).at, settlement: H }, path) - exact),
      ).toBeLessThan(2e-3 * (1 + Math.abs(exact)))
    }),
    { seed: 1, numRuns: 120 },
  )
  expect(ruins).toBeGreaterThan(20)
})

test('a dip below zero between two arrivals is ruin, however brief', () => {
  // A claim of 4 at mean delay 1 against premium 1 takes the reserve down by 3 − ln 4, at time ln 4.
  const spec = (capital) => ({
    ...EXPONENTIAL,
    premium: 1,
    capital,
    settlement: { pattern: 'exponential', mean: 1 },
  })
  const dip = 3 - Math.log(4)
  expect(ending(spec(dip + 1e-9), [[0, 4]])).toBeLessThan(0)
  expect(ending(spec(dip - 1e-9), [[0, 4]])).toBeCloseTo(Math.log(4), 3)
})

test('open claims are said to exhaust a reserve only if they do, and always if they are paid exponentially', () => {
  let found = 0
  fc.assert(
    fc.property(rate, settlements, claims, between(0, 3), (premium, [settlement], path, reserve) => {
      const flow = flowOf(model({ ...EXPONENTIAL, capital: 1e3, premium, settlement }))()
      for (const [gap, size] of path) {
        flow.advance(gap / 4)
        flow.payout.add(size)
      }
      flow.reserve = reserve
      const isForeseen = flow.payout.exhausts(reserve, premium)
      const isRuined = flow.advance(1e3) < Infinity
      found += isForeseen && settlement.pattern !== 'exponential'
      if (isForeseen || settlement.pattern === 'exponential') expect(isForeseen).toBe(isRuined)
    }),
    { seed: 1, numRuns: 1000 },
  )
  expect(found).toBeGreaterThan(200)
})

test('the quick exponential is good to a few units in the last place', () => {
  for (let x = 0; x < 20; x += 0.00731) expectRelative(decayed(x), Math.exp(-x), 2e-15)
})
