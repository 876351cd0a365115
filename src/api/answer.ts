/** Carries out a method's plan, and turns what comes of it into estimates. */
import { isRuinCertain, type Model } from '../../models/model.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import { type Job, estimatorSpecFor } from '../../sensitivity/job.js'
import type { Bounded } from '../../sensitivity/core/method.js'
import type { Choice } from '../../sensitivity/methods.js'
import {
  areAccurate,
  normalInterval,
  pathsWanted,
  probability,
  tolerances,
  unitOf,
} from '../../sensitivity/core/precision.js'
import type { Derivative, Question } from '../../sensitivity/core/question.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { modelWarnings, sampleWarnings, UNDERFLOW } from '../../sensitivity/warnings.js'
import type { Finished, Runner } from '../running/runner.js'
import type { RunOptions, WithDefaults } from './options.js'
import type { Estimate } from './results.js'

export interface Answer {
  /** ψ, then each derivative. */
  readonly estimates: readonly Estimate[]
  /** Of their errors. It is empty for a deterministic method. */
  readonly correlation: SampleEstimate['correlation']
  readonly warnings: readonly string[]
}

/** Runs a job to the options' path count, or until each output is within its tolerance. */
export function runTo(
  job: Job,
  tolerance: (reading: SampleEstimate) => readonly number[],
  options: WithDefaults<RunOptions>,
  runner: Runner,
  corrected = (reading: SampleEstimate): SampleEstimate => reading,
): Promise<Finished> {
  const { paths, onProgress, maxSeconds } = options
  const goal =
    paths === undefined
      ? {
          paths: Infinity,
          wanted: (reading: SampleEstimate) => pathsWanted(corrected(reading), tolerance(reading)),
        }
      : { paths }
  return runner.run(
    job,
    goal,
    onProgress &&
      ((reading, expected) =>
        onProgress({
          value: reading.values[0],
          standardError: reading.standardErrors[0],
          paths: reading.paths,
          seconds: runner.seconds,
          fraction: Math.min(1, Math.max(reading.paths / expected, runner.seconds / maxSeconds)),
        })),
  )
}

export const stopWarning = (runner: Runner, { paths }: RunOptions): string =>
  `${runner.whyStopped} before the ${paths === undefined ? 'accuracy' : 'number of paths'} that was asked for`

function computed(bounds: readonly Bounded[], method: string, question: Question): Answer {
  const accurate = areAccurate(bounds, question)
  const estimates = bounds.map((bounded, i) => ({
    value: bounded.value,
    standardError: 0,
    interval: [bounded.low, bounded.high] as const,
    method,
    paths: 0,
    converged: accurate[i],
  }))
  const isWide = estimates.some(({ converged }) => !converged)
  return {
    estimates,
    correlation: [],
    warnings: isWide ? [`${method} cannot bring its bounds as close as was asked for`] : [],
  }
}

/** What it takes to report a derivative. */
export type Slope = Pick<Derivative, 'order' | 'scale'> & {
  readonly parameter: Pick<Derivative['parameter'], 'path' | 'value'>
}

/** How the first output of a simulation is reported. */
export interface Reporting {
  readonly name: string
  readonly isProbability: boolean
  /** A derivative's standard error, from the sample's. One to which no path has contributed is not known to be 0. */
  errorOf(slope: Slope, reading: SampleEstimate, sampled: number): number
  warnings(reading: SampleEstimate, names: readonly string[], slopes: readonly Slope[]): string[]
}

export const RUIN: Reporting = {
  name: 'ψ',
  isProbability: true,
  errorOf: (slope, { values, standardErrors, paths }, sampled) =>
    sampled || unitOf(slope, values[0] || standardErrors[0]) / paths,
  warnings: sampleWarnings,
}

export const withUnseen = (
  reading: SampleEstimate,
  slopes: readonly Slope[],
  quantity: Reporting,
): SampleEstimate => ({
  ...reading,
  standardErrors: reading.standardErrors.map((error, i) =>
    i === 0 ? error : quantity.errorOf(slopes[i - 1], reading, error),
  ),
})

export async function simulated(
  job: Job,
  { derivatives }: { readonly derivatives: readonly Slope[] },
  method: string,
  options: WithDefaults<RunOptions>,
  runner: Runner,
  quantity = RUIN,
): Promise<Answer> {
  const tolerance = (reading: SampleEstimate): number[] => tolerances(reading, derivatives, options.relError)
  const corrected = (reading: SampleEstimate): SampleEstimate => withUnseen(reading, derivatives, quantity)
  const { reading, isComplete } = await runTo(job, tolerance, options, runner, corrected)
  const estimates = estimatesOf(job.estimator, corrected(reading), method, options.confidence, quantity).map(
    (estimate, i) => ({
      ...estimate,
      converged:
        isComplete ||
        (options.paths === undefined &&
          estimate.standardError <= tolerance(reading)[i] &&
          (quantity.isProbability ? reading.values[0] > 0 : reading.values[0] !== 0)),
    }),
  )
  const names = [quantity.name, ...derivatives.map(({ parameter }) => `the derivative by ${parameter.path}`)]
  const isShort = estimates.some(({ converged }) => !converged)
  return {
    estimates,
    correlation: reading.correlation,
    warnings: [
      ...(isShort ? [stopWarning(runner, options)] : []),
      ...quantity.warnings(reading, names, derivatives),
    ],
  }
}

const estimatesOf = (
  estimator: Estimator,
  reading: SampleEstimate,
  method: string,
  confidence: number,
  quantity: Reporting,
): Omit<Estimate, 'converged'>[] =>
  reading.values.map((raw, i) => {
    const standardError = reading.standardErrors[i]
    const { value, interval } =
      i === 0 && quantity.isProbability
        ? probability(estimator, reading, confidence)
        : { value: raw, interval: normalInterval(raw, standardError, confidence) }
    return { value, standardError, interval, method, paths: reading.paths }
  })

export async function answer(
  model: Model,
  question: Question,
  { method, plan }: Choice,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Answer> {
  const result =
    plan.kind === 'solved'
      ? computed(plan.solve(), method.name, question)
      : await simulated(
          {
            estimator: plan.estimator,
            seed: options.seed,
            estimatorSpec: estimatorSpecFor(model, method.name, question),
          },
          question,
          method.name,
          options,
          runner,
        )
  const isUnderflow = result.estimates[0].interval[1] < 1e-308 && !isTrivial(model)
  const caveats = method.caveat !== undefined && question.derivatives.length > 0 ? [method.caveat] : []
  return {
    ...result,
    warnings: [...modelWarnings(model), ...caveats, ...(isUnderflow ? [UNDERFLOW] : []), ...result.warnings],
  }
}

/** Why this method ran, for a reader. */
export function reasonFor(asked: string, model: Model, { method }: Choice): string {
  if (isTrivial(model))
    return `${isRuinCertain(model) ? 'ruin is certain' : 'ruin is impossible'}, so nothing is left to estimate`
  return `${method.summary}; ${asked === method.name ? 'asked for by name' : 'the most efficient method that applies'}`
}
