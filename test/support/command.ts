import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const COMMAND = join(ROOT, 'dist/cli/ruinwise.js')

/** Runs the built command. */
export const ruinwise = (args, options = {}) =>
  spawnSync(process.execPath, [COMMAND, ...args], { encoding: 'utf8', cwd: ROOT, ...options })

/** A folder that is removed after the test file, and a function that writes a file there and returns its path. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'ruinwise-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  const write = (name, content) => {
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(
      path,
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    )
    return path
  }
  return { folder, write }
}
