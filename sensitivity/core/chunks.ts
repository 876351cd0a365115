/** A run is cut into chunks. Chunk i always draws from stream (seed, i), so it can be computed anywhere. */
import { stream } from '../../models/random/stream.js'
import { type Estimator, run } from './estimator.js'
import type { Moments } from './moments.js'

/** About a millisecond. */
const CHUNK_WORK = 2 ** 17
const MOST_PATHS = 2 ** 12

export const chunkSize = ({ work }: Estimator): number =>
  Math.min(MOST_PATHS, 2 ** Math.max(0, Math.round(Math.log2(CHUNK_WORK / work))))

/** Chunk `index` of a run of `paths` paths, which may be infinitely many. */
export function runChunk(estimator: Estimator, seed: string, index: number, paths: number): Moments {
  const size = chunkSize(estimator)
  return run(stream(seed, index), Math.min(size, paths - index * size))(estimator)
}
