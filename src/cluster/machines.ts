/** The workers of a cluster as helpers of one long run. Whatever they fail to deliver, the caller computes. */
import { randomUUID } from 'node:crypto'
import { orThrow, toFailure } from '../../models/failure.js'
import { isPortable, type EstimatorSpec } from '../../sensitivity/job.js'
import type { Moments } from '../../sensitivity/core/moments.js'
import { readAnswer, toWire } from '../batch/wire.js'
import type { Helpers, Slice } from '../running/helpers.js'
import { VERSION } from '../version.js'
import { within } from './connection.js'
import { decodeChunks } from './slices.js'
import { Submitter } from './submitter.js'

const SLICES_A_THREAD = 2
const PATIENCE_SECONDS = 10

class Machines implements Helpers {
  readonly worthwhile = 300
  readonly sliceTime = 250
  readonly isStarted = false
  private readonly key = randomUUID()
  private readonly inHand = new Set<string>()
  private fault: string | undefined
  private hasSeenWorkers = false
  private hasKeptCode = false

  constructor(private readonly submitter: Submitter) {}

  get count(): number {
    this.hasSeenWorkers ||= this.submitter.threads > 0
    return this.submitter.threads
  }

  get hasRoom(): boolean {
    return this.fault === undefined && this.inHand.size < SLICES_A_THREAD * this.count
  }

  get warnings(): string[] {
    return [
      this.count === 0 &&
        !this.hasSeenWorkers &&
        `no worker of version ${VERSION} is connected, so this machine did all the work`,
      this.hasKeptCode && 'workers run no code of yours, so this machine did all the work',
      this.fault !== undefined && `the cluster failed, which cost only time: ${this.fault}`,
    ].filter((warning) => warning !== false)
  }

  accepts(estimatorSpec: EstimatorSpec): boolean {
    const isData =
      isPortable(estimatorSpec) && !('spatial' in estimatorSpec && 'module' in estimatorSpec.spatial)
    this.hasKeptCode ||= !isData
    return isData
  }

  async compute(slice: Slice, estimatorSpec: EstimatorSpec): Promise<Moments[] | undefined> {
    const job = toWire({ version: VERSION, slice: { ...slice, estimatorSpec } })
    // A calibration may ask for the same slice twice.
    if (this.inHand.has(job)) return undefined
    this.inHand.add(job)
    const asked = this.submitter
      .ask(job, this.key, true)
      .then((answer) => decodeChunks(slice, orThrow(readAnswer(answer))))
    asked
      .catch((error: unknown) => (this.fault ??= toFailure(error).message))
      .finally(() => this.inHand.delete(job))
    // A slice that is late keeps its place in hand, so that a busy cluster is not asked for more.
    return within(PATIENCE_SECONDS, asked).catch(() => undefined)
  }

  close(): Promise<void> {
    for (const job of this.inHand) this.submitter.withdraw(job, this.key)
    return this.submitter.close()
  }
}

export const machinesAt = async (url: string): Promise<Helpers> => new Machines(await Submitter.open(url))
