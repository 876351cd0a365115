import fc from 'fast-check'
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { parameters, withParameter } from '../../models/parameters.js'
import { withEntry } from '../../src/report/study.js'
import {
  anyHeavy,
  anyLight,
  between,
  EXPONENTIAL,
  forEach,
  GAMMA,
  model,
  PARETO,
  specOf,
} from '../support/models.js'
import { answers, expectNear, expectRelative, trueDerivative, trueRuin } from '../support/statistics.js'

const under = (reinsurance, spec = EXPONENTIAL) => model({ ...spec, reinsurance })

test('a treaty costs (1 + loading) × the expected ceded claims, and the share comes before the layer', () => {
  expectRelative(under({ retention: 2, loading: 0.5 }).premium, 1.5 - 1.5 * Math.exp(-2), 1e-14)
  expectRelative(
    under({ retention: 2, limit: 1, loading: 0 }).claims.mean,
    1 - Math.exp(-2) + Math.exp(-3),
    1e-14,
  )
  const both = under({ retainedShare: 0.5, retention: 1, loading: 0.2 })
  expectRelative(both.claims.mean, 0.5 * (1 - Math.exp(-2)), 1e-14)
  expectRelative(both.premium, 1.5 - 1.2 * (1 - both.claims.mean), 1e-14)
  // The insurer's own loading is on its claims before reinsurance.
  expectRelative(
    under({ retainedShare: 0.5, loading: 0.2 }, { ...EXPONENTIAL, premium: { loading: 0.3 } }).premium,
    0.7,
    1e-14,
  )
})

test('a quota share is a change in the unit of money', () => {
  const truth = trueRuin(model({ ...GAMMA, premium: (7.5 - 1.3 * 2.4) / 0.6, capital: 20 / 0.6 }))
  expectRelative(trueRuin(under({ retainedShare: 0.6, loading: 0.3 }, GAMMA)), truth, 1e-9)
})

test("only the treaty's own terms reprice it", () => {
  const base = under({ retention: 2, loading: 0.5 })
  for (const [path, value] of [
    ['claimRate', 1.2],
    ['claims.rate', 0.8],
    ['capital', 1],
  ]) {
    expectRelative(orThrow(withParameter(path, value)(base)).premium, base.premium, 1e-14)
  }
  expectRelative(orThrow(withParameter('reinsurance.retention', 1)(base)).premium, 1.5 - 1.5 / Math.E, 1e-14)
  expectRelative(withEntry(base, 'claims', GAMMA.claims).treaty.cost, base.treaty.cost, 1e-14)
  expectRelative(orThrow(withParameter('premium', 2)(base)).premium, base.premium + 0.5, 1e-14)
})

const treaties = fc.oneof(
  fc.record({ retention: between(0.8, 2) }),
  fc.record({ retainedShare: between(0.5, 0.9) }),
  fc.record({ retainedShare: between(0.7, 0.9), retention: between(0.8, 2), limit: between(0.5, 3) }),
)

const reinsured = (claims) =>
  fc.tuple(specOf(claims), treaties).map(([spec, { retention, limit, ...terms }]) => {
    const { mean } = model(spec).claims
    return {
      ...spec,
      reinsurance: {
        ...terms,
        retention: retention && retention * mean * 1.003,
        limit: limit && limit * mean,
        loading: 0.35,
      },
    }
  })

const termsOf = (m) =>
  parameters(m)
    .map(({ path }) => path)
    .filter((path) => path.startsWith('reinsurance'))

test("derivatives by the treaty's terms match differences of the recursion", () =>
  forEach([reinsured(anyLight), reinsured(anyHeavy)], 5, (spec) => {
    const m = model(spec)
    const wrt = [...termsOf(m), 'claimRate']
    const [psi, ...slopes] = answers('auto', m, { wrt, paths: 8000 })
    const slack = { standardError: 2e-5 * psi.value }
    expectNear(psi, { value: trueRuin(m), ...slack }, 0.03)
    wrt.forEach((path, i) => {
      const truth = trueDerivative(m, path)
      // A limit that no claim reaches has no effect.
      const tolerated = truth.value === 0 ? { absolute: 1e-3 * psi.value } : 0.24
      expectNear(
        slopes[i],
        { ...truth, standardError: truth.standardError + slack.standardError },
        tolerated,
        path,
      )
    })
  }))

test('on whole paths too, where the retention is an atom that moves', () => {
  const m = under(
    { retention: 2, retainedShare: 0.9, loading: 0.4 },
    { ...PARETO, claims: { ...PARETO.claims, shape: 2.5 }, capital: 3.1, premium: 0.5 },
  )
  const wrt = [...termsOf(m), 'claims.shape']
  const [, ...slopes] = answers('tilt', m, { wrt, paths: 12_000 })
  wrt.forEach((path, i) => expectNear(slopes[i], trueDerivative(m, path), 0.24, path))
})

test('a capped heavy tail is light, and its ties are shared', () => {
  const capped = { ...PARETO, capital: 9, premium: 1.5, reinsurance: { retention: 4, loading: 0.2 } }
  expect(model(capped).claims.tiltLimit).toBe(Infinity)
  const finite = model({ ...capped, capital: 4.5, horizon: 10 })
  const [tilted] = answers('tilt', finite)
  for (const method of ['algorithm-a', 'algorithm-b'])
    expectNear(answers(method, finite)[0], tilted, 0.09, method)
})

test('the treaty is paid for out of a premium rule too', () => {
  const reinsurance = { retainedShare: 0.5, loading: 0.2 }
  const net = {
    ...EXPONENTIAL,
    claims: { law: 'exponential', rate: 2 },
    premium: { rate: 0.9, interest: 0.1 },
    capital: 2,
  }
  expectNear(
    answers(
      'tilt',
      under(reinsurance, { ...net, ...EXPONENTIAL, premium: { rate: 1.5, interest: 0.1 }, capital: 2 }),
      { paths: 4000 },
    )[0],
    answers('tilt', model(net), { paths: 4000 })[0],
    0.09,
  )
})

test.each([
  [{ limit: 1, loading: 0 }, EXPONENTIAL, /^reinsurance\.limit: a limit needs a retention/],
  [{ retainedShare: 1.2, loading: 0 }, EXPONENTIAL, /^reinsurance\.retainedShare: /],
  [{ retention: 2 }, EXPONENTIAL, /^reinsurance\.loading: /],
  [
    { retention: 2, loading: 0 },
    { ...PARETO, claims: { ...PARETO.claims, shape: 0.9 } },
    /only a layer with a limit has a price/,
  ],
  [{ retention: 0.01, loading: 2 }, { ...EXPONENTIAL, horizon: 1 }, /leaves no premium/],
])('refuses %j', (reinsurance, spec, message) => expect(() => under(reinsurance, spec)).toThrow(message))
