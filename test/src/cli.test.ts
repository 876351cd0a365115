import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { rounded, withError } from '../../src/format.js'
import { COMMAND, ruinwise, scratch } from '../support/command.js'
import { EXPONENTIAL, GAMMA } from '../support/models.js'

const { write } = scratch()
const gamma = write('gamma.json', GAMMA)
const json = (...args) => JSON.parse(ruinwise([...args, '--json']).stdout)

test('each command prints JSON with the promised keys', () => {
  const run = ['warnings', 'seed', 'seconds', 'version']
  const estimate = ['value', 'standardError', 'interval', 'method', 'paths', 'converged']
  const expectKeys = (object, keys) => expect(Object.keys(object)).toEqual(expect.arrayContaining(keys))
  expectKeys(json('estimate', gamma), [...estimate, ...run])
  const slopes = json('sensitivity', gamma, '--wrt', 'capital, premium')
  expectKeys(slopes, ['estimate', ...run])
  expectKeys(slopes.derivatives[1], [...estimate, 'parameter', 'order', 'elasticity'])
  const root = json('calibrate', gamma, '--for', 'premium', '--target', '0.5%')
  expectKeys(root, [...estimate, ...run, 'parameter', 'iterations', 'trace', 'achieved'])
  expect(root.value).toBeCloseTo(8.935595, 6)
})

test('the table gives the value, the interval and the reason, and standard error stays quiet', () => {
  const { stdout, stderr, status } = ruinwise([
    'estimate',
    gamma,
    '--confidence',
    '0.99',
    '--method',
    'ladder',
  ])
  expect(stdout).toMatch(
    /^Ruin probability +0\.04\d{4} ± \d\.\de-5\n99 % interval +0\.04\d+ to 0\.04\d+\n[^]*Method +ladder: /,
  )
  expect([stderr, status]).toEqual(['', 0])
})

test('numbers are rounded to the digits that their error supports', () => {
  expect([
    rounded(861.4168, 1.13),
    rounded(8614168, 11300),
    rounded(3.08454e-39, 2e-41),
    rounded(0.125, 0),
    rounded(1e-20, 0),
  ]).toEqual(['861.4', '8,614,000', '3.085e-39', '0.125', '1e-20'])
  expect(withError({ value: 0.5, standardError: 0, interval: [0.49, 0.51] })).toBe('0.500 ± 0.010')
})

test('--set edits the model, adds to it and removes from it, and - reads standard input', () => {
  const input = JSON.stringify({ ...GAMMA, horizon: 3 })
  const sets = [
    'claims={law: exponential, mean: 1}',
    'claimRate=1',
    'premium.loading=0.5',
    'capital=5',
    'horizon=',
  ]
  const { stdout } = ruinwise(['estimate', '-', '--json', ...sets.flatMap((set) => ['--set', set])], {
    input,
  })
  expect(JSON.parse(stdout).value).toBe(json('estimate', write('exponential.json', EXPONENTIAL)).value)
})

test.each([
  [['estimate', gamma, '--rel-eror', '0.1'], /Did you mean --rel-error/],
  [['estimat', gamma], /Did you mean estimate/],
  [['estimate', gamma, '--rel-error', '0'], /--rel-error: expected a number above 0/],
  [['estimate', gamma, '--paths', 'many'], /--paths.*Expected a number/],
  [['estimate', gamma, '--set', 'capitl=1'], /Did you mean "capital"/],
  [['estimate', 'missing.yaml'], /missing\.yaml: there is no such file/],
  [['sensitivity', gamma, '--wrt', 'claims.shap'], /Did you mean "claims\.shape"/],
  [['calibrate', gamma, '--for', 'capital', '--targt', '0.1'], /Did you mean --target/],
  [['calibrate', gamma, '--for', 'capital'], /--target is required/],
  [['calibrate', gamma, '--for', 'capital', '--target', '1.5'], /--target: expected a probability/],
])('%j is refused with status 2 and no stack', (args, message) => {
  const { status, stderr, stdout } = ruinwise(args)
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/^\s+at /m)
  expect([status, stdout]).toEqual([2, ''])
})

test('a missed accuracy still prints its result, with status 3', () => {
  const { status, stdout, stderr } = ruinwise([
    'estimate',
    gamma,
    '--rel-error',
    '1e-9',
    '--max-seconds',
    '0.05',
  ])
  expect([status, stdout, stderr]).toEqual([
    3,
    expect.stringMatching(/^Ruin probability +0\.04/),
    expect.stringMatching(/^warning: the time limit/),
  ])
})

test.skipIf(process.platform === 'win32')('Ctrl-C prints the estimate so far', async () => {
  // The preload sends the signal as soon as the command listens for it.
  const interrupt =
    "process.on('newListener', (event) => event === 'SIGINT' && setTimeout(() => process.kill(process.pid, event), 20))"
  const child = spawn(process.execPath, [
    '--require',
    write('interrupt.cjs', interrupt),
    COMMAND,
    'estimate',
    gamma,
    '--rel-error',
    '1e-9',
    '--json',
  ])
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')])
  expect(status).toBe(3)
  expect(JSON.parse(output)).toMatchObject({
    converged: false,
    value: expect.closeTo(0.0434, 2),
    warnings: [expect.stringMatching(/interrupted/)],
  })
})

test.each(['estimate', 'sensitivity', 'calibrate'])('the help of %s shows examples', (command) => {
  expect(ruinwise([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Examples:\n  ruinwise ${command} model.yaml`),
  })
})

test.skipIf(!existsSync('/dev/full'))('a full disk under standard output is an error', () => {
  const full = openSync('/dev/full', 'w')
  const { status, stderr } = ruinwise(['estimate', gamma], { stdio: ['ignore', full, 'pipe'] })
  closeSync(full)
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: cannot write the output: ENOSPC[^\n]*\n$/),
  ])
})

test('a closed pipe is none', async () => {
  const child = spawn(process.execPath, [COMMAND, 'estimate', gamma])
  child.stdout.destroy()
  const [errors, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')])
  expect([status, errors]).toEqual([0, ''])
})

test.skipIf(process.platform === 'win32')(
  'a write that runs out of room leaves the earlier file whole',
  () => {
    const output = write('room/report.md', 'the earlier report')
    const args = [COMMAND, 'report', write('small.json', EXPONENTIAL), '-o', output]
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, ...args],
      { encoding: 'utf8' },
    )
    expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot write .*report\.md/)])
    expect(readFileSync(output, 'utf8')).toBe('the earlier report')
    expect(readdirSync(dirname(output))).toEqual(['report.md'])
  },
)
