/** A worker process. Jobs run on threads, which leaves this one free to renew their locks. */
import { once } from 'node:events'
import { JobThreads } from '../batch/job-threads.js'
import { VERSION } from '../version.js'
import { connect, QUEUE, within } from './connection.js'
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
  const { bullmq, client, where, explain } = await connect(redis)
  const pool = new JobThreads(threads)
  const worker = new bullmq.Worker<unknown, string>(QUEUE, ({ data }) => pool.ask(String(data)), {
    connection: client,
    concurrency: threads,
    name: workerName(threads),
    ...LOCKS,
  })
  let lastFault = ''
  let done = 0
  worker.on('completed', () => done++)
  worker.on('error', (error) => {
    if (explain(error) !== lastFault)
      tell(`Redis at ${where}: ${(lastFault = explain(error))}. Trying again.`)
  })
  client.on('ready', () => {
    lastFault = ''
    tell(`Redis at ${where} is back.`)
  })
  await worker.waitUntilReady()
  tell(`Ruinwise ${VERSION} takes jobs from ${where}, ${threads} at a time.`)
  if (!signal.aborted) await once(signal, 'abort')
  // With the server gone, no answer can be handed in.
  const isReachable = await within(2, client.ping()).then(Boolean, () => false)
  await (isReachable ? worker.close() : within(1, worker.close(true)).catch(() => undefined))
  await pool.close()
  client.disconnect()
  tell(`Stopped after ${done} jobs.`)
}
