import type { EstimatorSpec } from '../../sensitivity/job.js'
import type { Moments } from '../../sensitivity/core/moments.js'

/** The chunks `from` up to `to` of a run of `paths` paths. */
export interface Slice {
  readonly seed: string
  readonly paths: number
  readonly from: number
  readonly to: number
}

/** Whoever computes chunks beside the calling thread: worker threads, or other machines. */
export interface Helpers {
  /** Their threads in all. */
  readonly count: number
  readonly isStarted: boolean
  readonly hasRoom: boolean
  /** The milliseconds of work ahead from which sharing pays. */
  readonly worthwhile: number
  /** The milliseconds of work in a slice. */
  readonly sliceTime: number
  readonly warnings: readonly string[]
  accepts(estimatorSpec: EstimatorSpec): boolean
  /** The slice's chunks, or undefined if that failed, in which case the caller computes them. */
  compute(slice: Slice, estimatorSpec: EstimatorSpec): Promise<Moments[] | undefined>
  close(): Promise<void>
}
