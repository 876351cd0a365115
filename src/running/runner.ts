import { runChunk } from '../../sensitivity/core/chunks.js'
import type { Job } from '../../sensitivity/job.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import type { Helpers } from './helpers.js'
import { host } from './host.js'
import { type Goal, Ledger } from './ledger.js'

/** The key of the limits on a run that is one of many. No user can name it. */
export const PART = Symbol('part')

export interface Part {
  /** The user's limit on the whole, of which this run's `maxSeconds` is a share. */
  readonly wholeSeconds: number
  /** Every simulation takes this many paths. Unlike the option `paths`, it does not keep `auto` from solving. */
  readonly paths?: number
}

export interface Limits {
  readonly [PART]?: Part | undefined
  readonly threads: number
  readonly maxSeconds: number
  readonly signal?: AbortSignal | undefined
}

export interface Finished {
  readonly reading: SampleEstimate
  readonly isComplete: boolean
}

// All in milliseconds. The clock decides who computes a chunk, and never what a complete run returns.
const OWN_TURN = 4
const REPORT_EVERY = 100

const sleep = (time: number): Promise<void> => new Promise((wake) => setTimeout(wake, time))

/** This many steps repay the workers' start on any machine. */
const SURELY_LONG = 1e8

/** Runs jobs within one time limit, on the calling thread and, once a job would repay their start, on workers. */
export class Runner {
  private readonly started = performance.now()
  private readonly helpers: Helpers[]

  constructor(
    private readonly limits: Limits,
    threads = host.threads(limits.threads - 1),
  ) {
    this.helpers = threads ? [threads] : []
  }

  /** They are closed with the runner. */
  enlist(helpers: Helpers): void {
    this.helpers.push(helpers)
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000
  }

  isStopped(): boolean {
    return this.limits.signal?.aborted === true || this.seconds >= this.limits.maxSeconds
  }

  /** Why a run that is not complete ended. */
  get whyStopped(): string {
    const { signal, maxSeconds, [PART]: part } = this.limits
    if (signal?.aborted) return 'the run was interrupted'
    return part
      ? `this run's share of the time limit of ${part.wholeSeconds} s ran out`
      : `the time limit of ${maxSeconds} s was reached`
  }

  get warnings(): string[] {
    return this.helpers.flatMap(({ warnings }) => warnings)
  }

  /** Always computes the first chunk, so that there is something to report. */
  async run(
    job: Job,
    asked: Goal,
    onProgress?: (reading: SampleEstimate, expected: number) => void,
  ): Promise<Finished> {
    const paths = this.limits[PART]?.paths
    const goal = paths === undefined ? asked : { paths }
    const ledger = new Ledger(job.estimator, goal)
    let [perChunk, reported] = [0, performance.now()]
    let isFirst = true
    let thrown: { readonly error: unknown } | undefined
    const onError = (error: unknown): void => void (thrown = { error })
    do {
      if (perChunk > 0)
        for (const helpers of this.helpers) this.share(helpers, job, goal, ledger, perChunk, onError)
      const own = this.takeTurn(job, goal, ledger)
      // The first chunk may include a pilot run, and so says little of the others.
      if (own !== undefined) perChunk = isFirst ? Number.MIN_VALUE : own
      isFirst = false
      await (own === undefined ? sleep(1) : host.breathe())
      if (thrown) throw thrown.error
      if (onProgress && performance.now() - reported >= REPORT_EVERY) {
        onProgress(ledger.reading(), ledger.expected)
        reported = performance.now()
      }
    } while (!ledger.isComplete && !this.isStopped())
    return { reading: ledger.reading(), isComplete: ledger.isComplete }
  }

  async close(): Promise<void> {
    await Promise.all(this.helpers.map((helpers) => helpers.close()))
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
    workers: Helpers,
    { estimator, estimatorSpec, seed }: Job,
    goal: Goal,
    ledger: Ledger,
    perChunk: number,
    onError: (error: unknown) => void,
  ): void {
    // The first chunks run before the compiler has warmed up, and overstate the work ahead.
    const isLong = goal.paths < Infinity && goal.paths * estimator.work > SURELY_LONG
    if (
      !estimatorSpec ||
      !workers.accepts(estimatorSpec) ||
      (!workers.isStarted && !isLong && this.seconds < 0.05)
    )
      return
    const threads = this.helpers.reduce((sum, { count }) => sum + count, 1)
    while (workers.hasRoom && ledger.chunksAhead * perChunk > workers.worthwhile) {
      const fairShare = ledger.chunksAhead / (2 * threads)
      const [from, to] = ledger.issue(Math.ceil(Math.min(workers.sliceTime / perChunk, fairShare)))
      workers
        .compute({ seed, paths: goal.paths, from, to }, estimatorSpec)
        .then((chunks) =>
          chunks ? chunks.forEach((chunk, i) => ledger.enter(from + i, chunk)) : ledger.takeBack(from, to),
        )
        .catch(onError)
    }
  }
}
