import { expect, test } from 'vitest'
import { orThrow } from '../../../models/failure.js'
import { runChunk } from '../../../sensitivity/core/chunks.js'
import { answerJob } from '../../../src/batch/answer-job.js'
import { JobThreads } from '../../../src/batch/job-threads.js'
import { fromWire, readAnswer, toWire } from '../../../src/batch/wire.js'
import { addressOf } from '../../../src/cluster/address.js'
import { decodeChunks } from '../../../src/cluster/slices.js'
import { estimate, toPromise } from '../../../src/index.js'
import { estimatorOf } from '../../../src/running/estimator-of.js'
import { VERSION } from '../../../src/version.js'
import { BASE } from '../../support/batch.js'
import { scratch } from '../../support/command.js'
import { model } from '../../support/models.js'

const { write } = scratch()
const ask = async (job) => readAnswer(await answerJob(toWire({ version: VERSION, ...job })))
const row = { command: 'estimate', options: {}, model: BASE }
const slice = { seed: 's', paths: Infinity, from: 3, to: 5 }

test('every double survives the wire', () => {
  const numbers = [-0, NaN, Infinity, -Infinity, 5e-324, 0.1 + 0.2]
  expect(orThrow(fromWire(toWire(Float64Array.from(numbers))))).toEqual(numbers)
})

test.each([
  { model: BASE, method: 'tilt', derivatives: [] },
  { model: BASE, method: 'ladder', derivatives: [{ path: 'claimRate', order: 2 }] },
  { model: BASE, curve: [{ capital: 5, horizon: Infinity }] },
  { model: BASE, deficits: [0, 1] },
  {
    spatial: { geometry: 'voronoi', intensity: 1, dimension: 2, functional: 'area' },
    method: 'crude',
    orders: [],
  },
])('a slice comes back with the bits that this thread computes', async (estimatorSpec) => {
  const estimator = await estimatorOf(estimatorSpec)
  const chunks = decodeChunks(slice, orThrow(await ask({ slice: { ...slice, estimatorSpec } })))
  expect(chunks).toEqual([3, 4].map((index) => runChunk(estimator, 's', index, Infinity)))
})

test.each([
  ['another version', { version: '0.0.1', row }, /refuses a job of version "0.0.1"/],
  [
    'a file',
    { row: { ...row, model: { ...BASE, claims: { law: 'empirical', file: write('a.csv', '1\n2') } } } },
    /unknown key "file"/,
  ],
  [
    'a module',
    {
      slice: {
        ...slice,
        estimatorSpec: { spatial: { module: write('a.mjs', ''), intensity: 1 }, method: 'crude', orders: [] },
      },
    },
    /unknown key "module"/,
  ],
  ['threads of its own', { row: { ...row, options: { threads: 9 } } }, /unknown key "threads"/],
  ['another command', { row: { ...row, command: 'report' } }, /unknown command "report"/],
  ['nothing', {}, /row: expected a mapping/],
])('a job that names %s is refused', async (_, job, message) => {
  expect((await ask(job)).left.message).toMatch(message)
})

test('a thread that dies fails its own job only', async () => {
  const entry = write(
    'thread.mjs',
    `import { parentPort } from 'node:worker_threads'
     parentPort.on('message', (job) => (job === 'die' ? process.exit(7) : parentPort.postMessage(job)))`,
  )
  const threads = new JobThreads(1, 1, entry)
  const answers = await Promise.all(['a', 'die', 'b'].map((job) => threads.ask(job)))
  await threads.close()
  expect(answers).toEqual(['a', expect.stringContaining('exited with status 7'), 'b'])
})

test('a Redis URL is taken apart', () => {
  expect(addressOf('rediss://me:a%2Fb@[::1]:7/3')).toEqual({
    host: '::1',
    port: 7,
    db: 3,
    username: 'me',
    password: 'a/b',
    isSecure: true,
  })
})

test.each([
  '',
  ':secret@host.invalid',
  'http://:secret@host.invalid',
  'redis://:1/secret@host.invalid',
  'redis://',
])('the URL %j is refused, and not repeated', async (redis) => {
  const { message } = await toPromise(estimate({ redis })(model(BASE))).catch((error) => error)
  expect(message).toMatch(/^redis: expected redis:/)
  expect(message).not.toContain('secret')
})
