import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { crc32 as nodeCrc32 } from 'node:zlib'
import { expect, test } from 'vitest'
import { assemble } from '../../src/explore/assemble.js'
import { EXAMPLE } from '../../src/explore/example.js'
import { crc32 } from '../../src/explore/stand-ins/zlib.js'
import { readNumber, writeNumber } from '../../src/explore/typed-number.js'
import { change, open } from '../../src/explore/worker/scenario.js'
import { loadModel, toPromise } from '../../src/index.js'
import { ROOT, ruinwise, scratch } from '../support/command.js'

const { folder, write } = scratch()
const valuesOf = ({ controls }) => Object.fromEntries(controls.map(({ path, value }) => [path, value]))

test('a field reads what it writes, and refuses a comma', () => {
  for (const value of [0, -0.25, 1e-9, 12345.5, 67_332_501])
    expect(readNumber(writeNumber(value))).toBe(value)
  expect(readNumber(' 0.5 %')).toBe(0.005)
  expect(() => readNumber('1,500')).toThrow('no comma')
  for (const text of ['', '1 5', '0x10', '1e999']) expect(() => readNumber(text)).toThrow('expected a number')
})

test("the page's checksum is Node's", () => {
  for (const length of [0, 1, 200_000]) {
    const bytes = Uint8Array.from({ length }, (_, i) => i * i)
    expect(crc32(bytes)).toBe(nodeCrc32(bytes))
  }
})

test('no text of the model or of the scripts can end its element', () => {
  const hostile = '</script></title></pre><!--<script>'
  const bundles = { page: `'${hostile}'`, worker: hostile, notices: hostile }
  const html = assemble({ ...EXAMPLE, target: 0.01, title: hostile }, bundles)
  expect(html.match(/<\/script|<!--/g)).toEqual(['</script', '</script', '</script'])
  expect(JSON.parse(/id="start">(.*?)<\/script>/.exec(html)[1]).title).toBe(hostile)
})

test('more claims leave the premium as it is, and lower its loading', () => {
  const values = valuesOf(change({ scenario: open(EXAMPLE), path: 'claimRate', value: 230 }))
  expect(values.premium).toBeCloseTo(1_150_000, 5)
  expect(values['premium.loading']).toBeCloseTo(0, 12)
})

test('a horizon can be taken away and given back', () => {
  const forEver = change({ scenario: open(EXAMPLE), path: 'horizon', value: undefined })
  expect(valuesOf(forEver)).not.toHaveProperty('horizon')
  expect(valuesOf(change({ scenario: forEver, path: 'horizon', value: 2 })).horizon).toBe(2)
})

test.each([
  ['two-lines', ['motor: Frequency', 'fire: Reinsurance']],
  ['programme', ['Layer 1', 'Layer 2']],
])('the controls of %s are grouped, and each value is on its slider', async (name, groups) => {
  const { controls } = open(await toPromise(loadModel(join(ROOT, `examples/${name}.yaml`))))
  expect(controls.map(({ group }) => group)).toEqual(expect.arrayContaining(groups))
  expect(
    controls.filter(({ value, span: [from, to] }) => !(from <= value && value <= to && from < to)),
  ).toEqual([])
})

test('explore refuses a geometric model, a bad target, and to write over a model', () => {
  const output = join(folder, 'page.html')
  const refusal = (...args) => ruinwise(['explore', ...args])
  const refused = (words) => ({ status: 2, stderr: expect.stringContaining(words) })
  expect(refusal('examples/cell.yaml', '-o', output)).toMatchObject(refused('needs a risk model'))
  expect(refusal('--target', '5', '-o', output)).toMatchObject(refused('--target'))
  const model = write('model.yaml', EXAMPLE.spec)
  expect(refusal(model, '-o', model)).toMatchObject(refused('ends in .html'))
  expect(JSON.parse(readFileSync(model, 'utf8'))).toEqual(EXAMPLE.spec)
})
