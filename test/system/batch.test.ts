import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { BASE, parseLines, recordsIn, start, timeless, until } from '../support/batch.js'
import { COMMAND, ruinwise, scratch } from '../support/command.js'

const { folder, write } = scratch()
const model = write('model.json', BASE)
const QUESTION = ['--for', 'premium', '--target', '0.01']
const BATCH = ['batch', 'calibrate', model, '--grid', 'capital=10:49:40', ...QUESTION]
let expected

beforeAll(() => {
  expected = timeless(parseLines(ruinwise([...BATCH, '--threads', '1']).stdout))
  expect(expected.map(({ row, status }) => [row, status])).toEqual(
    Array.from({ length: 40 }, (_, i) => [i + 1, 'ok']),
  )
})

test('a row holds the bits of the single command', () => {
  const single = JSON.parse(
    ruinwise(['calibrate', model, '--set', 'capital=13', ...QUESTION, '--json']).stdout,
  )
  expect(expected[3].result).toEqual(timeless({ ...single, trace: undefined }))
})

test.each(['SIGKILL', 'SIGINT'])(
  'after %s the same command keeps what was written, and adds the rest',
  async (signal) => {
    const output = join(folder, `${signal}.jsonl`)
    const run = start([...BATCH, '-o', output])
    await until(() => recordsIn(output).length > 0)
    expect((await run.kill(signal)).status).toBe(signal === 'SIGINT' ? 130 : null)
    const before = recordsIn(output)
    expect(before.length).toBeLessThan(40)
    const { status, stderr } = ruinwise([...BATCH, '-o', output])
    expect([status, stderr]).toEqual([0, `40 of 40 rows: 40 ok. ${before.length} from an earlier run.\n`])
    expect(recordsIn(output)).toEqual(expect.arrayContaining(before))
    expect(timeless(recordsIn(output))).toEqual(expected)
  },
)

test('a write that fails in mid-line ends the run, which then resumes', () => {
  const output = join(folder, 'full.jsonl')
  const limited = ['-c', 'ulimit -f 10 && exec "$@"', 'sh', process.execPath, COMMAND, ...BATCH, '-o', output]
  const { status, stderr } = spawnSync('sh', limited, { encoding: 'utf8' })
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot write .*The same command resumes/)])
  expect(readFileSync(output, 'utf8')).toMatch(/\n.+$/)
  expect(ruinwise([...BATCH, '-o', output]).status).toBe(0)
  expect(timeless(recordsIn(output))).toEqual(expected)
})

test('a closed pipe ends the run with a message', async () => {
  const run = start(BATCH)
  await until(() => run.stdout !== '')
  run.child.stdout.destroy()
  expect(await run.ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('its reader has closed it'),
  })
})

test('a closed standard error costs no result', async () => {
  const output = join(folder, 'quiet.jsonl')
  const run = start(['batch', 'estimate', model, '--grid', 'capital=-1,-2,-3,1,2', '-o', output])
  run.child.stderr.destroy()
  expect([(await run.ended).status, recordsIn(output).length]).toEqual([2, 5])
})

test('a bad model in a folder is reported, and the rest go on', () => {
  write('book/a.json', BASE)
  write('book/b.yaml', 'claims: [')
  write('book/c.json', { ...BASE, capital: 5 })
  const { status, stdout, stderr } = ruinwise(['batch', 'estimate', 'book'], { cwd: folder })
  expect([status, parseLines(stdout).map(({ status }) => status)]).toEqual([2, ['ok', 'refused', 'ok']])
  expect(stderr).toMatch(/^error: row 2 \(book.b\.yaml\): .*neither JSON nor YAML/)
})

test('a row that runs out of time is inaccurate', () => {
  const { status, stdout } = ruinwise([
    'batch',
    'estimate',
    model,
    '--paths',
    '1e14',
    '--max-seconds',
    '0.05',
  ])
  expect([status, parseLines(stdout)[0].status]).toEqual([3, 'inaccurate'])
})

test.each([
  [['estimate', model, '--rel-error', '2'], /^error: --rel-error: expected/],
  [['estimate', model, '--method', 'ladr'], /Did you mean "ladder"/],
  [['estimate', model, '--decimal', 'comma'], /there is no --table/],
  [['calibrate', model, '--for', 'capital'], /--target is required/],
  [['estimate', model, '--restart', '-o', model], /it is an input file/],
])('batch %j is refused before any row', (args, message) => {
  expect(ruinwise(['batch', ...args])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
})
