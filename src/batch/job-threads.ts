import { Worker } from 'node:worker_threads'
import { failure } from '../../models/failure.js'
import { refusedWith } from './wire.js'

/** Left alone, each thread's young generation grows to 48 MB in the course of a long batch. */
const HEAP = { maxYoungGenerationSizeMb: 12 }

interface Waiting {
  readonly job: string
  readonly settle: (answer: string) => void
}

/** Threads that answer jobs. One that dies fails the job in its hands, and another takes its place. */
export class JobThreads {
  /** Each thread, with the job in its hands. */
  private readonly threads = new Map<Worker, Waiting | undefined>()
  private readonly queue: Waiting[] = []

  constructor(
    private readonly count: number,
    /** How many threads each job may use. */
    private readonly share = 1,
    private readonly entry: URL = new URL('./job-thread.js', import.meta.url),
  ) {}

  ask(job: string): Promise<string> {
    return new Promise((settle) => {
      this.queue.push({ job, settle })
      this.dispatch()
    })
  }

  /** Jobs that are not done get no answer. */
  async close(): Promise<void> {
    const threads = [...this.threads.keys()]
    this.threads.clear()
    this.queue.length = 0
    await Promise.all(threads.map((thread) => thread.terminate()))
  }

  private dispatch(): void {
    if (this.queue.length === 0) return
    const idle = [...this.threads].find(([, held]) => !held)?.[0]
    const thread = idle ?? (this.threads.size < this.count ? this.start() : undefined)
    if (!thread) return
    const [next] = this.queue.splice(0, 1)
    this.threads.set(thread, next)
    thread.postMessage(next.job)
  }

  private start(): Worker {
    const thread = new Worker(this.entry, { execArgv: [], workerData: this.share, resourceLimits: HEAP })
    const finish = (answer: string, isAlive: boolean): void => {
      if (!this.threads.has(thread)) return
      this.threads.get(thread)?.settle(answer)
      if (isAlive) this.threads.set(thread, undefined)
      else this.threads.delete(thread)
      this.dispatch()
    }
    const fail = (reason: string): void =>
      finish(refusedWith(failure('internal', `its thread failed: ${reason}`)), false)
    return thread
      .on('message', (answer: string) => finish(answer, true))
      .on('error', (error: Error) => fail(error.message))
      .on('exit', (status) => fail(`it exited with status ${status}`))
  }
}
