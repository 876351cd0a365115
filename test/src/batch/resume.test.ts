import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, linkSync, readFileSync, symlinkSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { answerJob } from '../../../src/batch/answer-job.js'
import { bookFor, sinkFor } from '../../../src/batch/request.js'
import { runBook } from '../../../src/batch/run-book.js'
import { refusedWith } from '../../../src/batch/wire.js'
import { splitRows } from '../../../src/claims/split-rows.js'
import { BASE, recordsIn, until } from '../../support/batch.js'
import { scratch } from '../../support/command.js'

const { folder, write } = scratch()
const EXACT = { ...BASE, claims: { law: 'exponential', mean: 1 } }
const TABLE = 'id,capital\nKöln,10\n=1+1,20\nc,30\n'

/** Runs a batch on this thread, and returns the rows that it computed. */
async function batch(
  name,
  {
    table = TABLE,
    model = EXACT,
    command = 'estimate',
    options = {},
    answer = (job) => answerJob(job),
    restart,
    others = [],
  } = {},
) {
  const book = await bookFor(command, options, {
    models: [write('model.json', model), ...others],
    table: write('table.csv', table),
    grid: [],
    set: {},
    reading: {},
  })
  const sink = await sinkFor(book, { output: join(folder, name), restart })
  const asked = []
  const engine = { room: () => 3, ask: (job, row) => (asked.push(row), answer(job, row)) }
  await sink.close(
    await runBook(book, engine, sink, { signal: new AbortController().signal, onRow: () => {} }),
  )
  return asked
}

const textOf = (name) => readFileSync(join(folder, name), 'utf8')
const records = (name) => recordsIn(join(folder, name))

function csvOf(name) {
  const [header, ...rows] = splitRows(textOf(name).slice(1), ',')
  return rows.map(({ cells }) => Object.fromEntries(cells.map((cell, i) => [header.cells[i], cell])))
}

test.each(['cut.csv', 'cut.jsonl'])('%s, cut anywhere, resumes with just the missing rows', async (name) => {
  await batch(name)
  const whole = readFileSync(join(folder, name))
  const untimed = (text) => text.replace(/"seconds":[^,]+/g, '')
  const ends = [...whole.keys()].filter((i) => whole[i] === 10).map((i) => i + 1)
  for (const size of [0, 2, ...ends.flatMap((end) => [end - 30, end - 1, end])]) {
    write(name, whole.subarray(0, size))
    expect(await batch(name)).toEqual([1, 2, 3].filter((row) => ends.at(row - 4) > size))
    expect(untimed(textOf(name))).toBe(untimed(whole.toString()))
  }
})

test('rows are stored as they end, and put in order at last', async () => {
  const answer = async (job, row) => {
    while (row === 1 && records('order.jsonl').length < 2) await new Promise(setImmediate)
    return answerJob(job)
  }
  await batch('order.jsonl', { answer })
  expect(records('order.jsonl').map(({ row }) => row)).toEqual([1, 2, 3])
})

test('a file in format 1 is resumed', async () => {
  const line =
    '{"format":1,"row":2,"status":"ok","id":"=1+1","model":"m.json","set":{"capital":20},"input":"76117aac07ac8976","result":{}}\n'
  write('old.jsonl', line)
  expect(await batch('old.jsonl')).toEqual([1, 3])
  expect(textOf('old.jsonl')).toContain(line)
})

test.each([
  ['a cell', { table: TABLE.replace('20', '21') }, /row 2 have changed/],
  ['the model', { model: { ...EXACT, claimRate: 3 } }, /row 1 have changed/],
  ['a flag', { options: { seed: 'other' } }, /row 1 have changed/],
  ['the command', { command: 'sensitivity' }, /row 1 have changed/],
  ['the number of rows', { table: 'id,capital\nKöln,10' }, /it holds row 2, and this batch has 1/],
])('a change of %s is refused, and the results stay', async (_, change, message) => {
  await batch('changed.jsonl', { restart: true })
  const before = textOf('changed.jsonl')
  await expect(batch('changed.jsonl', change)).rejects.toThrow(message)
  expect(textOf('changed.jsonl')).toBe(before)
  expect(await batch('changed.jsonl', { ...change, restart: true })).toContain(1)
})

test('a change in a claims file is noticed', async () => {
  const setting = {
    model: { ...BASE, claims: { law: 'empirical', file: 'losses.csv' } },
    options: { paths: 100 },
  }
  write('losses.csv', 'Loss\n1\n4\n2')
  await batch('claims.jsonl', setting)
  expect(await batch('claims.jsonl', setting)).toEqual([])
  write('losses.csv', 'Loss\n1\n4\n9')
  await expect(batch('claims.jsonl', setting)).rejects.toThrow(/row 1 have changed/)
})

test('a mended row, a failed row and a new row are all that a rerun computes', async () => {
  const answer = async (job, row) =>
    row === 3 ? refusedWith({ kind: 'internal', message: 'lost' }) : answerJob(job)
  await batch('mend.jsonl', { table: 'capital\n1\n-2\n3\n-4', answer })
  expect(records('mend.jsonl').map(({ status }) => status)).toEqual(['ok', 'refused', 'failed', 'refused'])
  expect(await batch('mend.jsonl', { table: 'capital\n1\n2\n3\n-4\n5' })).toEqual([2, 3, 5])
  expect(records('mend.jsonl').map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'refused', 'ok'])
})

