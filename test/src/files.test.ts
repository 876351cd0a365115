import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadModel, toPromise, withParameter } from '../../src/index.js'
import { scratch } from '../support/command.js'
import { GAMMA, model } from '../support/models.js'

const { write } = scratch()
const load = (name, content) => toPromise(loadModel(write(name, content)))

const YAML =
  '# Portefølje\nclaimRate: 3\nclaims:\n  law: gamma\n  shape: 2.5\n  rate: 1.25\npremium: 7.5\ncapital: 2e1\n'

test.each([
  ['plain', YAML],
  ['Windows line ends and a byte-order mark', `\ufeff${YAML.replaceAll('\n', '\r\n')}`],
  ['old Mac line ends', YAML.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
  ['UTF-16, big-endian and unmarked', Buffer.from(YAML, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(YAML, 'latin1')],
  ['no-break spaces', YAML.replaceAll(' ', '\u00a0')],
  ['JSON under a comment', `// Exported\n${JSON.stringify(GAMMA)}`],
  ['JSON with a trailing comma', JSON.stringify(GAMMA).replace(/}$/, ',}')],
])('reads a model saved with %s', async (_, content) => {
  expect((await load('model.yaml', content)).spec).toEqual(GAMMA)
})

test.each([
  [
    'a repeated key in JSON',
    JSON.stringify(GAMMA, null, 1).replace('"capital"', '"premium": 1,\n "capital"'),
    /unique at line 9/,
  ],
  ['broken YAML', 'claimRate: 1\nclaims: {law: gamma\npremium: 2', /line 3/],
  ['an empty file', '', /expected a mapping with claims/],
  ['deep nesting by indentation', '- '.repeat(1e5), /nests deeper than 32/],
  [
    'too many phases',
    JSON.stringify({ ...GAMMA, claims: { law: 'phaseType', prob: Array(101).fill(1 / 101), rates: [[-1]] } }),
    /1 to 100 entries/,
  ],
  ['deep nesting', '['.repeat(1e5), /nests deeper than 32/],
  ['a flood of aliases', `a: &a [1]\nb: &b [${'*a,'.repeat(50)}]\nc: [${'*b,'.repeat(50)}]`, /alias/],
])('refuses %s', async (_, content, message) => {
  await expect(load('bad.yaml', content)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(message),
  })
})

test('a claims file is found beside the model, within a mixture too, and its warnings are kept', async () => {
  write(
    'book/losses.csv',
    'Date;Paid;Loss\n01.02.2020;1;1,5\n03.04.2020;1;2,5\n05.06.2020;1;8,0\nTotal;3;12,0\n',
  )
  const empirical = { law: 'empirical', file: 'losses.csv', column: 'loss', above: 2 }
  const loaded = await load('book/model.json', {
    ...GAMMA,
    claims: { law: 'mixture', weights: [1], components: [empirical] },
  })
  expect(loaded.claims.mean).toBe(5.25)
  expect(loaded.warnings).toEqual([expect.stringMatching(/^losses\.csv: .*total/i)])
})

test.each([
  [{ claimId: 'Batch', negative: 'net', count: 'none' }, (8 + 30) / 2],
  [{ claimId: 'none', negative: 'drop', count: 'none' }, (10 + 30) / 2],
  [{ claimId: 'none', negative: 'drop', count: 'Times' }, (3 * 10 + 30) / 4],
  [{ claimId: 'none', negative: 'drop', count: 'none', limit: 20 }, (10 + 20) / 2],
])('an empirical law takes the options of the reader: %j', async (options, mean) => {
  write('rows.csv', 'Batch,Loss,Times\nA,10,3\nA,-2,1\nB,30,1\n')
  const claims = { law: 'empirical', file: 'rows.csv', column: 'Loss', ...options }
  expect((await load('model.json', { ...GAMMA, claims })).claims.mean).toBe(mean)
})

test('an empirical law says that it merged rows, unless it asked for that', async () => {
  write('paid.csv', 'Claim ID,Paid\nA,10\nA,2\nB,30\n')
  const warningsOf = async (more) =>
    (await load('model.json', { ...GAMMA, claims: { law: 'empirical', file: 'paid.csv', ...more } })).warnings
  expect(await warningsOf({})).toEqual([expect.stringMatching(/^paid\.csv: 3 rows hold 2 claims/)])
  expect(await warningsOf({ claimId: 'Claim ID' })).toEqual([])
})

