import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { causeOf, refusal } from '../files/write-file.js'

/** On Linux, a killed process stays listed until its parent collects it. */
const isZombie = (pid: string): boolean => /\) Z [^)]*$/.test(contentOf(`/proc/${pid}/stat`))

/** A process on another machine cannot be asked, and counts as running. */
function isRunning(holder: string): boolean {
  const [, pid, host] = /^(\d+) on (.*)$/.exec(holder) ?? []
  if (pid === undefined) return false
  if (host !== hostname()) return true
  try {
    return Number(pid) !== process.pid && process.kill(Number(pid), 0) && !isZombie(pid)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

function contentOf(file: string): string {
  try {
    return readFileSync(file, 'utf8')
  } catch {
    return ''
  }
}

/** Keeps a second batch from writing to `path`, and returns the release. The lock of a dead process is taken over. */
export function lock(path: string): () => void {
  const file = `${path}.lock`
  const release = (): void => rmSync(file, { force: true })
  for (let isRetry = false; ; isRetry = true) {
    try {
      writeFileSync(file, `${process.pid} on ${hostname()}`, { flag: 'wx' })
      return release
    } catch (error) {
      const fault = error as NodeJS.ErrnoException
      if (fault.code !== 'EEXIST') throw refusal(path, causeOf(fault))
      const holder = contentOf(file)
      if (isRetry || isRunning(holder))
        throw refusal(
          path,
          `another batch is writing it (process ${holder}). If that has ended, remove ${file}`,
        )
      release()
    }
  }
}
