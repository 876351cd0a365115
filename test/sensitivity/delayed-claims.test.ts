/** ψ with delayed claims under the tilt. Where the delay is nil a formula gives the truth, and elsewhere plain tilted paths do. */
import { describe, expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { ruinMeasure } from '../../models/process/measure.js'
import { emptyPayout } from '../../models/process/payout.js'
import { stream } from '../../models/random/stream.js'
import { branching } from '../../sensitivity/sampling/tilt/branching.js'
import { ERLANG } from '../support/dynamics.js'
import { model } from '../support/models.js'
import { answers, expectCovers, expectNear } from '../support/statistics.js'

const BASE = { claimRate: 1, claims: ERLANG, premium: 1.3, capital: 8 }
const SETTLEMENTS = [
  { pattern: 'exponential', mean: 2 },
  { pattern: 'linear', duration: 3 },
  { pattern: 'schedule', times: [0, 1, 3], paid: [0.3, 0.6, 1] },
]
const estimatorOf = (spec) => branching(model(spec), orThrow(ruinMeasure(model(spec), spec.premium)), 1)

describe.each(SETTLEMENTS)('a $pattern settlement', (settlement) => {
  test.each([0, 8])('agrees with plain tilted paths at a capital of %d', (capital) => {
    const delayed = model({ ...BASE, settlement, capital })
    const [plain] = answers('tilt', delayed, { wrt: ['claimRate'], paths: 10_000 })
    expectNear(answers('tilt', delayed, { paths: capital > 0 ? 2000 : 10_000 })[0], plain, 0.03)
  })

  test('has a martingale of mean 0 that holds most of the variance', () => {
    const paths = 2000
    const [values, martingales] = estimatorOf({ ...BASE, settlement }).sample(stream('martingale'), paths)
    const mean = (xs) => xs.reduce((sum, x) => sum + x) / paths
    const covariance = (xs, ys) => mean(xs.map((x, i) => x * ys[i])) - mean(xs) * mean(ys)
    const variance = covariance(martingales, martingales)
    expectCovers({ value: mean(martingales), standardError: Math.sqrt(variance / paths) }, 0)
    expect(covariance(values, martingales) ** 2 / variance / covariance(values, values)).toBeGreaterThan(0.8)
  })

  test('gives the same bits however often its estimator is built or used', () => {
    const [used, fresh] = [0, 1].map(() => estimatorOf({ ...BASE, settlement }))
    used.sample(stream('earlier'), 5)
    expect(used.sample(stream('same'), 20)).toEqual(fresh.sample(stream('same'), 20))
  })

  test('makes ruin certain with a claim just above its headroom, and not with one below', () => {
    const [reserve, premium] = [2, 1.3]
    const open = emptyPayout(settlement)
    open.add(1.5)
    open.pass(0.5)
    const exhausts = (share) => {
      const payout = open.copy()
      const left = reserve - payout.add(share * open.headroom(reserve, premium))
      return left < 0 || payout.exhausts(left, premium)
    }
    expect([exhausts(0.999), exhausts(1.01)]).toEqual([false, true])
  })
})

test('a schedule that pays all at once gives the classical ψ', () => {
  const spec = { ...BASE, capital: 20 }
  const atOnce = model({ ...spec, settlement: { pattern: 'schedule', times: [0], paid: [1] } })
  expectNear(answers('tilt', atOnce, { paths: 5000 })[0], answers('exact', model(spec))[0].value, 0.005)
})
