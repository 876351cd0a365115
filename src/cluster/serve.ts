/** A worker process. Jobs run on threads, which leaves this one free to renew their locks. */
import { once } from 'node:events'
import { JobThreads } from '../batch/job-threads.js'
import { VERSION } from '../version.js'
import { connect, isForbidden, QUEUE, within } from './connection.js'
import { workerName } from './submitter.js'

/** A job whose worker has been silent for 10 s goes to another, three times at most. */
const LOCKS = { lockDuration: 10_000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 3 }

export interface Service {
  readonly redis: string
  readonly threads: number
  /** Ends the service once the jobs in hand are done. */
  readonly signal: AbortSignal
  readonly tell: (line: string) => void
}

export async function serve({ redis, threads, signal, tell }: Service): Promise<void> {
  const { bullmq, client, options, where, explain, unusable, disconnect } = await connect(redis)
  const pool = new JobThreads(threads)
  const worker = new bullmq.Worker<unknown, string>(QUEUE, ({ data }) => pool.ask(String(data)), {
    ...options,
    concurrency: threads,
    name: workerName(threads),
    ...LOCKS,
  })
  let lastFault = ''
  let done = 0
  worker.on('completed', () => done++)
  const forbidden = new Promise<never>((_, reject) =>
    worker.on('error', (error) => {
      if (isForbidden(error)) reject(error)
      else if (explain(error) !== lastFault)
        tell(`Redis at ${where}: ${(lastFault = explain(error))}. Trying again.`)
    }),
  )
  client.on('ready', () => {
    lastFault = ''
    tell(`Redis at ${where} is back.`)
  })
  let isReachable = false
  try {
    await Promise.race([forbidden, worker.waitUntilReady()])
    tell(`Ruinwise ${VERSION} takes jobs from ${where}, ${threads} at a time.`)
    if (!signal.aborted) await Promise.race([forbidden, once(signal, 'abort')])
    isReachable = await within(2, client.ping()).then(Boolean, () => false)
  } catch (error) {
    throw unusable(error)
  } finally {
    // With the server gone, no answer can be handed in.
    await (isReachable ? worker.close() : within(1, worker.close(true)).catch(() => undefined))
    await pool.close()
    disconnect()
  }
  tell(`Stopped after ${done} jobs.`)
}
