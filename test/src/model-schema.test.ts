import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { modelSchema } from '../../src/files/model-schema.js'
import { loadModel, parseModel, toPromise } from '../../src/index.js'
import { BASE } from '../support/batch.js'
import { ROOT } from '../support/command.js'
import { phaseTypeLaw } from '../support/models.js'

const isValid = new Ajv({ strictTypes: false, code: { optimize: false } }).compile(modelSchema)
const examples = readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml'))

test.each(examples)('%s fits the schema, and loads with a $schema key', async (name) => {
  const path = join(ROOT, 'examples', name)
  expect(isValid({ $schema: 'model.schema.json', ...parse(readFileSync(path, 'utf8')) })).toBe(true)
  const { spec } = await toPromise(loadModel(path, { set: { $schema: 'model.schema.json' } }))
  expect(isValid(spec)).toBe(true)
})

test('laws nest in the schema as they do in the codec', () => {
  const mixed = (law) => ({ law: 'mixture', weights: [1], components: [law] })
  fc.assert(
    fc.property(phaseTypeLaw, (law) => isValid({ ...BASE, claims: mixed(mixed(law)) })),
    { numRuns: 10 },
  )
})

test.each([
  { capitl: 1 },
  { capital: -1 },
  { arrivals: { law: 'constant', value: 1 } },
  { claims: { law: 'gamma', shape: 1 } },
  { claims: { law: 'mixture', weights: [1], components: [{ law: 'normal' }] } },
  { premium: { loading: -1 } },
  { settlement: { pattern: 'linear', mean: 1 } },
  { reinsurance: { retainedShare: 2, loading: 0 } },
])('the schema and the codec both refuse %j', (change) => {
  expect([isValid({ ...BASE, ...change }), parseModel({ ...BASE, ...change })._tag]).toEqual([false, 'Left'])
})
