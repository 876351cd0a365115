import * as E from 'fp-ts/lib/Either.js'
import { afterEach, expect, test, vi } from 'vitest'
import { map } from '../../sensitivity/core/combinators.js'
import { tilt } from '../../sensitivity/methods/whole-path.js'
import { replayOf } from '../../src/cli/verify-command.js'
import { parseModel, toPromise } from '../../src/index.js'
import { verify } from '../../src/verify/index.js'
import { COVERED } from '../support/geometry.js'
import { CONSTANT, EXPONENTIAL } from '../support/models.js'

const run = async (spec, options = {}) =>
  toPromise(verify({ threads: 1, paths: 1500, variations: 0, ...options })(await toPromise(parseModel(spec))))
const identitiesOf = ({ checks }) => [...new Set(checks.map(({ identity }) => identity))].sort()
const SMALL = { ...EXPONENTIAL, premium: 2, capital: 1 }

afterEach(() => vi.restoreAllMocks())

test.each([
  [
    SMALL,
    [
      "Lundberg's bound",
      'Mecke',
      'agreement',
      'first claim',
      'likelihood ratio',
      'money scaling',
      'no capital',
      'time scaling',
    ],
  ],
  [
    { ...SMALL, horizon: 1, settlement: { pattern: 'exponential', mean: 0.2 } },
    ['Mecke', 'agreement', 'delay', 'horizon', 'money scaling', 'time scaling'],
  ],
  [COVERED, ['Mecke', 'agreement', 'space scaling']],
])('%j passes every identity that applies', async (spec, identities) => {
  const result = await run(spec)
  expect(result).toMatchObject({ verdict: 'pass', counterexample: null, warnings: [] })
  expect(identitiesOf(result)).toEqual(identities)
})

test('a kink, where the derivative by the capital does not exist, is no failure', async () =>
  expect(await run({ ...CONSTANT, capital: 1 })).toMatchObject({
    verdict: 'pass',
    warnings: [expect.stringMatching(/kink/)],
  }))

test('a biased method fails, on a simpler model that fails again by itself', async () => {
  const { plan } = tilt
  const raised = ({ estimator }) => map(estimator.outputs, (values) => values.map((x) => 1.3 * x))(estimator)
  vi.spyOn(tilt, 'plan').mockImplementation((...given) =>
    E.map((made) => ({ ...made, estimator: raised(made) }))(plan(...given)),
  )
  const claims = { law: 'uniform', min: 0.5, max: 1.5 }
  const { verdict, counterexample } = await run({
    ...SMALL,
    claims,
    reinsurance: { retainedShare: 0.9, loading: 1 },
  })
  expect(verdict).toBe('fail')
  expect(counterexample.changes).toEqual({ reinsurance: null, claims: { law: 'exponential', mean: 1 } })
  expect(counterexample.check.subject).toBe('ψ: tilt against exact')
  expect((await run(counterexample.model)).checks).toContainEqual(counterexample.check)
})

test('the replay keeps the entries that were set, unless the simpler model replaces them', () => {
  const set = [
    ['capital', '3'],
    ['claims.shape', '2'],
  ]
  const changes = { horizon: null, claims: { law: 'constant', value: 1 } }
  expect(replayOf('my model.yaml', { set }, 's', { changes, effort: 0.125 })).toBe(
    `ruinwise verify 'my model.yaml' --set 'capital=3' --set 'horizon=' --set 'claims={"law":"constant","value":1}' --effort 0.125 --variations 0 --seed s`,
  )
})

test('variations differ from each other, and follow the seed', async () => {
  const changesOf = async (seed) =>
    (await run(COVERED, { variations: 3, paths: 300, seed })).variations.map(
      ({ changes }) => changes.intensity,
    )
  const first = await changesOf('a')
  expect(new Set([COVERED.intensity, ...first]).size).toBe(4)
  expect(await changesOf('a')).toEqual(first)
  expect(await changesOf('b')).not.toEqual(first)
})

test.each([
  [SMALL, { signal: AbortSignal.abort() }, /interrupted/],
  [{ ...SMALL, premium: 0.5 }, {}, /no check applies/],
  [COVERED, { paths: 10 }, /left out/],
])('a run that tests nothing is no pass', async (spec, options, warning) => {
  const { verdict, warnings } = await run(spec, options)
  expect(verdict).toBe('inconclusive')
  expect(warnings.join()).toMatch(warning)
})

test.each([
  [{ effort: 0 }, /effort/],
  [{ variations: 1.5 }, /variations/],
  [{ relError: 0.1 }, /relError/],
])('%o is refused', (options, message) => expect(run(SMALL, options)).rejects.toThrow(message))
