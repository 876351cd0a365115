/** A stencil is applied to a deterministic ψ, so that its bias shows with no noise. */
import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { findParameter, moved } from '../../models/parameters.js'
import { differenced } from '../../sensitivity/gradients/differences.js'
import { counted } from '../../sensitivity/sampling/choice.js'
import { stencilWithin, widestStep } from '../../sensitivity/gradients/stencil.js'
import { bounds } from '../../sensitivity/methods/recursion.js'
import { sensitivity, toPromise } from '../../src/index.js'
import { EXPONENTIAL, model } from '../support/models.js'
import { answers, expectCovers, expectNear, expectRelative } from '../support/statistics.js'

function stencilOf(centre, path, widest = Infinity) {
  const parameter = orThrow(findParameter(centre, path))
  return stencilWithin(centre, parameter, Math.min(widest, widestStep(centre, parameter)))
}

const slopeBy = ({ nodes }, psi) => nodes.reduce((sum, node) => sum + node.weight * psi(node.model), 0)

const few = (values, rest) => ({ claimRate: 1, claims: { law: 'empirical', values }, premium: 6, ...rest })
const ceded = (terms, capital = 14) =>
  few([1, 2, 5, 10], { capital, reinsurance: { loading: 0.1, ...terms } })

test.each([
  ['reinsurance.retention', ceded({ retention: 9.9 })],
  ['reinsurance.retention', ceded({ retention: 5.002 })],
  ['reinsurance.retention', ceded({ retention: 7 }, 7.05)],
  ['reinsurance.limit', ceded({ retention: 4, limit: 5.95 })],
  ['reinsurance.limit', ceded({ retention: 4, limit: 3 }, 6.96)],
  ['reinsurance.retainedShare', ceded({ retention: 8.1, retainedShare: 0.8 })],
  ['capital', few([...Array(15).fill(1), ...Array(5).fill(5)], { capital: 4.95 })],
  ['capital', few([1, 1, 1, 5], { capital: 5.001 })],
])('the step in %s stays clear of the kink in %j', (path, spec) => {
  const centre = model(spec)
  const [, truth] = answers('ladder', centre, { wrt: [path], paths: 100_000 })
  const value = slopeBy(stencilOf(centre, path), (near) => bounds(near, 2 ** 15).value)
  expectNear({ value, standardError: 0.003 * value }, truth, 0.02)
})

test("the step in a band's edge does not cross a claim of fixed size", () => {
  const bands = [
    { from: 0, rate: 2.5 },
    { from: 4.95, rate: 5 },
  ]
  const { nodes } = stencilOf(
    model(few([1, 1, 1, 5], { premium: { bands }, capital: 8 })),
    'premium.bands.1.from',
  )
  for (const node of nodes) expect(node.model.spec.premium.bands[1].from).toBeLessThanOrEqual(5)
})

test('the step in an edge far above the capital is short beside 1/γ', () => {
  const bands = [
    { from: 0, rate: 2 },
    { from: 86, rate: 4 },
  ]
  // For exponential claims of mean 1 at rate 1, ψ(u) = I(u)/(1 + I(0)) with I(u) = ∫ᵤ e^{−x + ∫₀ˣ 1/b}/b(x) dx.
  const psi = ({ spec }) => {
    const beyond = (u) => Math.exp(-u / 2) - (2 / 3) * Math.exp(-spec.premium.bands[1].from / 2)
    return beyond(80) / (1 + beyond(0))
  }
  const [centre, path] = [model({ ...EXPONENTIAL, premium: { bands }, capital: 80 }), 'premium.bands.1.from']
  const truth = (psi(moved(centre, path, 86.0001)) - psi(moved(centre, path, 85.9999))) / 0.0002
  expectRelative(slopeBy(stencilOf(centre, path), psi), truth, 1e-3)
})

test('a difference among the sums of a few claim sizes carries a warning, and no other slope does', async () => {
  const spec = { ...ceded({ retention: 7 }), horizon: 3 }
  const warningsBy = async (wrt) => (await toPromise(sensitivity({ wrt, paths: 4096 })(model(spec)))).warnings
  expect((await warningsBy(['reinsurance.retention'])).join()).toMatch(/few values.*reinsurance\.retention/)
  expect((await warningsBy(['capital'])).join()).not.toMatch(/few values/)
})

