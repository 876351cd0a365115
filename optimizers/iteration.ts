/** Robbins-Monro on one parameter, which it steps on its coordinate's line. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../models/failure.js'
import { chain, clipping, decaying, gain, growing, type Optimiser, projection } from './optimiser.js'
import type { Coordinate } from './coordinate.js'
import type { Measuring } from './problem.js'
import { robbinsMonro, type Root, type Signal } from './robbins-monro.js'

export interface Budget {
  /** A fixed number of paths, in place of an accuracy. */
  readonly paths: number | undefined
  readonly confidence: number
  readonly onIterate: (soFar: Root) => void
}

export interface Iteration {
  readonly coordinate: Coordinate
  /** On the line: the first point, and the ends that no step passes. */
  readonly start: number
  readonly low: number
  readonly high: number
  /** Turns a signal into a step of the right size. */
  readonly scaling: Optimiser
  readonly firstBatch: number
  /** The standard error of the parameter to reach at a value. */
  tolerance(value: number): number
  /** The signal must be known to within this, for it to be linear across the error bar. */
  readonly linearRange: number
  signal(value: number, iteration: number, paths: number): Promise<Signal>
  /** Sees the root on the line. */
  goOn?(soFar: Root): boolean
}

/** No step changes a positive parameter by more than a factor e^0.5. */
export const LONGEST_STEP = 0.5

/** The zero of a signal whose slope is by the parameter. The root and its trace are values of the parameter too. */
export async function iterate({ engine }: Measuring, budget: Budget, iteration: Iteration): Promise<Root> {
  const { paths, confidence } = budget
  const { coordinate, start, low, high, scaling, firstBatch, tolerance, linearRange, signal, goOn } =
    iteration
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
    start,
    optimiser: chain(scaling, gain(decaying()), clipping(LONGEST_STEP), projection([low], [high])),
    tolerance: (y, slope) =>
      paths === undefined ? Math.min(tolerance(fromLine(y)) / stretch(y), linearRange / Math.abs(slope)) : 0,
    batches: growing(Math.min(firstBatch, Math.ceil((paths ?? Infinity) / 4))),
    maxSamples: paths ?? Infinity,
    confidence,
    goOn: (soFar) => {
      budget.onIterate(unstretched(soFar))
      return !engine.isStopped() && goOn?.(soFar) !== false
    },
  })((y, batch) => async () => {
    const { slope, slopeError = 0, ...rest } = await signal(fromLine(y), batch.iteration, batch.size)
    return E.right({ ...rest, slope: slope * stretch(y), slopeError: slopeError * stretch(y) })
  })()
  return unstretched(orThrow(root))
}
