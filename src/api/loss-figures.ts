/** The figures of one subject's claims, as estimates: solved where the transform serves, and otherwise simulated. */
import { exception, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { type Bounded, halfWidth } from '../../sensitivity/core/method.js'
import { normalInterval } from '../../sensitivity/core/precision.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { type Profile, profileEstimator } from '../../sensitivity/job.js'
import {
  claimsOf,
  knownOf,
  type LossFigures,
  lossFigures,
  type Subject,
} from '../../sensitivity/quantities/losses.js'
import { whyNoTotal } from '../../sensitivity/solvers/book/total.js'
import { runTo } from './answer.js'
import { DEFAULTS } from './options.js'
import type { Estimate } from './results.js'
import type { Running } from './task.js'

/** A figure that is infinite is null. */
export type Figures = Readonly<Record<keyof LossFigures, Estimate | null>>

export interface Found {
  readonly figures: Figures
  /** Each line's Euler share of `tvar`. */
  readonly allocations: readonly Estimate[]
}

/** Bounds are taken this far, whatever is asked for, so that shares add up in all the digits that are printed. */
export const FINE = 1e-5

/** A finer error that is asked for applies to what is solved, since one table would take hours of simulation. */
export const simulatedError = ({ relError }: Running): number => Math.max(relError, DEFAULTS.relError)

/** Its error is measured against `size`. */
export const solvedEstimate = (bounded: Bounded, relError: number, size = bounded.value): Estimate => ({
  value: bounded.value,
  standardError: 0,
  interval: [bounded.low, bounded.high],
  method: 'transform',
  paths: 0,
  converged: halfWidth(bounded) <= relError * Math.abs(size),
})

/** Runs a profile until each output's error is within the share that is asked for of its size. */
export async function simulatedEstimates(
  model: Model,
  profile: Profile,
  sizes: (values: readonly number[]) => readonly number[],
  options: Running,
): Promise<Estimate[]> {
  const { confidence, paths, seed } = options
  const job = {
    estimator: orThrow(profileEstimator(model, profile)),
    estimatorSpec: { model: model.spec, ...profile },
    seed: `${seed}/${JSON.stringify(profile)}`,
  }
  const tolerance = ({ values }: SampleEstimate): number[] =>
    sizes(values).map((size) => simulatedError(options) * size)
  const { reading, isComplete } = await runTo(job, tolerance, options)
  return reading.values.map((value, i) => {
    const standardError = reading.standardErrors[i]
    return {
      value,
      standardError,
      interval: normalInterval(value, standardError, confidence),
      method: 'cross-entropy',
      paths: reading.paths,
      converged: isComplete || (paths === undefined && standardError <= tolerance(reading)[i]),
    }
  })
}

/** The sum of some independent estimates, less another. */
export function excessOf(parts: readonly Estimate[], whole: Estimate, confidence: number): Estimate {
  const all = [whole, ...parts]
  const value = parts.reduce((sum, part) => sum + part.value, -whole.value)
  const standardError = Math.hypot(...all.map((one) => one.standardError))
  const slack = all.reduce(
    (sum, { paths, interval }) => sum + (paths === 0 ? (interval[1] - interval[0]) / 2 : 0),
    0,
  )
  const [low, high] = normalInterval(value, standardError, confidence)
  const converged = all.every((one) => one.converged)
  const { method, paths } = all.find((one) => one.paths > 0) ?? whole
  return { method, paths, value, standardError, interval: [low - slack, high + slack], converged }
}

function solved(claims: Model, level: number, relError: number): Found {
  const [figures, shares] = lossFigures(claims, level, Math.min(FINE, relError))
  const entries = Object.entries(figures).map(([key, one]) => [
    key,
    one ? solvedEstimate(one, relError) : null,
  ])
  return {
    figures: Object.fromEntries(entries) as Figures,
    allocations: shares.map((share) => solvedEstimate(share, relError, figures.tvar?.value)),
  }
}

async function simulated(model: Model, losses: Subject, level: number, options: Running): Promise<Found> {
  const [tvar, quantile, mean, deviation, ...allocations] = await simulatedEstimates(
    model,
    { losses, level, relError: simulatedError(options) },
    // The shares, and a quantile of 0, are measured against the tail mean.
    (values) => values.map((value, i) => (i > 3 ? values[0] : value || values[0])),
    options,
  )
  const known = knownOf(claimsOf(model, losses))
  if (known.mean === Infinity)
    return { figures: { mean: null, standardDeviation: null, var: quantile, tvar: null }, allocations: [] }
  return {
    figures: {
      mean: known.mean === undefined ? mean : { ...mean, method: 'transform', paths: 0, converged: true },
      standardDeviation: known.hasVariance ? deviation : null,
      var: quantile,
      tvar,
    },
    allocations,
  }
}

/** A number of paths asks for a simulation. */
export function figuresFor(model: Model, subject: Subject, level: number, options: Running): Promise<Found> {
  const [claims, { runner, paths, relError }] = [claimsOf(model, subject), options]
  if (claims.claimRate > 0 && (paths !== undefined || whyNoTotal(claims)))
    return simulated(model, subject, level, options)
  if (runner.isStopped() && !whyNoTotal(model))
    throw exception('stopped', `${runner.whyStopped} before all lines were solved`)
  return Promise.resolve(solved(claims, level, relError))
}