test('the step in a retention does not cross what the reserve reaches by the horizon', () => {
  const claims = { law: 'pareto', shape: 2, scale: 4 }
  const reinsurance = { retention: 4.97, loading: -0.99 }
  const centre = model({ claimRate: 0.3, claims, premium: 2, capital: 4, horizon: 0.5, reinsurance })
  for (const { model: near } of stencilOf(centre, 'reinsurance.retention').nodes)
    expect(near.claims.max).toBeLessThan(near.capital + near.premium * near.horizon)
})

test('the step in the horizon does not cross the longest wait', () => {
  const [arrivals, claims] = [
    { law: 'uniform', min: 1, max: 2 },
    { law: 'exponential', rate: 0.1 },
  ]
  const centre = model({ arrivals, claims, premium: 1, capital: 10, horizon: 1.98 })
  // Only one claim can come in time.
  expectNear(answers('tilt', centre, { wrt: ['horizon'], paths: 100_000 })[1], Math.exp(-1.198), 0.2)
})

test.each([
  ['reinsurance.retention', { law: 'uniform', min: 1, max: 5 }, { retention: 3, limit: 2 }],
  ['reinsurance.limit', { law: 'uniform', min: 1, max: 5 }, { retention: 3, limit: 2 }],
  ['reinsurance.retention', { law: 'uniform', min: 1, max: 5 }, { retention: 1, limit: 1 }],
  ['claims.above', { law: 'exponential', rate: 1, above: 2 }, { retention: 2, limit: 1 }],
])('by %s, an end of the layer may lie on an end of %j', (path, claims, terms) => {
  const spec = {
    claimRate: 1,
    claims,
    premium: { loading: 0.6 },
    capital: 4.3,
    reinsurance: { loading: path === 'reinsurance.limit' ? 0.2 : -0.6, ...terms },
  }
  const slope = (method, paths) => answers(method, model(spec), { wrt: [path], paths })[1]
  const truth = slope('ladder')
  // No claim goes beyond this limit, so the slope by it is 0. Those by the retention are over 0.01.
  const tolerated = path === 'reinsurance.limit' ? { absolute: 0.002 } : 0.24
  expectNear(
    slope('tilt', path === 'reinsurance.limit' ? 20_000 : terms.retention === 1 ? 260_000 : 75_000),
    truth,
    tolerated,
    'tilt',
  )
  expectNear(slope('asmussen-kroese'), truth, tolerated, 'asmussen-kroese')
})

// A known fault: the curvature jumps there, so a central difference is biased in proportion to its step.
test.fails(
  'the tilt finds no slope by a limit that ends at the largest claim, however cheap the treaty',
  () => {
    const claims = { law: 'uniform', min: 1, max: 5 }
    const reinsurance = { loading: -0.6, retention: 3, limit: 2 }
    const cheap = model({ claimRate: 1, claims, premium: { loading: 0.6 }, capital: 4.3, reinsurance })
    expectCovers(answers('tilt', cheap, { wrt: ['reinsurance.limit'], paths: 60_000 })[1], 0)
  },
)

test.each([
  ['reinsurance.retainedShare', ceded({ retention: 2.5, retainedShare: 0.5 }), /kink in.*end of the layer/],
  [
    'capital',
    { ...ceded({ retention: 7 }), claimRate: undefined, arrivals: { law: 'constant', value: 1 } },
    /small jumps in capital/,
  ],
])('a slope by %s that differs to either side carries a warning', async (path, spec, warning) => {
  const { warnings } = await toPromise(sensitivity({ wrt: [path], paths: 4096 })(model(spec)))
  expect(warnings.join()).toMatch(warning)
})

test('where ruin is nearly certain, the step is short beside the chance of survival', () => {
  const spec = { ...EXPONENTIAL, claimRate: 100, premium: 80, capital: 55, horizon: 5 }
  const centre = model({ ...spec, maxClaims: 1e6 })
  const { neighbours } = differenced(
    counted(centre).right,
    centre,
    orThrow(findParameter(centre, 'premium')),
  )()
  const [low, high] = neighbours.map(({ premium }) => premium)
  const psi = (premium) => answers('exact', model({ ...spec, premium }))[0].value
  const [, truth] = answers('exact', model(spec), { wrt: ['premium'] })
  expectRelative((psi(high) - psi(low)) / (high - low), truth.value, 1e-3)
})