test.each([
  ['notes.jsonl', 'my notes', /line 1 is not a result/],
  ['notes.csv', 'a,b\n1,2\n', /its columns are not those/],
  ['later.jsonl', '{"format":2}\n', /format 2 needs a later Ruinwise/],
])('%s is not overwritten', async (name, content, message) => {
  write(name, content)
  await expect(batch(name)).rejects.toThrow(message)
  expect([textOf(name), existsSync(join(folder, `${name}.lock`))]).toEqual([content, false])
})

test.runIf(process.platform === 'linux')(
  'the lock of a dead process that is still listed is taken over',
  async () => {
    // The shell becomes a sleep, which never collects its child.
    const parent = spawn('sh', ['-c', 'sleep 0.1 & echo $!; exec sleep 20'])
    onTestFinished(() => void parent.kill())
    const pid = String((await once(parent.stdout, 'data'))[0]).trim()
    await until(() => readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z '))
    write('dead.jsonl.lock', `${pid} on ${hostname()}`)
    await batch('dead.jsonl')
    expect(recordsIn(join(folder, 'dead.jsonl'))).toHaveLength(3)
  },
)

test('a file that another batch is writing is refused', async () => {
  write('busy.jsonl.lock', `${process.ppid} on ${hostname()}`)
  await expect(batch('busy.jsonl')).rejects.toThrow(/another batch is writing it/)
})

test.each([
  ['exists', (name) => write(name, '')],
  ['is yet to be made', () => {}],
])('the lock holds through a symbolic link to a file that %s', async (state, prepare) => {
  const [name, link] = [`${state}.jsonl`, `link ${state}.jsonl`]
  prepare(name)
  symlinkSync(name, join(folder, link))
  const locks = []
  await batch(link, {
    answer: (job) => (locks.push(existsSync(join(folder, `${name}.lock`))), answerJob(job)),
  })
  expect(locks).toEqual([true, true, true])
  expect(recordsIn(join(folder, name))).toHaveLength(3)
  write(`${name}.lock`, `${process.ppid} on ${hostname()}`)
  await expect(batch(link)).rejects.toThrow(/another batch is writing it/)
})

test('two batches on two hard links of one file leave two whole files', async () => {
  const names = ['one.jsonl', 'other.jsonl']
  await batch(names[0], { table: 'id,capital\nKöln,10\n' })
  linkSync(...names.map((name) => join(folder, name)))
  let second
  await batch(names[0], { answer: async (job) => (await (second ??= batch(names[1])), answerJob(job)) })
  for (const name of names) expect(recordsIn(join(folder, name)).map(({ row }) => row)).toEqual([1, 2, 3])
})

test('a model with a cycle is refused by that cause, and the other rows go on', async () => {
  const others = [write('loop.yaml', 'claimRate: 2\nclaims: &law\n  components: [*law]')]
  await batch('loop.jsonl', { others, table: 'capital\n10' })
  expect(recordsIn(join(folder, 'loop.jsonl'))).toMatchObject([
    { status: 'ok' },
    { status: 'refused', error: { message: expect.stringContaining('a cycle: the alias *law at line 3') } },
  ])
})

test('CSV has each figure in its column, and keeps text as text', async () => {
  await batch('slopes.csv', { command: 'sensitivity' })
  const row = csvOf('slopes.csv')[1]
  const psi = Math.exp(-20 / 6) / 1.2
  expect(row).toMatchObject({ id: "'=1+1", capital: '20', status: 'ok', method: 'exact' })
  expect(Number(row.value)).toBeCloseTo(psi, 10)
  expect(Number(row['derivative.capital.value'])).toBeCloseTo(-psi / 6, 8)
})

test('a column may give each row its target', async () => {
  await batch('targets.csv', { command: 'calibrate', options: { for: 'capital' }, table: 'target\n1%\n0.1%' })
  const capitals = [0.01, 0.001].map((target) => expect.closeTo(-6 * Math.log(1.2 * target), 5))
  expect(csvOf('targets.csv').map(({ value }) => Number(value))).toEqual(capitals)
})

test('CSV holds the solution of an optimisation', async () => {
  await batch('best.csv', {
    command: 'optimize',
    options: { vary: { premium: [2.2, 3] } },
    table: 'capital\n10',
  })
  expect(Number(csvOf('best.csv')[0]['solution.premium.value'])).toBeCloseTo(3, 9)
})

test.each([{ maximize: 'profit', target: 0.9 }, { minimize: 'ruin' }])(
  'a batch optimises with %j',
  async (objective) => {
    const options = { vary: { premium: [2.2, 3] }, ...objective, relError: 0.1 }
    await batch('aim.csv', {
      command: 'optimize',
      options,
      table: 'horizon\n1',
      model: { ...EXACT, capital: 2 },
      restart: true,
    })
    expect(Number(csvOf('aim.csv')[0]['solution.premium.value'])).toBeCloseTo(3, 2)
  },
)

test("columns reach a layer's retention and a stop loss's limit", async () => {
  const layers = [{ retention: 2, limit: 5, loading: 0.3 }]
  const stopLoss = { retention: 4, limit: 1, loading: 0.3 }
  const jobs = []
  await batch('treaty.jsonl', {
    model: { ...EXACT, capital: 2, horizon: 1, reinsurance: { layers, stopLoss } },
    options: { relError: 0.2 },
    table: 'reinsurance.layers.0.retention,Reinsurance.Stop loss.Limit\n3,6',
    answer: (job) => (jobs.push(JSON.parse(job)), answerJob(job)),
  })
  expect(jobs[0].row.model.reinsurance).toEqual({
    layers: [{ ...layers[0], retention: 3 }],
    stopLoss: { ...stopLoss, limit: 6 },
  })
  expect(recordsIn(join(folder, 'treaty.jsonl'))).toMatchObject([{ status: 'ok' }])
})
