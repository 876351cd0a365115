/** Robbins and Monro's search for the zero of a function that can only be observed with unbiased noise. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type Failure, failure } from '../models/failure.js'
import { type Interval, normalInterval } from '../sensitivity/core/precision.js'
import { type Average, polyakRuppert } from './averaging.js'
import {
  advance,
  chain,
  decaying,
  gain,
  growing,
  type Observation,
  type Optimiser,
  type Schedule,
} from './optimiser.js'
import { newtonScaling } from './newton.js'

/** An unbiased measurement of the function. The slope sets the steps and the error bar, so it should be good to a tenth. */
export interface Signal {
  readonly value: number
  readonly standardError: number
  readonly slope: number
  readonly slopeError?: number
  /** How many samples it took, if not as many as were asked for. */
  readonly size?: number
}

/** Measures at `x` with a batch of `size` samples. Each `iteration` must use fresh random numbers. */
export type Oracle = (
  x: number,
  batch: { readonly size: number; readonly iteration: number },
) => TaskEither<Failure, Signal>

export interface RobbinsMonroOptions {
  readonly start: number
  /** The standard error of the root at which to stop; or that as a function of the root and the slope there. */
  readonly tolerance: number | ((root: number, slope: number) => number)
  /** Default `chain(newtonScaling, gain(decaying()))`. */
  readonly optimiser?: Optimiser
  /** Default `growing(1024)`. It advances only once the iterates have arrived. */
  readonly batches?: Schedule
  /** Default 200. */
  readonly maxIterations?: number
  /** The most samples to use in all. */
  readonly maxSamples?: number
  /** Default 0.95. */
  readonly confidence?: number
  /** Sees the result so far after each iteration, and stops the search by returning false. */
  readonly goOn?: (soFar: Root) => boolean
}

export interface Iterate extends Signal {
  readonly x: number
  readonly size: number
}

export interface Root {
  readonly value: number
  readonly standardError: number
  readonly interval: Interval
  /** The function's slope there. */
  readonly slope: number
  /** The iterates have settled around the root, so that the error bar can be believed. */
  readonly hasSettled: boolean
  /** They have settled, and the tolerance is met. */
  readonly converged: boolean
  readonly samples: number
  readonly trace: readonly Iterate[]
}

/** An error bar is the signal's over the slope, so the slope must be known to this share of itself. */
const SLOPE_ACCURACY = 0.1

const toObservation = ({ value, standardError, slope, slopeError = 0, size }: Iterate): Observation => ({
  value: [value],
  standardError: [standardError],
  jacobian: [[slope]],
  jacobianError: [[slopeError]],
  weight: size,
})

/** The root that an average gives, and its samples needed over those it holds. */
function summarise(
  average: Average,
  trace: readonly Iterate[],
  options: RobbinsMonroOptions,
): readonly [Root, number] {
  const { tolerance, confidence = 0.95 } = options
  const {
    value: [signal],
    standardError: [noise],
    jacobian: [[slope]],
    jacobianError: [[slopeError]],
  } = average.observation
  const correction = slope === 0 ? 0 : signal / slope
  const value = average.point[0] - correction
  const doubt = slopeError / Math.abs(slope)
  // Before the iterates arrive, the last step is the only measure of how far off they are.
  const standardError =
    slope === 0 ? Infinity : Math.hypot(noise / slope, correction * (average.hasArrived ? doubt : 1))
  const wanted = typeof tolerance === 'number' ? tolerance : tolerance(value, slope)
  const hasSettled = average.hasArrived && average.iterations >= 2 && doubt <= SLOPE_ACCURACY
  const root = {
    value,
    standardError,
    interval: normalInterval(value, standardError, confidence),
    slope,
    hasSettled,
    converged: hasSettled && standardError <= wanted,
    samples: trace.reduce((sum, { size }) => sum + size, 0),
    trace,
  }
  return [root, Math.max(standardError / wanted, doubt / SLOPE_ACCURACY) ** 2]
}

const isFinite = ({ value, standardError, slope, slopeError = 0 }: Signal): boolean =>
  [value, standardError, slope, slopeError].every(Number.isFinite)

const USAGE = 'expected robbinsMonro({ start, tolerance })(oracle), with a function for the oracle'

/**
 * Finds the zero of a function that an oracle measures with unbiased noise, and averages the iterates.
 *
 * @param options The `start`, the `tolerance` for the root's standard error, and any `optimiser`, `batches` and limits.
 * @returns A function from an oracle to a task of the root, with its error and its `trace`.
 * @example
 * const oracle = (x) => async () => E.right({ value: x - 2, standardError: 0.01, slope: 1 })
 * const { value } = await toPromise(robbinsMonro({ start: 0, tolerance: 0.01 })(oracle))
 */
export const robbinsMonro =
  (options: RobbinsMonroOptions) =>
  (oracle: Oracle): TaskEither<Failure, Root> =>
  async () => {
    if (typeof oracle !== 'function' || typeof options?.start !== 'number')
      return E.left(failure('input', USAGE))
    const { optimiser = chain(newtonScaling, gain(decaying())), batches = growing(1024) } = options
    const { maxIterations = 200, maxSamples = Infinity, goOn = () => true } = options
    let [state, average, x] = [optimiser.init, polyakRuppert.init, options.start]
    let trace: readonly Iterate[] = []
    for (let stage = 0, size = Math.min(batches(0), maxSamples); ;) {
      const signal = await oracle(x, { size, iteration: trace.length })()
      if (E.isLeft(signal)) return signal
      if (!isFinite(signal.right))
        return E.left(failure('input', `the oracle gave a number that is not finite at ${x}`))
      const iterate = { size, ...signal.right, x }
      const observation = toObservation(iterate)
      trace = [...trace, iterate]
      average = advance(polyakRuppert, average, [x], observation)[0] as Average
      ;[state, [x]] = advance(optimiser, state, [x], observation)

      const [root, shortfall] = summarise(average, trace, options)
      if (!goOn(root) || root.converged || trace.length >= maxIterations || root.samples >= maxSamples)
        return E.right(root)
      if (average.hasArrived) stage++
      // The last batch is cut to what the tolerance still needs.
      const needed = average.hasArrived
        ? Math.ceil(average.observation.weight * (1.05 * shortfall - 1))
        : Infinity
      size = Math.min(batches(stage), Math.max(batches(0), needed || Infinity), maxSamples - root.samples)
    }
  }
