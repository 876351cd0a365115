import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import { COMMAND, ROOT } from './command.js'

export const BASE = {
  claimRate: 2,
  claims: { law: 'gamma', shape: 2.5, rate: 1 },
  premium: { loading: 0.2 },
  capital: 20,
}

export const parseLines = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))

/** The whole lines of a file of results. */
export const recordsIn = (path) => (existsSync(path) ? parseLines(readFileSync(path, 'utf8')) : [])

/** The time taken is all that may differ between two runs. */
export const timeless = (data) =>
  JSON.parse(JSON.stringify(data, (key, value) => (key === 'seconds' ? undefined : value)))

export async function until(holds) {
  while (!(await holds())) await sleep(20)
}

/** Starts the built command, which is ended with the test. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd: ROOT, ...options })
  const run = { child, stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (run[name] += text))
  run.ended = once(child, 'close').then(([status]) => ({ status, stdout: run.stdout, stderr: run.stderr }))
  run.kill = (signal = 'SIGKILL') => (child.kill(signal), run.ended)
  onTestFinished(() => run.kill())
  return run
}
