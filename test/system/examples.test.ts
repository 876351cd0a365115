import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { ROOT, ruinwise } from '../support/command.js'

const examples = (ending) =>
  readdirSync(join(ROOT, 'examples'))
    .filter((name) => name.endsWith(ending))
    .map((name) => `examples/${name}`)

test.each(examples('.ts'))('%s runs', (file) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', 'tsx', file], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  expect([status, stderr]).toEqual([0, ''])
  expect(stdout).toMatch(/\d( %)? ± \d/)
  expect(stdout).not.toMatch(/NaN|undefined/)
})

/** The whole gradient of a treaty with yearly terms is slow, and ψ for ever under a barrier is 1. */
const FLAGS = {
  'examples/programme.yaml': { sensitivity: ['--wrt', 'claimRate', '--rel-error', '0.1'] },
  'examples/dividends.yaml': { estimate: ['--of', 'dividends'], sensitivity: ['--of', 'dividends'] },
}

test.each(examples('.yaml'))('%s has an estimate and a gradient, with no warning', (file) => {
  for (const command of ['estimate', 'sensitivity']) {
    expect(ruinwise([command, file, '--rel-error', '0.02', ...(FLAGS[file]?.[command] ?? [])])).toMatchObject(
      { status: 0, stderr: '' },
    )
  }
})

test.each([
  ['models/x.ts', '../sensitivity/moments.js'],
  ['sensitivity/paths/x.ts', '../../optimizers/gain.js'],
  ['optimizers/x.ts', '../src/index.js'],
  ['optimizers/x.ts', 'node:fs'],
  ['models/x.ts', 'fs'],
  ['src/x.ts', 'fp-ts/Either'],
])('the linter keeps %s from importing %s', async (filePath, source) => {
  const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(`export * from '${source}'\n`, { filePath })
  expect(messages.map(({ ruleId }) => ruleId)).toContain('no-restricted-imports')
})
