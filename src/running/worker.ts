/** The entry point of a worker thread: it computes chunks of the estimator that a recipe describes. */
import { orThrow } from '../../models/failure.js'
import { runChunk } from '../../sensitivity/chunks.js'
import type { Estimator } from '../../sensitivity/estimator.js'
import { cook, type Recipe } from '../../sensitivity/job.js'
import type { Moments } from '../../sensitivity/moments.js'

export interface Slice {
  /** Names the job. A recipe can be megabytes long, so it is sent only to a worker that asks for it. */
  readonly key: number
  readonly recipe?: Recipe
  readonly seed: string
  readonly paths: number
  readonly from: number
  readonly to: number
}

let current: { readonly key: number; readonly estimator: Estimator } | undefined

/** The moments of each chunk, or undefined to ask for the recipe. */
export default function compute({ key, recipe, seed, paths, from, to }: Slice): Moments[] | undefined {
  if (recipe && current?.key !== key) current = { key, estimator: orThrow(cook(recipe)) }
  if (current?.key !== key) return undefined
  const { estimator } = current
  return Array.from({ length: to - from }, (_, i) => runChunk(estimator, seed, from + i, paths))
}
