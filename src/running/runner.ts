import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises'
import { runChunk } from '../../sensitivity/chunks.js'
import { isPortable, type Job } from '../../sensitivity/job.js'
import type { Reading } from '../../sensitivity/reading.js'
import { type Goal, Ledger } from './ledger.js'
import { Workers } from './workers.js'

export interface Limits {
  readonly threads: number
  readonly maxSeconds: number
  readonly signal?: AbortSignal | undefined
}

export interface Finished {
  readonly reading: Reading
  readonly isComplete: boolean
}

// All in milliseconds. The clock decides who computes a chunk, and never what a complete run returns.
const WORTH_STARTING_WORKERS = 300
const WORTH_SHARING = 10
const WORKER_SLICE = 20
const OWN_TURN = 4
const REPORT_EVERY = 100

/** This many steps repay the workers' start on any machine. */
const SURELY_LONG = 1e8

/** Runs jobs within one time limit, on the calling thread and, once a job would repay their start, on workers. */
export class Runner {
  private readonly started = performance.now()

  constructor(
    private readonly limits: Limits,
    private readonly workers = new Workers(limits.threads - 1),
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000
  }

  isStopped(): boolean {
    return this.limits.signal?.aborted === true || this.seconds >= this.limits.maxSeconds
  }

  /** Why a run that is not complete ended. */
  get whyStopped(): string {
    return this.limits.signal?.aborted
      ? 'the run was interrupted'
      : `the time limit of ${this.limits.maxSeconds} s was reached`
  }

  get warnings(): string[] {
    const { fault } = this.workers
    return fault === undefined ? [] : [`a worker thread failed, which cost only time: ${fault}`]
  }

  /** Always computes the first chunk, so that there is something to report. */
  async run(
    job: Job,
    goal: Goal,
    onProgress?: (reading: Reading, expected: number) => void,
  ): Promise<Finished> {
    const ledger = new Ledger(job.estimator, goal)
    let [perChunk, reported] = [0, performance.now()]
    let thrown: { readonly error: unknown } | undefined
    const onError = (error: unknown): void => void (thrown = { error })
    do {
      if (perChunk > 0) this.share(job, goal, ledger, perChunk, onError)
      const own = this.takeTurn(job, goal, ledger)
      perChunk = own ?? perChunk
      await (own === undefined ? sleep(1) : breathe())
      if (thrown) throw thrown.error
      if (onProgress && performance.now() - reported >= REPORT_EVERY) {
        onProgress(ledger.reading(), ledger.expected)
        reported = performance.now()
      }
    } while (!ledger.isComplete && !this.isStopped())
    return { reading: ledger.reading(), isComplete: ledger.isComplete }
  }

  close(): Promise<void> {
    return this.workers.close()
  }

  /** Computes chunks for a moment. Returns the time of the quickest, or undefined if all are handed out. */
  private takeTurn({ estimator, seed }: Job, goal: Goal, ledger: Ledger): number | undefined {
    let quickest: number | undefined
    for (let now = performance.now(), end = now + OWN_TURN; now < end && !ledger.isComplete;) {
      const index = ledger.issueOne()
      if (index === undefined) break
      ledger.enter(index, runChunk(estimator, seed, index, goal.paths))
      const before = now
      now = performance.now()
      quickest = Math.min(quickest ?? Infinity, now - before)
    }
    return quickest
  }

  private share(
    { estimator, recipe, seed }: Job,

    goal: Goal,
    ledger: Ledger,
    perChunk: number,
    onError: (error: unknown) => void,
  ): void {
    const { workers } = this
    // The first chunks run before the compiler has warmed up, and overstate the work ahead.
    const isLong = goal.paths < Infinity && goal.paths * estimator.work > SURELY_LONG
    if (!recipe || !isPortable(recipe) || (!workers.isStarted && !isLong && this.seconds < 0.05)) return
    while (
      workers.hasRoom &&
      ledger.chunksAhead * perChunk > (workers.isStarted ? WORTH_SHARING : WORTH_STARTING_WORKERS)
    ) {
      const fairShare = ledger.chunksAhead / (2 * this.limits.threads)
      const [from, to] = ledger.issue(Math.ceil(Math.min(WORKER_SLICE / perChunk, fairShare)))
      workers
        .compute({ seed, paths: goal.paths, from, to }, recipe)
        .then((chunks) =>
          chunks ? chunks.forEach((chunk, i) => ledger.enter(from + i, chunk)) : ledger.takeBack(from, to),
        )
        .catch(onError)
    }
  }
}
