import { expect, test } from 'vitest'
import { parameters } from '../../models/parameters.js'
import { model, PARETO } from '../support/models.js'
import { answers, expectNear } from '../support/statistics.js'
import { BASE, PARTS } from '../support/dynamics.js'

test.each([1, 2])('Theorem 6 agrees with the likelihood ratio for delayed claims, at order %i', (order) => {
  const delayed = model(
    PARTS.schedule({ ...BASE, claims: { law: 'gamma', shape: 12, rate: 12 }, premium: 3, capital: 6 }),
  )
  const by = (method) => answers(method, delayed, { wrt: ['claimRate'], order, paths: 40_000 * order })[1]
  const ratio = by('asmussen-rubinstein')
  for (const method of ['virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])
    expectNear(by(method), ratio, order === 1 ? 0.24 : 0.6, method)
})

test.each([
  [
    'tilt',
    { ...PARTS.delay(BASE), horizon: 6 },
    { claimRate: 1, premium: 1, horizon: -1, 'settlement.mean': -1 },
  ],
  [
    'algorithm-a',
    { ...PARTS.noise(PARETO), capital: 10, horizon: 9 },
    { claimRate: 1, premium: 1, volatility: 0.5, horizon: -1 },
  ],
  [
    'algorithm-a',
    { ...PARTS.noise(PARETO), capital: 10, horizon: 9 },
    { capital: 1, premium: 1, volatility: 1, 'claims.scale': 1 },
  ],
  [
    'tilt',
    PARTS.delay({ ...BASE, claims: { law: 'uniform', min: 0.5, max: 1.5 } }),
    { capital: 1, premium: 1, 'claims.min': 1, 'claims.max': 1 },
  ],
])('the derivatives by %s obey the scaling of time and of money', (method, spec, powers) => {
  const varied = parameters(model(spec)).filter(({ path }) => path in powers)
  const [psi, ...slopes] = answers(method, model(spec), {
    wrt: varied.map(({ path }) => path),
    paths: method === 'tilt' ? 80_000 : 40_000,
  })
  const terms = varied.map(({ path, value }, i) => [
    powers[path] * value * slopes[i].value,
    Math.abs(powers[path]) * value * slopes[i].standardError,
  ])
  const standardError = terms.reduce((sum, [, error]) => sum + error, 0)
  const total = (sign) => terms.reduce((sum, [term]) => sum + Math.max(0, sign * term), 0)
  expectNear({ value: total(1), standardError }, total(-1), 0.24)
  expect(psi.value).toBeGreaterThan(0)
})
