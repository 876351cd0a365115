import { once } from 'node:events'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { createServer as createTlsServer } from 'node:tls'
import { Queue } from 'bullmq'
import { Redis } from 'ioredis'
import { expect, onTestFinished, test } from 'vitest'
import { readAnswer } from '../../src/batch/wire.js'
import { QUEUE } from '../../src/cluster/connection.js'
import { BASE, parseLines, recordsIn, start, timeless, until } from '../support/batch.js'
import { GROUP } from '../support/books.js'
import { scratch } from '../support/command.js'
import { closedPort, PASSWORD, startRedis, urlFor } from '../support/redis.js'

const { folder, write } = scratch()
write('losses.csv', 'Loss\n1.5\n4\n2.25\n0.5')
const model = write('model.json', { ...BASE, claims: { law: 'empirical', file: 'losses.csv' } })
const BATCH = ['batch', 'estimate', model, '--grid', 'capital=-1,10,20,30,40,50', '--paths', '1e6']

async function cluster() {
  const redis = await startRedis()
  const connection = new Redis(redis.url, { retryStrategy: null }).on('error', () => {})
  const queue = new Queue(QUEUE, { connection }).on('error', () => {})
  onTestFinished(() => (connection.disconnect(), redis.stop()))
  async function addWorker(url = redis.url) {
    const worker = start(['worker', '--redis', url, '--threads', '1'])
    await until(() => worker.stderr !== '')
    expect(worker.stderr).toMatch(/takes jobs from 127\.0\.0\.1:\d+, 1 at a time/)
    return worker
  }
  async function urlWithout(...rules) {
    await connection.acl('SETUSER', 'actuary', 'reset', 'on', `>${PASSWORD}`, '~*', '&*', '+@all', ...rules)
    return redis.url.replace('//', '//actuary')
  }
  return { ...redis, connection, queue, addWorker, urlWithout }
}

/** The worker is frozen while the queue is asked, so that it dies with a job in hand. */
async function killInMidJob(worker, queue) {
  await until(async () => {
    worker.child.kill('SIGSTOP')
    return (await queue.getActiveCount()) === 1 || !worker.child.kill('SIGCONT')
  })
  await worker.kill()
}

test('a batch gives the local bits, though a worker dies in mid-job and the submitter starts again', async () => {
  const { url, queue, addWorker } = await cluster()
  const output = join(folder, 'results.jsonl')
  const args = [...BATCH, '--redis', url, '-o', output]
  const first = start(args)
  await until(() => first.stderr.includes('Waiting for a worker'))
  const doomed = await addWorker()
  await until(() => recordsIn(output).length >= 2)
  await killInMidJob(doomed, queue)
  await first.kill()
  const before = recordsIn(output)
  const heir = await addWorker()
  await until(async () => (await queue.getCompletedCount()) > 0)

  const [second, local] = await Promise.all([start(args).ended, start([...BATCH, '--threads', '1']).ended])
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining('6 of 6 rows: 5 ok, 1 refused')])
  expect(timeless(recordsIn(output))).toEqual(timeless(parseLines(local.stdout)))
  expect(recordsIn(output)).toEqual(expect.arrayContaining(before))
  expect(await heir.kill('SIGTERM')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`Stopped after ${6 - before.length} jobs`),
  })
  expect(await queue.getJobCountByTypes('waiting', 'active', 'failed')).toBe(0)
})

test('a long run gives the local bits with no worker, with one, and with one that dies', async () => {
  const { url, queue, addWorker } = await cluster()
  const run = async (...more) => {
    const args = ['sensitivity', model, '--paths', '2e6', '--threads', '1', '--json', ...more]
    const { status, stdout } = await start(args).ended
    expect(status).toBe(0)
    return timeless(JSON.parse(stdout))
  }
  const [local, alone] = await Promise.all([run(), run('--redis', url)])
  expect(alone).toEqual({
    ...local,
    warnings: [...local.warnings, expect.stringContaining('no worker of version')],
  })
  const worker = await addWorker()
  expect(await run('--redis', url)).toEqual(local)
  expect((await worker.kill('SIGTERM')).stderr).toMatch(/Stopped after [1-9]\d* jobs/)

  const doomed = await addWorker()
  const deserted = run('--redis', url)
  await killInMidJob(doomed, queue)
  expect(await deserted).toEqual(local)
})

