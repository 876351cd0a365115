import type { SingleBar } from 'cli-progress'
import type { Progress } from '../api/options.js'
import { count, withError } from '../format.js'

/** A run that ends sooner shows no bar. */
const QUIET_SECONDS = 0.5

export interface ProgressBar {
  readonly update: (progress: Progress) => void
  readonly stop: () => void
}

/** A bar on standard error, where that is a terminal. */
export async function progressBar(): Promise<ProgressBar | undefined> {
  if (!process.stderr.isTTY) return undefined
  const { default: library } = await import('cli-progress')
  let bar: SingleBar | undefined
  return {
    update: ({ value, standardError, paths, seconds, fraction }) => {
      if (seconds < QUIET_SECONDS) return
      const status = `${withError({ value, standardError, interval: [value, value] })}, ${count(paths)} paths`
      if (!bar) {
        bar = new library.SingleBar({
          format: '[{bar}] {percentage} %  {status}',
          barsize: 24,
          clearOnComplete: true,
          linewrap: true,
        })
        bar.start(1, fraction, { status })
      }
      bar.update(fraction, { status })
    },
    stop: () => bar?.stop(),
  }
}
