/** The entry point of a worker thread: it computes chunks of the estimator that a recipe describes. */
import { parentPort } from 'node:worker_threads'
import { orThrow } from '../../models/failure.js'
import { runChunk } from '../../sensitivity/chunks.js'
import type { Estimator } from '../../sensitivity/estimator.js'
import { cook, type Recipe } from '../../sensitivity/job.js'

export interface Slice {
  /** It can be megabytes long, so it is sent only when it changes. */
  readonly recipe?: Recipe
  readonly seed: string
  readonly paths: number
  readonly from: number
  readonly to: number
}

let estimator: Estimator

parentPort?.on('message', ({ recipe, seed, paths, from, to }: Slice) => {
  if (recipe) estimator = orThrow(cook(recipe))
  parentPort?.postMessage(
    Array.from({ length: to - from }, (_, i) => runChunk(estimator, seed, from + i, paths)),
  )
})
