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

const estimatorOf = async (recipe: Recipe): Promise<Estimator> =>
  'spatial' in recipe ? (await import('../spatial/cook.js')).cookSpatial(recipe) : orThrow(cook(recipe))

let estimator: Estimator

async function compute({ recipe, seed, paths, from, to }: Slice): Promise<void> {
  if (recipe) estimator = await estimatorOf(recipe)
  parentPort?.postMessage(
    Array.from({ length: to - from }, (_, i) => runChunk(estimator, seed, from + i, paths)),
  )
}

// Answers must go out in the order of the slices. A rejection ends the worker, and the caller takes its slices back.
let queue = Promise.resolve()
parentPort?.on('message', (slice: Slice) => (queue = queue.then(() => compute(slice))))