test("a book gives the local bits, for its value at risk and for a batch over a line's parameter", async () => {
  const { url, addWorker } = await cluster()
  const worker = await addWorker()
  const book = write('book.json', GROUP)
  const options = ['--of', 'var', '--method', 'cross-entropy', '--threads', '1']
  const run = async (...args) => {
    const { status, stdout } = await start([...args, ...options]).ended
    expect(status).toBe(0)
    return stdout
  }
  const single = ['estimate', book, '--paths', '1e6', '--json']
  expect(timeless(JSON.parse(await run(...single, '--redis', url)))).toEqual(
    timeless(JSON.parse(await run(...single))),
  )
  const batch = ['batch', 'estimate', book, '--grid', 'lines.fire.policy.limit=10,40', '--paths', '5000']
  expect(timeless(parseLines(await run(...batch, '--redis', url)))).toEqual(
    timeless(parseLines(await run(...batch))),
  )
  // The batch has two jobs, so any more were the single run's.
  const [, jobs] = /Stopped after (\d+) jobs/.exec((await worker.kill('SIGTERM')).stderr)
  expect(Number(jobs)).toBeGreaterThan(2)
})

test('a worker refuses a job of another version, and what is no job', async () => {
  const { queue, addWorker } = await cluster()
  await addWorker()
  const jobs = [await queue.add('job', '{"version":"0.0.1"}'), await queue.add('job', { some: 'object' })]
  await until(async () => (await queue.getCompletedCount()) === 2)
  const answers = await Promise.all(
    jobs.map(async ({ id }) => readAnswer((await queue.getJob(id)).returnvalue)),
  )
  expect(answers.map(({ left }) => left.message)).toEqual([
    expect.stringContaining('refuses a job of version "0.0.1"'),
    'expected JSON',
  ])
})

test('a batch whose server is lost ends with a message, and a worker can still be stopped', async () => {
  const { url, stop, addWorker } = await cluster()
  const worker = await addWorker()
  const run = start(['batch', 'estimate', model, '--grid', 'capital=1:50:100000', '--redis', url])
  await until(() => run.stdout !== '')
  await stop()
  const [batch, stopped] = await Promise.all([run.ended, worker.kill('SIGTERM')])
  expect(batch).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/error: the Redis server at 127\.0\.0\.1:\d+ failed: [^\n]*\n$/),
  })
  expect(stopped.status).toBe(0)
  expect(batch.stderr + stopped.stderr).not.toContain(PASSWORD)
})

test('a server that cannot be used gives an error without the password', async () => {
  const { port } = await cluster()
  const mute = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1')
  await once(mute, 'listening')
  onTestFinished(() => void mute.close())
  const closed = urlFor(await closedPort())
  const cases = [
    [['worker', '--redis', closed], /^error: --redis: .*127\.0\.0\.1:\d+: nothing listens there\n$/],
    [['estimate', model, '--redis', closed], /^error: --redis: .*nothing listens there/],
    [['estimate', model, `--rediss=${closed}`], /unknown option/],
    [[...BATCH, '--redis', urlFor(port, `${PASSWORD}-not`)], /refuses the user name or the password/],
    [[...BATCH, '--redis', urlFor(mute.address().port)], /no answer within 4 s/],
    [['worker'], /required option '--redis/],
  ]
  for (const [i, { status, stdout, stderr }] of (
    await Promise.all(cases.map(([args]) => start(args).ended))
  ).entries()) {
    expect([status, stderr]).toEqual([2, expect.stringMatching(cases[i][1])])
    expect(stdout + stderr).not.toContain(PASSWORD)
  }
})

test('the password may come from the environment', async () => {
  const { port } = await cluster()
  const args = ['estimate', model, '--redis', `redis://127.0.0.1:${port}`]
  const withPassword = (password) =>
    start(args, { env: { ...process.env, RUINWISE_REDIS_PASSWORD: password } }).ended
  expect(await Promise.all([PASSWORD, ''].map(withPassword))).toMatchObject([
    { status: 0 },
    { status: 2, stderr: expect.stringContaining('it needs a password') },
  ])
})

const SHORT = ['batch', 'estimate', model, '--grid', 'capital=10,20', '--rel-error', '0.1']

test('a user that may not run INFO is served', async () => {
  const { addWorker, urlWithout } = await cluster()
  const url = await urlWithout('resetkeys', '~bull:ruinwise-*', '-@dangerous', '+client|list')
  const worker = await addWorker(url)
  expect(await start([...SHORT, '--redis', url]).ended).toMatchObject({
    status: 0,
    stderr: '2 of 2 rows: 2 ok.\n',
  })
  expect(await start(['estimate', model, '--redis', url]).ended).toMatchObject({ status: 0, stderr: '' })
  expect(await worker.kill('SIGTERM')).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/NOPERM/),
  })
})

