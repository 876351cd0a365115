/** What the searches for an intensity share: simulations at a point y of the line, and Robbins-Monro on them. */
import * as E from 'fp-ts/lib/Either.js'
import { failure, orThrow, RuinwiseError } from '../models/failure.js'
import { atIntensity, type SpatialModel } from '../models/geometry/model.js'
import type { Job } from '../sensitivity/job.js'
import type { SampleEstimate } from '../sensitivity/core/sample-estimate.js'
import { chooseSpatial, jobFor } from '../sensitivity/spatial/methods.js'
import type { Coordinate } from './coordinate.js'
import { growing } from './gain.js'
import { robbinsMonro, type RobbinsMonroOptions, type Root, type Signal } from './robbins-monro.js'

export interface IntensitySearch {
  readonly model: SpatialModel
  readonly method: string
  readonly seed: string
  readonly relError: number
  /** A fixed number of paths, in place of an accuracy. */
  readonly paths: number | undefined
  readonly confidence: number
  sample(job: Job, paths: number): Promise<SampleEstimate>
  isStopped(): boolean
  onIterate(soFar: Root): void
}

const PILOT = { work: 2 ** 22, least: 64, most: 2 ** 14 }

/** f and its derivatives of the given orders. Without `paths`, it is a small run of about a fixed cost. */
export function measure(
  search: IntensitySearch,
  intensity: number,
  orders: readonly number[],
  label: string,
  paths?: number,
): Promise<SampleEstimate> {
  const choice = orThrow(chooseSpatial(search.method, orThrow(atIntensity(intensity)(search.model)), orders))
  const few = Math.min(PILOT.most, Math.max(PILOT.least, Math.ceil(PILOT.work / choice.estimator.work)))
  return search.sample(jobFor(choice, `${search.seed}/${label}`), paths ?? few)
}

export function goOnLocating(search: IntensitySearch): void {
  if (search.isStopped())
    throw new RuinwiseError(failure('stopped', 'stopped before the intensity was located'))
}

export interface Iteration extends Pick<RobbinsMonroOptions, 'start' | 'optimiser' | 'goOn'> {
  readonly coordinate: Coordinate
  readonly firstBatch: number
  /** The signal must be known to within this, for it to be linear across the error bar. */
  readonly linearRange: number
  signal(intensity: number, label: string, paths: number): Promise<Signal>
}

/** The zero of a signal whose slope is by the intensity. The root and its trace are given as intensities too. */
export async function iterate(search: IntensitySearch, iteration: Iteration): Promise<Root> {
  const { paths, relError, confidence } = search
  const { coordinate, firstBatch, linearRange, signal, goOn, ...steps } = iteration
  const { fromLine, stretch } = coordinate
  const unstretched = (root: Root): Root => ({
    ...root,
    value: fromLine(root.value),
    standardError: root.standardError * stretch(root.value),
    interval: [fromLine(root.interval[0]), fromLine(root.interval[1])],
    slope: root.slope / stretch(root.value),
    converged: paths === undefined ? root.converged : root.samples >= paths,
    trace: root.trace.map((step) => ({ ...step, x: fromLine(step.x) })),
  })
  const root = await robbinsMonro({
    ...steps,
    tolerance: (y, slope) =>
      paths === undefined
        ? Math.min((relError * fromLine(y)) / stretch(y), linearRange / Math.abs(slope))
        : 0,
    batches: growing(Math.min(firstBatch, Math.ceil((paths ?? Infinity) / 4))),
    maxSamples: paths ?? Infinity,
    confidence,
    goOn: (soFar) => {
      search.onIterate(unstretched(soFar))
      return !search.isStopped() && goOn?.(soFar) !== false
    },
  })((y, batch) => async () => {
    const { slope, slopeError = 0, ...rest } = await signal(fromLine(y), `step${batch.iteration}`, batch.size)
    return E.right({ ...rest, slope: slope * stretch(y), slopeError: slopeError * stretch(y) })
  })()
  return unstretched(orThrow(root))
}
