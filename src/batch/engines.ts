import { VERSION } from '../version.js'
import { JobThreads } from './job-threads.js'
import type { Engine } from './run-book.js'

/** With fewer rows than threads, each row gets several. */
export function onThreads(threads: number, rows: number): Engine {
  const pool = new JobThreads(threads, Math.max(1, Math.floor(threads / rows)))
  return { room: () => 2 * threads, ask: (job) => pool.ask(job), close: () => pool.close() }
}

/** Enough jobs wait in the queue to keep every worker busy, and no more, since each holds its model. */
export async function onCluster(url: string, tell: (line: string) => void): Promise<Engine> {
  const submitter = await (await import('../cluster/submitter.js')).Submitter.open(url)
  let hadWorkers = true
  const timer = setInterval(() => {
    if (hadWorkers && submitter.threads === 0)
      tell(`Waiting for a worker of version ${VERSION}: ruinwise worker --redis URL`)
    hadWorkers = submitter.threads > 0
  }, 1000)
  return {
    room: () => 16 + 4 * submitter.threads,
    ask: (job, row) => submitter.ask(job, String(row)),
    close: () => (clearInterval(timer), submitter.close()),
  }
}