test.each([
  ['-@dangerous', SHORT, /client\|list/],
  ['-@dangerous', ['estimate', model], /client\|list/],
  ['-@scripting', SHORT, /eval/],
  ['-@scripting', ['worker'], /eval/],
  ['-xread', SHORT, /xread/],
  ['resetkeys', ['worker'], /key/],
])('a user with %s is refused by what it lacks (%#)', async (rule, args, lack) => {
  const { urlWithout } = await cluster()
  const { status, stderr } = await start([...args, '--redis', await urlWithout(rule)]).ended
  expect([status, /error: --redis: cannot use the server.*/.exec(stderr)?.[0]]).toEqual([
    2,
    expect.stringMatching(lack),
  ])
})

test('rediss:// sends the name of the server', async () => {
  const names = []
  const SNICallback = (name, done) => (names.push(name), done(new Error('no certificate')))
  const server = createTlsServer({ SNICallback }).listen(0, 'localhost')
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  const { status } = await start(['worker', '--redis', `rediss://localhost:${server.address().port}`]).ended
  expect([status, names[0]]).toEqual([2, 'localhost'])
})

test('only the workers on the same database count', async () => {
  const { url, addWorker } = await cluster()
  await addWorker(`${url}/3`)
  const on = async (database) =>
    (await start(['estimate', model, '--redis', `${url}/${database}`]).ended).stderr
  expect([await on(0), await on(3)]).toEqual([expect.stringContaining('no worker of version'), ''])
})

test('no collected answer stays on the server, whether it was awaited or left for later', async () => {
  const { url, connection, queue, addWorker } = await cluster()
  const args = [...SHORT, '--redis', url]
  const first = start(args)
  await until(async () => (await queue.getWaitingCount()) === 2)
  await first.kill()
  await addWorker()
  await until(async () => (await queue.getCompletedCount()) === 2)
  const notices = async () => JSON.stringify(await connection.xrange(queue.keys.events, '-', '+'))
  expect(await notices()).toContain('standardError')
  for (const run of ['left for later', 'awaited']) {
    expect((await start(args).ended).status, run).toBe(0)
    expect(await notices(), run).not.toContain('standardError')
    expect(await connection.keys('*job-*'), run).toEqual([])
  }
})

test('a Redis URL in place of a file is neither printed nor stored', async () => {
  const url = urlFor(await closedPort())
  const output = join(folder, 'mistaken.jsonl')
  for (const args of [
    ['estimate', url, '--json'],
    ['batch', 'estimate', model, url, '-o', output],
    ['batch', 'estimate', model, '--table', url],
    ['fit', url],
  ]) {
    const { status, stdout, stderr } = await start(args).ended
    expect([status, stderr]).toEqual([2, expect.stringContaining('goes after --redis')])
    expect(stdout + stderr).not.toContain(PASSWORD)
  }
  expect(recordsIn(output)).toEqual([])
})
