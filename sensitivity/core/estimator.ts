import type { Random } from '../../models/random/stream.js'
import { type Moments, momentsOf } from './moments.js'
import type { SampleEstimate } from './sample-estimate.js'

/**
 * A pure description of a simulation. Each path gives a vector: first the `outputs`, whose means are
 * wanted, then the `controls`, whose means are known to be zero and which take variance off the outputs.
 */
export interface Estimator {
  readonly outputs: number
  readonly controls: number
  /** About how many random steps a path takes. It sets the size of a chunk, and so is part of the seed's meaning. */
  readonly work: number
  /** No path gives more than this for the first output. It bounds the mean when every path gave 0. */
  readonly ceiling?: number | undefined
  /** The same for each output, where several are probabilities. */
  readonly ceilings?: readonly number[] | undefined
  /** For each output, what one path of a kind not yet met could give, as a multiple of the first output's mean. */
  readonly surprises?: readonly number[] | undefined
  /** For each output, a bound on its mean that a path's value may well reach. A surprise is a multiple of that, and at least 1. */
  readonly sizes?: readonly number[] | undefined
  /** For each output, the one whose mean that is a multiple of, where it is not the first. */
  readonly references?: readonly number[] | undefined
  /** Where the law bounds it: how far an outcome of chance 1/paths lies from each of the first outputs' means, as a share of it. */
  readonly reach?: ((paths: number) => readonly number[]) | undefined
  /** Each path is the mean of this many draws that share a part, so a run needs fewer. */
  readonly averages?: number | undefined
  /** Its samples are so skewed that a run should have this many paths, as far as they come cheap. */
  readonly fewestPaths?: number | undefined
  /** The first output is 0 or 1, and no control acts on it. */
  readonly isBinomial?: boolean | undefined
  /** For each output, a share of it that its bias stays within. It is added to the standard error. */
  readonly allowances?: readonly number[] | undefined
  /** Where what is wanted is a function of the means: the estimates of that, from theirs. */
  readonly readout?: ((means: SampleEstimate) => SampleEstimate) | undefined
  /** One column for each coordinate, with one entry for each path. */
  sample(random: Random, paths: number): Float64Array[]
}

export const columns = (width: number, paths: number): Float64Array[] =>
  Array.from({ length: width }, () => new Float64Array(paths))

export const run =
  (random: Random, paths: number) =>
  (estimator: Estimator): Moments =>
    momentsOf(estimator.sample(random, paths))

/**
 * An estimator from a function that simulates one path and returns its `outputs` numbers.
 *
 * @param outputs How many numbers a path gives.
 * @param path Simulates one path, drawing only from `random`.
 * @param work About how many random steps a path takes. It sets the size of a chunk.
 * @returns An estimator of the means of those numbers.
 * @example
 * const square = fromPath(1, (random) => [random.uniform() ** 2])
 */
export const fromPath = (
  outputs: number,
  path: (random: Random) => readonly number[],
  work = 16,
): Estimator => ({
  outputs,
  controls: 0,
  work,
  sample: (random, paths) => {
    const out = columns(outputs, paths)
    for (let i = 0; i < paths; i++) path(random).forEach((value, k) => (out[k][i] = value))
    return out
  },
})
