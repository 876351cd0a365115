/** From moments to estimates: least squares on the controls, and standard errors that own up to what a sample cannot show. */
import { exception } from '../../models/failure.js'
import { ceilingOf } from './combinators.js'
import type { Estimator } from './estimator.js'
import type { Moments } from './moments.js'

export interface SampleEstimate {
  readonly paths: number
  readonly values: readonly number[]
  readonly standardErrors: readonly number[]
  /** Of the errors. Unlike a covariance, it cannot underflow. */
  readonly correlation: readonly (readonly number[])[]
  /** How far the most extreme path moves each plain mean, in its standard errors. */
  readonly dominance: readonly number[]
  /** For each output, whether it is a probability that every path put at 0. */
  readonly neverHit?: readonly boolean[]
  /** How many draws each path averages. */
  readonly averages?: number | undefined
  /** The paths at which neither skew nor the allowance for unseen outcomes would distort an error bar, or as many as come cheap. */
  readonly ample?: number
}

/** Fitting a control costs a bias of order 1/paths, so it needs this many paths to each one. */
const PATHS_PER_CONTROL = 32
/** A control this many standard errors from zero is rounding noise, or has a tail that the sample has not met. */
const STRAY = 6
const COLLINEAR = 1e-9
/** An allowance of this share of the sampled error widens a 95 % interval to one of 95.7 %. */
const SLIGHT = 0.25
/** Steps that take some hundredths of a second. */
const CHEAP = 2 ** 21

/** The share of a parameter that a difference usually spans. */
const SPAN = 0.06

interface Residual {
  readonly mean: Float64Array
  readonly comoment: Float64Array
  /** The variance of a fitted mean over that of one residual. */
  readonly leverage: number
  readonly freedom: number
}

/** Takes each usable control out of all other coordinates in turn. */
function regress({ outputs }: Estimator, moments: Moments): Residual {
  const { count } = moments
  const width = moments.mean.length
  const [mean, comoment] = [moments.mean.slice(), moments.comoment.slice()]
  let [leverage, used] = [1 / count, 0]
  for (let c = outputs; c < width && count >= (used + 1) * PATHS_PER_CONTROL; c++) {
    const pivot = comoment[c * width + c]
    const offset = mean[c]
    if (!(pivot > COLLINEAR * moments.comoment[c * width + c]) || (offset * count) ** 2 > STRAY ** 2 * pivot)
      continue
    const row = comoment.slice(c * width, (c + 1) * width)
    for (let i = 0; i < width; i++) {
      mean[i] -= (row[i] / pivot) * offset
      for (let j = 0; j < width; j++) comoment[i * width + j] -= (row[i] * row[j]) / pivot
    }
    leverage += (offset * offset) / pivot
    used++
  }
  return { mean, comoment, leverage, freedom: Math.max(1, count - 1 - used) }
}

export function estimateFrom(estimator: Estimator, moments: Moments): SampleEstimate {
  const means = meansFrom(estimator, moments)
  return estimator.readout?.(means) ?? means
}

function meansFrom(estimator: Estimator, moments: Moments): SampleEstimate {
  const { count, unit } = moments
  const width = unit.length
  const { mean, comoment, leverage, freedom } = regress(estimator, moments)
  const indices = Array.from({ length: estimator.outputs }, (_, i) => i)
  if (indices.some((i) => !Number.isFinite(mean[i] * unit[i]))) {
    throw exception('method', 'a simulated path gave a number that is not finite')
  }
  const covariance = (i: number, j: number): number => (comoment[i * width + j] / freedom) * leverage
  // An outcome of chance 1/paths may not have occurred yet. It could move a mean by about itself over the paths, or by its surprise.
  const reach = estimator.reach?.(count) ?? []
  const unseen = indices.map((i) => (Math.abs(mean[i]) * (reach[i] < 1 ? reach[i] : 1)) / count)
  const sampled = indices.map((i) => Math.sqrt(Math.max(0, covariance(i, i))))
  const errors = indices.map((i) =>
    Math.hypot(sampled[i], unseen[i], mean[i] * (estimator.allowances?.[i] ?? 0)),
  )
  const excess = Math.max(...indices.map((i) => (sampled[i] > 0 ? unseen[i] / sampled[i] / SLIGHT : 0)))
  const referenceOf = (i: number): number => estimator.references?.[i] ?? 0
  const surpriseOf = (i: number): number =>
    Math.max(estimator.surprises?.[i] ?? 0, estimator.sizes?.[i] ? 1 : 0)
  const isLevel = (i: number): boolean => moments.least[i] === moments.greatest[i]
  // A difference that was 0 on every path may yet be a whole path's value over the step.
  const ofDifference = (i: number, of = referenceOf(i)): number =>
    estimator.allowances?.[i] && moments.least[i] === 0
      ? (moments.greatest[of] * unit[of] * surpriseOf(i)) / SPAN
      : 0
  const ifNeverHit = indices.map((i) =>
    isLevel(i) ? (ceilingOf(estimator, i) || ofDifference(i)) / count : 0,
  )
  const sizeOf = (i: number): number =>
    mean[i] === 0
      ? (ceilingOf(estimator, i) ?? 0)
      : Math.max(Math.abs(mean[i] * unit[i]), estimator.sizes?.[i] ?? 0)
  const standardErrors = errors.map((error, i) =>
    Math.hypot(error * unit[i], ifNeverHit[i], (sizeOf(referenceOf(i)) / count) * surpriseOf(i)),
  )
  const shrink = (i: number): number => (errors[i] * unit[i]) / standardErrors[i]

  return {
    paths: count,
    values: indices.map((i) => mean[i] * unit[i]),
    standardErrors,
    correlation: indices.map((i) =>
      indices.map((j) =>
        i === j ? 1 : (covariance(i, j) / (errors[i] * errors[j])) * shrink(i) * shrink(j) || 0,
      ),
    ),
    neverHit: indices.map((i) => moments.least[i] === 0 && isLevel(i) && Boolean(ceilingOf(estimator, i))),
    averages: estimator.averages,
    ample: Math.min(Math.max(count * excess ** 2, estimator.fewestPaths ?? 0), CHEAP / estimator.work),
    dominance: indices.map((i) => {
      const extreme = Math.max(moments.greatest[i] - moments.mean[i], moments.mean[i] - moments.least[i])
      return extreme / Math.hypot(Math.sqrt(moments.comoment[i * width + i]), moments.mean[i]) || 0
    }),
  }
}
