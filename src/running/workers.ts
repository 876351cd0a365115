/** A pool on `worker_threads` itself: tinypool never settles the tasks of a thread that exits, and a run would hang. */
import { Worker } from 'node:worker_threads'
import { isPortable, type EstimatorSpec } from '../../sensitivity/job.js'
import type { Moments } from '../../sensitivity/core/moments.js'
import type { Helpers, Slice } from './helpers.js'

/** A second slice waits in each worker's queue, so that none idles while the main thread computes. */
const SLICES_IN_HAND = 2

// In milliseconds of work ahead.
const WORTH_STARTING = 300
const WORTH_SHARING = 10

interface Lane {
  readonly worker: Worker
  /** A worker answers in the order that it was asked. */
  readonly waiting: ((chunks: Moments[] | undefined) => void)[]
  estimatorSpec?: EstimatorSpec
}

/** Worker threads, each started when there is first work for it. */
export class Workers implements Helpers {
  readonly sliceTime = 20
  private readonly lanes: Lane[] = []
  private isClosed = false
  /** Why the threads were given up, if they were. */
  private fault: string | undefined

  constructor(
    readonly count: number,
    private readonly entry: URL = new URL('./worker.js', import.meta.url),
  ) {}

  get isStarted(): boolean {
    return this.lanes.length > 0
  }

  get worthwhile(): number {
    return this.isStarted ? WORTH_SHARING : WORTH_STARTING
  }

  get warnings(): string[] {
    return this.fault === undefined ? [] : [`a worker thread failed, which cost only time: ${this.fault}`]
  }

  accepts(estimatorSpec: EstimatorSpec): boolean {
    return isPortable(estimatorSpec)
  }

  get hasRoom(): boolean {
    const hasSpace = ({ waiting }: Lane): boolean => waiting.length < SLICES_IN_HAND
    return this.fault === undefined && (this.lanes.length < this.count || this.lanes.some(hasSpace))
  }

  compute(slice: Slice, estimatorSpec: EstimatorSpec): Promise<Moments[] | undefined> {
    return new Promise((settle) => {
      try {
        if (this.lanes.length < this.count) this.start()
        const lane = this.lanes.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a))
        lane.worker.postMessage(lane.estimatorSpec === estimatorSpec ? slice : { ...slice, estimatorSpec })
        lane.estimatorSpec = estimatorSpec
        lane.waiting.push(settle)
      } catch (error) {
        this.fault ??= (error as Error).message
        settle(undefined)
      }
    })
  }

  async close(): Promise<void> {
    this.isClosed = true
    await Promise.all(this.lanes.map(({ worker }) => worker.terminate()))
  }

  private start(): void {
    // The caller's Node flags, such as --input-type or a loader, are not meant for this script.
    const lane: Lane = { worker: new Worker(this.entry, { execArgv: [] }), waiting: [] }
    const fail = (reason: string): void => {
      if (!this.isClosed) this.fault ??= reason
      for (const settle of lane.waiting.splice(0)) settle(undefined)
    }
    lane.worker
      .on('message', (chunks: Moments[]) => lane.waiting.shift()?.(chunks))
      .on('error', (error: Error) => fail(error.message))
      .on('exit', (status) => fail(`it exited with status ${status}`))
    this.lanes.push(lane)
  }
}
