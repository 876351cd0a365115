import type { Tinypool } from 'tinypool'
import type { Recipe } from '../../sensitivity/job.js'
import type { Moments } from '../../sensitivity/moments.js'
import type { Slice } from './worker.js'

/** A second slice waits in each worker's queue, so that none idles while the main thread computes. */
const SLICES_IN_HAND = 2

/** Worker threads that start on first use. */
export class Workers {
  private pool: Promise<Tinypool> | undefined
  private busy = 0
  /** Why the threads were given up, if they were. */
  fault: string | undefined

  constructor(
    private readonly count: number,
    private readonly entry: URL = new URL('./worker.js', import.meta.url),
  ) {}

  get isStarted(): boolean {
    return this.pool !== undefined
  }

  get hasRoom(): boolean {
    return this.fault === undefined && this.busy < SLICES_IN_HAND * this.count
  }

  /** The slice's chunks, or undefined if a worker failed, in which case the caller computes them. */
  async compute(slice: Slice, recipe: Recipe): Promise<Moments[] | undefined> {
    this.busy++
    try {
      const pool = await (this.pool ??= this.start())
      return ((await pool.run(slice)) ?? (await pool.run({ ...slice, recipe }))) as Moments[]
    } catch (error) {
      this.fault ??= error instanceof Error ? error.message : String(error)
      return undefined
    } finally {
      this.busy--
    }
  }

  async close(): Promise<void> {
    await this.pool?.then((pool) => pool.destroy()).catch(() => undefined)
  }

  private async start(): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool')
    const pool = new Tinypool({
      filename: this.entry.href,
      minThreads: this.count,
      maxThreads: this.count,
      concurrentTasksPerWorker: SLICES_IN_HAND,
    })
    pool.on('error', (error: Error) => (this.fault ??= error.message))
    return pool
  }
}
