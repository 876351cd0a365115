/** The examples in R and Python, held against the command that they call. */
import { spawnSync } from 'node:child_process'
import { chmodSync, existsSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { COMMAND, ROOT, ruinwise, scratch } from '../support/command.js'

const FIRE = join(ROOT, 'examples/fire.yaml')
const PYTHON = ['python3', join(ROOT, 'examples/from-python.py')]
const R = ['Rscript', join(ROOT, 'examples/from-r.R')]
const CALIBRATE = ['calibrate', '--for', 'premium', '--target', '0.005']

const { folder, write } = scratch()

/** Puts a shell script under the command's name, and returns its folder. */
function install(name, script) {
  const path = write(`${name}/ruinwise`, `#!/bin/sh\n${script}\n`)
  chmodSync(path, 0o755)
  return dirname(path)
}

const built = install('built', `exec "${process.execPath}" "${COMMAND}" "$@"`)

function run([program, script], args, bin = built) {
  const result = spawnSync(program, [script, ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` },
  })
  if (result.error) throw result.error
  return result
}

const direct = (...args) => JSON.parse(ruinwise([...args, '--json']).stdout)

test('Python gets the premium and its interval to the last bit', () => {
  const { status, stdout, stderr } = run(PYTHON, [FIRE])
  expect([status, stderr]).toEqual([0, ''])
  const { value, interval } = direct(...CALIBRATE, FIRE)
  expect(/^premium (\S+), from (\S+) to (\S+)$/m.exec(stdout).slice(1).map(Number)).toEqual([
    value,
    ...interval,
  ])
})

test('R gets a data frame with a row for each derivative', () => {
  const { status, stdout, stderr } = run(R, [FIRE])
  expect([status, stderr]).toEqual([0, ''])
  const [header, ...rows] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(`[${line}]`))
  const { derivatives } = direct('sensitivity', FIRE)
  expect(header).toEqual(['parameter', 'at', 'value', 'elasticity'])
  expect(rows.map(([parameter]) => parameter)).toEqual(derivatives.map(({ parameter }) => parameter))
  expect(rows.length).toBeGreaterThan(2)
  // R writes 15 digits.
  for (const [i, row] of rows.entries())
    for (const column of [1, 2, 3]) expect(row[column] / derivatives[i][header[column]]).toBeCloseTo(1, 13)
})

describe.each([
  ['Python', PYTHON, CALIBRATE],
  ['R', R, ['sensitivity']],
])('%s', (_, example, command) => {
  test.each([
    ['a bad value', [FIRE, '--set', 'capital=-1']],
    ['a method that does not apply', [FIRE, '--method', 'crude']],
    ['an unknown flag', [FIRE, '--no-such-flag']],
  ])('gives the kind and the message of %s', (_, args) => {
    const { kind, message } = direct(...command, ...args).error
    expect(run(example, args)).toMatchObject({ status: 1, stdout: '', stderr: `${kind}: ${message}\n` })
  })

  test('gives what a command said that died without JSON', () => {
    const dying = install('dying', 'echo "out of memory" >&2; exit 134')
    expect(run(example, [FIRE], dying)).toMatchObject({ status: 1, stderr: 'command: out of memory\n' })
  })

  test('keeps the result of a run that is short of its accuracy, and warns', () => {
    const args = [FIRE, '--method', 'ladder', '--rel-error', '1e-9', '--max-seconds', '1']
    const { status, stdout, stderr } = run(example, args)
    expect(status).toBe(0)
    expect(stdout).toMatch(/premium\D+\d{4}/)
    expect(stderr).toContain('time limit')
  })

  test('passes a name with quotes and the signs of a shell as text', () => {
    const model = { claimRate: 1, claims: { law: 'exponential', mean: 1 }, premium: 1.25, capital: 20 }
    const plain = run(example, [write('plain.json', model)])
    const odd = run(example, [write(`O'Neil & "Søn"; $(touch made) \`touch made\` *.json`, model)])
    expect(odd).toMatchObject({ status: 0, stdout: plain.stdout, stderr: '' })
    expect(existsSync(join(folder, 'made'))).toBe(false)
  })
})