test.each([
  [{ file: 'losses.csv', colum: 'Loss' }, /^claims: unknown key "colum"\. Did you mean "column"/],
  [{ file: 'losses.csv', column: 'Los' }, /Did you mean "Loss"/],
  [{ file: 'losses.csv', values: [1] }, /found both/],
  [{ file: 'nowhere.csv' }, /nowhere\.csv: there is no such file/],
])('refuses the empirical law %j', async (law, message) => {
  write('losses.csv', 'Loss\n1\n2\n')
  await expect(load('model.json', { ...GAMMA, claims: { law: 'empirical', ...law } })).rejects.toThrow(
    message,
  )
})

test('a damaged model file gives a model or a message about the input', () => {
  const texts = fc.constantFrom(
    YAML,
    JSON.stringify({ ...GAMMA, premium: { bands: [{ from: 0, rate: 9 }] } }),
  )
  const edits = fc.array(
    fc.tuple(
      fc.nat(150),
      fc.nat(4),
      fc.oneof(
        fc.string({ maxLength: 3 }),
        fc.constantFrom('*a', '&a ', '!!binary ', '<<: ', '? ', '\n- ', '\0', '.nan'),
      ),
    ),
    { maxLength: 3 },
  )
  return fc.assert(
    fc.asyncProperty(texts, edits, async (text, changes) => {
      const damaged = changes.reduce((so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut), text)
      const result = await loadModel(write('damaged.yaml', damaged))()
      expect(result.left?.kind ?? 'input').toBe('input')
    }),
    { seed: 1, numRuns: 400 },
  )
})

test('any path is a parameter, or is refused as input, and none reaches a prototype', () => {
  const keys = fc.oneof(
    fc.constantFrom(
      'claims',
      'shape',
      'premium',
      '0',
      '-1',
      'length',
      '__proto__',
      'constructor',
      'prototype',
      '',
    ),
    fc.string(),
  )
  return fc.assert(
    fc.asyncProperty(fc.array(keys, { minLength: 1, maxLength: 4 }), async (parts) => {
      const path = parts.join('.')
      const results = [await loadModel(GAMMA, { set: { [path]: 9 } })(), withParameter(path, 9)(model(GAMMA))]
      for (const result of results) expect(result.left?.kind ?? 'input').toBe('input')
      expect(Object.keys(Object.prototype)).toEqual([])
    }),
    { seed: 1, numRuns: 400 },
  )
})

test('reads a model from a file URL, and its claims from beside it', async () => {
  write('amounts.csv', 'amount\n1\n3\n')
  const url = pathToFileURL(
    write('a b.json', JSON.stringify({ ...GAMMA, claims: { law: 'empirical', file: 'amounts.csv' } })),
  )
  for (const source of [url, url.href]) expect((await toPromise(loadModel(source))).claims.mean).toBe(2)
  await expect(toPromise(loadModel(new URL('data:,{}')))).rejects.toThrow('the URL of a local file')
})

test('a misspelt option and a number given as text are refused', async () => {
  await expect(toPromise(loadModel(GAMMA, { sett: {} }))).rejects.toThrow('Did you mean "set"?')
  expect(withParameter('capital', '5')(model(GAMMA)).left.message).toMatch(
    /^capital: expected a number.*found "5"/,
  )
  const cells = await toPromise(
    loadModel({ geometry: 'voronoi', intensity: 1, dimension: 2, functional: 'area' }),
  )
  expect(withParameter('intensity', '5')(cells).left.message).toMatch(/expected a number.*found "5"/)
})

test('a repeated key is found among 60,000', async () => {
  const keys = Array.from({ length: 60_000 }, (_, i) => `k${i}: 1\n`).join('')
  await expect(load('wide.yaml', `${keys}k7: 2`)).rejects.toThrow(/unique at line 60001/)
})

test('aliases may repeat an entry, but neither hold themselves nor run to thousands', async () => {
  const { spec } = await load('alias.yaml', YAML.replace('7.5', '&same 7.5').replace('2e1', '*same'))
  expect(spec.capital).toBe(7.5)
  await expect(load('loop.yaml', 'claims: &a\n  <<: *a')).rejects.toThrow(/a cycle: the alias \*a at line 2/)
  const many = Array.from({ length: 2000 }, (_, i) => `- &a${i} 1\n- *a${i}\n`).join('')
  await expect(load('many.yaml', many)).rejects.toThrow(/too many aliases \(2000\)/)
})

test.each(['rediss://me:sesame@localhost/2', new URL('redis://:sesame@localhost')])(
  'a Redis URL is no model, and its password is not repeated (%#)',
  (url) =>
    expect(toPromise(loadModel(url))).rejects.toThrow(/^rediss?:\/\/…: expected a model file[^@]*--redis$/),
)
