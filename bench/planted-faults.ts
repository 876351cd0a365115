// Plants each fault in a temporary copy of the source, and runs the test file that should catch it. An argument picks faults by name.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { FAULTS } from './planted-faults-list.js'

interface Report {
  readonly success: boolean
  readonly testResults: readonly {
    readonly assertionResults: readonly { readonly status: string; readonly fullName: string }[]
  }[]
}

const ROOT = fileURLToPath(new URL('..', import.meta.url))
const COPIED = [
  'models',
  'sensitivity',
  'optimizers',
  'src',
  'test',
  'bench',
  'examples',
  'dist',
  'package.json',
  'tsconfig.json',
  'vitest.config.ts',
]

const faults = FAULTS.filter(({ name }) => new RegExp(process.argv[2] ?? '').test(name))
const copy = mkdtempSync(join(tmpdir(), 'ruinwise-faults-'))

/** The first test that fails. A file that does not even load has caught nothing. */
function firstFailure(test: string): string | undefined {
  const output = join(copy, 'report.json')
  rmSync(output, { force: true })
  const flags = ['--bail=1', '--maxWorkers=1', '--no-cache', '--reporter=json', `--outputFile=${output}`]
  if (test.startsWith('test/system/')) flags.push('--config=test/system/vitest.config.ts')
  spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', test, ...flags], { cwd: copy })
  const { success, testResults } = JSON.parse(readFileSync(output, 'utf8')) as Report
  const failed = testResults
    .flatMap((file) => file.assertionResults)
    .find(({ status }) => status === 'failed')
  if (!success && !failed) throw new Error(`${test} does not run`)
  return failed?.fullName
}

try {
  for (const entry of COPIED) cpSync(join(ROOT, entry), join(copy, entry), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'))
  for (const test of new Set(faults.map((fault) => fault.test)))
    if (firstFailure(test) !== undefined) throw new Error(`${test} fails with no fault planted`)

  let caught = 0
  for (const { name, file, sound, faulty, test } of faults) {
    const source = readFileSync(join(ROOT, file), 'utf8')
    const parts = source.split(sound)
    if (parts.length !== 2) throw new Error(`${file} should hold this once: ${sound}`)
    writeFileSync(join(copy, file), parts.join(faulty))
    const failure = firstFailure(test)
    writeFileSync(join(copy, file), source)
    caught += Number(failure !== undefined)
    console.log(
      `${failure === undefined ? 'MISSED' : 'caught'}  ${name}\n        ${test}: ${failure ?? 'all passed'}`,
    )
  }
  console.log(`${caught} of ${faults.length} faults caught`)
  process.exitCode = caught === faults.length ? 0 : 1
} finally {
  rmSync(copy, { recursive: true, force: true })
}
