import { expect, test } from 'vitest'
import { sensitivity, toPromise } from '../../src/index.js'
import { CONSTANT, GAMMA, model } from '../support/models.js'

const STEPS = { ...CONSTANT, claims: { law: 'empirical', values: [0.5, 1, 1, 2] }, capital: 3 }
const treaty = (retention) => ({ reinsurance: { retention, loading: 0.2 } })
const bands = {
  bands: [
    { from: 0, rate: 2 },
    { from: 0.75, rate: 3 },
  ],
}

test.each([
  ['the capital on a claim', { ...CONSTANT, capital: 1 }, ['claims.value', 'capital']],
  ['the capital beside it', { ...CONSTANT, capital: 1.01 }, []],
  ['the capital on two claims', { ...CONSTANT, capital: 2 }, []],
  [
    'the capital on the retention',
    { ...GAMMA, capital: 3, ...treaty(3) },
    ['capital', 'reinsurance.retention'],
  ],
  ['the retention on a claim', { ...STEPS, ...treaty(1) }, ['reinsurance.retention']],
  ['the retention between claims', { ...STEPS, ...treaty(1.5) }, []],
  ['a retention on a smooth law', { ...GAMMA, ...treaty(9) }, []],
  [
    'the capital on a step of the premium',
    { ...CONSTANT, premium: bands, capital: 0.75 },
    ['premium.bands.1.from', 'capital'],
  ],
])('with %s, the kinks are named', async (_, spec, paths) => {
  const { warnings } = await toPromise(sensitivity({ paths: 256, threads: 1 })(model(spec)))
  expect(warnings.flatMap((text) => /^ψ has a kink in (\S+),/.exec(text)?.[1] ?? []).sort()).toEqual(
    paths.sort(),
  )
})
