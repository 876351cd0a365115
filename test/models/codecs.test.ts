import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { expect, test } from 'vitest'
import { stringify } from 'yaml'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { orThrow } from '../../models/failure.js'
import { parseModel } from '../../models/model.js'
import { parameters, withParameter } from '../../models/parameters.js'
import { replaceAt } from '../../models/paths.js'
import { parseText } from '../../src/files/parse-text.js'
import { anyHeavy, anyLight, GAMMA, model, specOf, withHorizon } from '../support/models.js'

const classical = specOf(fc.oneof(anyLight, anyHeavy))
const anySpec = fc.oneof(classical, withHorizon(classical))

test('a model survives encoding, JSON and YAML', () =>
  fc.assert(
    fc.asyncProperty(anySpec, async (spec) => {
      for (const write of [JSON.stringify, stringify]) {
        expect(model(await parseText(write(ModelSpec.encode(spec)))).spec).toEqual(spec)
      }
    }),
    { seed: 1, numRuns: 60 },
  ))

test('any JSON at any place gives a model or a message, and never throws', () => {
  const places = fc.constantFrom(
    'claimRate',
    'claims',
    'claims.law',
    'claims.shape',
    'claims.above',
    'premium',
    'premium.loading',
    'horizon',
  )
  fc.assert(
    fc.property(places, fc.jsonValue(), (path, value) => {
      const result = parseModel(replaceAt(GAMMA, path, value))
      expect(E.isLeft(result) ? result.left.kind : 'input').toBe('input')
    }),
    { seed: 1, numRuns: 500 },
  )
})

const phases = (prob, rates) => ({ claims: { law: 'phaseType', prob, rates } })

test.each([
  [{ horizont: 5 }, /unknown key "horizont"\. Did you mean "horizon"\?/],
  [{ claims: { law: 'gama', shape: 1, rate: 1 } }, /^claims\.law: .*Did you mean "gamma"/],
  [{ claims: { law: 'constructor' } }, /unknown law "constructor"/],
  [{ claims: { law: 'gamma', shape: 2, rate: -2 } }, /^claims\.rate: expected a number above 0, found -2/],
  [
    { claims: { law: 'gamma', shape: 2, rate: 1, scale: 1 } },
    /^claims: give one of rate, scale; found rate and scale/,
  ],
  [{ claims: { law: 'uniform', min: 2, max: 1 } }, /^claims\.max: .*above min/],
  [{ claims: { law: 'uniform', min: 0, max: 1, above: 1 } }, /^claims\.above: .*no claims above 1/],
  [{ claims: { law: 'empirical', values: [1, -1] } }, /^claims\.values\.1: /],
  [{ claims: { law: 'empirical', values: [0] } }, /above 0/],
  [
    { claims: { law: 'mixture', weights: [0.5, 0.3], components: [GAMMA.claims, GAMMA.claims] } },
    /^claims\.weights: .*0\.8/,
  ],
  [
    phases(
      [1, 0],
      [
        [-1, 2],
        [0, -1],
      ],
    ),
    /^claims\.rates\.0: /,
  ],
  [
    phases(
      [1, 0],
      [
        [-1, 1],
        [1, -1],
      ],
    ),
    /no exit/,
  ],
  [
    phases(
      [1],
      [
        [-1, 1],
        [0, -1],
      ],
    ),
    /to match prob/,
  ],
  [{ arrivals: GAMMA.claims }, /give one of claimRate, arrivals/],
  [{ premium: { rate: 1, intrest: 0.1 } }, /Did you mean "interest"/],
  [{ premium: { bands: [{ from: 1, rate: 1 }] } }, /^premium\.bands\.0\.from: .*start at 0/],
  [
    {
      premium: {
        curve: [
          { reserve: 2, rate: 1 },
          { reserve: 1, rate: 1 },
        ],
      },
    },
    /^premium\.curve\.1\.reserve: /,
  ],
  [{ settlement: { pattern: 'linaer' } }, /^settlement\.pattern: .*Did you mean "linear"/],
  [
    { settlement: { pattern: 'schedule', times: [1, 2], paid: [0.5, 0.3] } },
    /^settlement\.paid\.1: .*cumulative/,
  ],
  [{ premium: () => NaN }, /b\(.*\) is NaN/],
  [{ capital: NaN }, /^capital: .*found NaN/],
  [{ capital: undefined }, /^capital: .*found nothing/],
  [{ premium: '7' }, /^premium: .*found "7"/],
  [
    { premium: { loading: 0.1 }, claims: { law: 'pareto', shape: 1, scale: 1 } },
    /^premium\.loading: the mean claim is infinite/,
  ],
])('refuses %j', (change, message) => {
  expect(() => model({ ...GAMMA, ...change })).toThrow(message)
})

test('a path through __proto__ is only an unknown key', () => {
  expect(() => model(replaceAt(GAMMA, '__proto__.x', 1))).toThrow(/unknown key "__proto__"/)
  expect({}.x).toBeUndefined()
})

test('varying a parameter holds the premium in money, even where the file gives a loading', () => {
  const priced = model({ ...GAMMA, premium: { loading: 0.25 } })
  expect(priced.premium).toBe(7.5)
  expect(orThrow(withParameter('claimRate', 1)(priced)).premium).toBe(7.5)
  expect(orThrow(withParameter('premium.loading', 0.5)(model(GAMMA))).premium).toBe(9)
  expect(() => orThrow(withParameter('claims.alpha', 1)(priced))).toThrow(/claims\.shape/)
  expect(() => orThrow(withParameter('capital', -1)(priced))).toThrow(/^capital: expected/)
})

test('when one weight moves, the others make room in proportion', () => {
  const components = [1, 2, 3].map((value) => ({ law: 'constant', value }))
  const mixed = model({ ...GAMMA, claims: { law: 'mixture', weights: [0.5, 0.375, 0.125], components } })
  expect(orThrow(withParameter('claims.weights.0', 0.75)(mixed)).spec.claims.weights).toEqual([
    0.75, 0.1875, 0.0625,
  ])
  expect(parameters(mixed).map(({ path }) => path)).toContain('claims.components.2.value')
})
