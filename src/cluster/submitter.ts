/** The side of the queue that adds jobs and collects their answers. */
import { createHash } from 'node:crypto'
import { EventEmitter } from 'node:events'
import type { Queue, QueueEvents } from 'bullmq'
import { exception, failure } from '../../models/failure.js'
import { refusedWith } from '../batch/wire.js'
import { connect, type Connection, isForbidden, QUEUE, within } from './connection.js'

const SILENCE_SECONDS = 10
const CENSUS_EVERY = 1000
/** A notice can be missed while a connection is down, so a job is also looked up this often. */
const LOOK_EVERY = 5000
/** Answers that nobody collects wait this long for their submitter to come back. */
const KEPT = { age: 7 * 24 * 3600 }

/** A worker's name tells submitters how much it can take. */
export const workerName = (threads: number): string => `threads-${threads}`

export class Submitter {
  private readonly queue: Queue<string, string>
  private readonly events: QueueEvents
  private readonly finished = new EventEmitter().setMaxListeners(0)
  private readonly pending = new Set<(error: Error) => void>()
  private ended: Error | undefined
  private timer: NodeJS.Timeout | undefined
  /** The threads of the workers that are connected. */
  threads = 0

  private constructor(private readonly connection: Connection) {
    const { bullmq, client, options } = connection
    const streams = { events: { maxLen: 1000 } }
    // The census notices a lost server, so single errors need no more than a listener.
    this.queue = new bullmq.Queue<string, string>(QUEUE, { ...options, streams })
    this.events = new bullmq.QueueEvents(QUEUE, options)
    this.queue.on('error', () => undefined)
    this.events
      .on('error', (error) => isForbidden(error) && this.lose(error))
      .on('completed', ({ jobId, returnvalue }, notice) => {
        // The notice holds a copy of the answer.
        if (this.finished.emit(jobId, returnvalue))
          client.xdel(this.queue.keys.events, notice).catch(() => undefined)
      })
      .on('failed', ({ jobId }) => this.finished.emit(jobId))
  }

  static async open(url: string): Promise<Submitter> {
    const submitter = new Submitter(await connect(url))
    await submitter.census()
    if (!submitter.ended) return submitter
    await submitter.close()
    throw submitter.ended
  }

  /**
   * A worker's answer to a job. The same job under the same `key` has the same place in the queue,
   * so a submitter that starts again collects what was done meanwhile. Rejects if the server is lost.
   */
  ask(job: string, key: string, isUrgent = false): Promise<string> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended)
      this.pending.add(reject)
      this.follow(job, this.idOf(job, key), isUrgent)
        .then(resolve, (error: unknown) => this.lose(error))
        .finally(() => this.pending.delete(reject))
    })
  }

  /** Takes a job off the queue, unless a worker has it in hand. */
  withdraw(job: string, key: string): void {
    this.remove(this.idOf(job, key))
  }

  async close(): Promise<void> {
    this.end(exception('stopped', 'the run has ended'))
    const { client, disconnect } = this.connection
    // Answers that were looked up still have their notices. Another submitter looks up any that it misses by this.
    const cleared = client.xtrim(this.queue.keys.events, 'MAXLEN', 0)
    await within(
      1,
      Promise.allSettled([cleared, this.events.close(), this.queue.close()]).then(() => client.ping()),
    ).catch(() => undefined)
    disconnect()
  }

  private idOf(job: string, key: string): string {
    return `job-${createHash('sha256').update(`${key}\n`).update(job).digest('hex')}`
  }

  private remove(id: string): void {
    this.queue.remove(id).catch(() => undefined)
  }

  private async follow(job: string, id: string, lifo: boolean): Promise<string> {
    let answer: string | undefined
    let wake = (): void => undefined
    const onFinished = (value?: string): void => {
      answer ??= value
      wake()
    }
    this.finished.on(id, onFinished)
    try {
      while (answer === undefined && !this.ended) {
        const state = await this.queue.getJobState(id)
        if (state === 'unknown' && answer === undefined)
          await this.queue.add('job', job, { jobId: id, lifo, removeOnComplete: KEPT, removeOnFail: KEPT })
        if (state === 'completed' || state === 'failed') answer ??= await this.collect(id)
        else if (answer === undefined && !this.ended)
          await new Promise<void>((resolve) => {
            const timer = setTimeout(resolve, LOOK_EVERY).unref()
            wake = () => resolve(clearTimeout(timer))
          })
      }
      if (answer === undefined) throw this.ended
      this.remove(id)
      return answer
    } finally {
      this.finished.off(id, onFinished)
    }
  }

  private async collect(id: string): Promise<string | undefined> {
    const job = await this.queue.getJob(id)
    return (
      job && (job.returnvalue ?? refusedWith(failure('internal', `the workers failed: ${job.failedReason}`)))
    )
  }

  private async census(): Promise<void> {
    try {
      const [workers] = await within(
        SILENCE_SECONDS,
        Promise.all([this.queue.getWorkers(), this.events.waitUntilReady()]),
      )
      // The server lists the clients of all its databases.
      const counts = workers
        .filter(({ db = 0 }) => Number(db) === this.connection.database)
        .map(({ rawname }) => Number(/threads-(\d+)$/.exec(rawname)?.[1] ?? 1))
      this.threads = counts.reduce((a, b) => a + b, 0)
      if (!this.ended) this.timer = setTimeout(() => void this.census(), CENSUS_EVERY)
    } catch (error) {
      this.lose(error)
    }
  }

  private lose(error: unknown): void {
    const { where, explain, unusable } = this.connection
    this.end(
      isForbidden(error)
        ? unusable(error)
        : exception('internal', `the Redis server at ${where} failed: ${explain(error)}`),
    )
  }

  private end(reason: Error): void {
    this.ended ??= reason
    clearTimeout(this.timer)
    for (const reject of this.pending) reject(this.ended)
  }
}
