/** The entry point of a worker thread: it computes chunks of the estimator that a spec describes. */
import { parentPort } from 'node:worker_threads'
import { runChunk } from '../../sensitivity/core/chunks.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import type { EstimatorSpec } from '../../sensitivity/job.js'
import { estimatorOf } from './estimator-of.js'
import type { Slice } from './helpers.js'

let estimator: Estimator

/** A spec can be megabytes long, so it is sent only when it changes. */
async function compute(slice: Slice & { readonly estimatorSpec?: EstimatorSpec }): Promise<void> {
  const { estimatorSpec, seed, paths, from, to } = slice
  if (estimatorSpec) estimator = await estimatorOf(estimatorSpec)
  parentPort?.postMessage(
    Array.from({ length: to - from }, (_, i) => runChunk(estimator, seed, from + i, paths)),
  )
}

// Answers must go out in the order of the slices. A rejection ends the worker, and the caller takes its slices back.
let queue = Promise.resolve()
parentPort?.on('message', (slice: Slice) => (queue = queue.then(() => compute(slice))))
