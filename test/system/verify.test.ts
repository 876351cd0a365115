import { spawnSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CASES } from '../../bench/coverage-cases.js'
import { coverage } from '../../bench/coverage-count.js'
import { FAULTS } from '../../bench/planted-faults-list.js'
import { ROOT, ruinwise, scratch } from '../support/command.js'

const QUICK = ['--effort', '0.15', '--variations', '0', '--threads', '1']
const SEEDS = 30
const { folder } = scratch()

test.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml')))(
  'verify passes on %s',
  (name) => {
    const { status, stdout } = ruinwise(['verify', `examples/${name}`, ...QUICK, '--json'])
    expect([status, JSON.parse(stdout).verdict]).toEqual([0, 'pass'])
  },
)

test('a build that drops κ exits 1, and so does the replay that it prints', () => {
  cpSync(join(ROOT, 'dist/cli'), join(folder, 'cli'), { recursive: true })
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'))
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'))
  for (const file of readdirSync(join(folder, 'cli')).map((name) => join(folder, 'cli', name)))
    writeFileSync(file, readFileSync(file, 'utf8').replace(' * tilt.mgf ** k', ''))
  const shell = (command) =>
    spawnSync(
      'sh',
      ['-c', command.replace('ruinwise', '"$0" "$1"'), process.execPath, join(folder, 'cli/ruinwise.js')],
      { cwd: ROOT, encoding: 'utf8' },
    )
  const first = shell('ruinwise verify examples/motor.yaml --set capital=1 --set premium=15 --paths 4000')
  const again = shell(first.stdout.trimEnd().split('\n').at(-1))
  expect([first.status, again.status]).toEqual([1, 1])
  const [, subject] = /^Failed: agreement, (.*claimRate.*): found/m.exec(first.stdout)
  expect(again.stdout.split('\n').find((row) => row.includes(subject))).toMatch(/^fail /)
})

test('the report has the verdicts where they are asked for', () => {
  const { stdout } = ruinwise(['report', 'examples/sensors.yaml', '--verify'])
  expect(stdout).toMatch(/## Verification[^#]*Verdict: pass[^#]*Mecke[^]*--verify/)
})

test('the example finds both printed formulas biased, and neither mended one', () => {
  const { stdout } = spawnSync(process.execPath, ['--import', 'tsx', 'examples/printed-formulas.ts'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  expect(stdout.match(/as printed: BIASED\n.*a miss of/g)).toHaveLength(2)
  expect(stdout.match(/mended: no bias found/g)).toHaveLength(2)
})

test('95 % intervals cover, over all cases together and roughly in each', async () => {
  const shares = []
  for (const study of CASES.filter(({ against }) => against === undefined)) {
    const tallies = await coverage(study, SEEDS)
    // At 95 %, more than 8 misses in 30 have a chance of 1e-5.
    for (const { covered } of tallies) expect(covered, `${study.name}, ${study.method}`).toBeGreaterThan(0.7)
    shares.push(tallies.at(-1).covered)
  }
  const mean = shares.reduce((a, b) => a + b) / shares.length
  expect(Math.abs(mean - 0.95)).toBeLessThan(3.5 * Math.sqrt((0.95 * 0.05) / (SEEDS * shares.length)))
})

test.each(FAULTS)('the place for $name is still in the source', ({ file, sound }) =>
  expect(readFileSync(join(ROOT, file), 'utf8').split(sound)).toHaveLength(2),
)
