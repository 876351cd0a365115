/** Carries out a method's plan, and turns what comes of it into estimates. */
import {
  type Estimand,
  type Evaluator,
  isProbability,
  type Problem,
  type Query,
  type Slope,
} from '../../optimizers/problem.js'
import { brief } from '../../models/wording.js'
import { CONTRADICTION } from '../../optimizers/calibration.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import type { Job } from '../../sensitivity/job.js'
import type { Bounded } from '../../sensitivity/core/method.js'
import {
  areAccurate,
  normalInterval,
  pathsWanted,
  probability,
  tolerances,
} from '../../sensitivity/core/precision.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import type { Finished, Runner } from '../running/runner.js'
import type { RunOptions, WithDefaults } from './options.js'
import type { Estimate } from './results.js'

/** A simulation may have no variance at all. It then meets a bound only to this share. */
const ROUNDING = 1e-9

export interface Answer {
  /** The quantity, then each derivative. */
  readonly estimates: readonly Estimate[]
  /** Of their errors. It is empty for a deterministic method. */
  readonly correlation: SampleEstimate['correlation']
  readonly warnings: readonly string[]
  /** A simulation that contradicts a solved bound. */
  readonly isRefuted?: boolean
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

function whatWouldHelp(
  estimates: readonly Estimate[],
  allowed: readonly number[],
  { paths, relError }: WithDefaults<RunOptions>,
  { seconds }: Runner,
): string {
  const excess = Math.max(...estimates.map(({ standardError }, i) => standardError / allowed[i]))
  return paths === undefined && excess > 1 && excess < Infinity
    ? `. That would take about ${brief(Number((seconds * excess ** 2).toPrecision(1)))} s; this run has a relative error of ${brief(Number((relError * excess).toPrecision(2)))}`
    : ''
}

function computed(bounds: readonly Bounded[], method: string, query: Query): Answer {
  const accurate = areAccurate(bounds, query)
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

export const withUnseen = (
  reading: SampleEstimate,
  slopes: readonly Slope[],
  quantity: Estimand,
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
  quantity: Estimand,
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
          (isProbability(quantity) ? reading.values[0] > 0 : reading.values[0] !== 0)),
    }),
  )
  const names = [
    quantity.symbol,
    ...derivatives.map(({ parameter }) => `the derivative by ${parameter.path}`),
  ]
  const isShort = estimates.some(({ converged }) => !converged)
  return {
    estimates,
    correlation: reading.correlation,
    warnings: [
      ...(isShort
        ? [stopWarning(runner, options) + whatWouldHelp(estimates, tolerance(reading), options, runner)]
        : []),
      ...quantity.warnings(reading, names, derivatives),
    ],
  }
}

const estimatesOf = (
  estimator: Estimator,
  reading: SampleEstimate,
  method: string,
  confidence: number,
  quantity: Estimand,
): Omit<Estimate, 'converged'>[] =>
  reading.values.map((raw, i) => {
    const standardError = reading.standardErrors[i]
    const { value, interval } =
      i === 0 && isProbability(quantity)
        ? probability(estimator, reading, confidence)
        : { value: raw, interval: normalInterval(raw, standardError, confidence) }
    return { value, standardError, interval, method, paths: reading.paths }
  })

/** A simulation that contradicts what is known without one has missed something, whatever its error bar says. */
function checkedAgainst(problem: Problem, result: Answer): Answer {
  const [{ value, standardError, interval }] = result.estimates
  const [low, high] = problem.bounds?.() ?? [-Infinity, Infinity]
  const reach = (end: number): number =>
    CONTRADICTION * Math.max(standardError, Math.abs(end - value) / 2) + ROUNDING * value
  const broken =
    value + reach(interval[1]) < low
      ? `at least ${brief(low)}`
      : value - reach(interval[0]) > high && `at most ${brief(high)}`
  if (!broken) return result
  return {
    ...result,
    isRefuted: true,
    estimates: result.estimates.map((estimate) => ({ ...estimate, converged: false })),
    warnings: [
      ...result.warnings,
      `this estimate is not to be trusted, since the transform shows that ${problem.quantity.symbol} is ${broken}. Try another method, or more paths`,
    ],
  }
}

export async function answer(
  problem: Problem,
  evaluator: Evaluator,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Answer> {
  const { query, method, plan, estimatorSpec } = evaluator
  const result =
    plan.kind === 'solved'
      ? computed(plan.solve(), method.name, query)
      : checkedAgainst(
          problem,
          await simulated(
            { estimator: plan.estimator, seed: options.seed, estimatorSpec },
            query,
            method.name,
            options,
            runner,
            problem.quantity,
          ),
        )
  const [{ value, interval }] = result.estimates
  return { ...result, warnings: [...evaluator.warnings({ value, high: interval[1] }), ...result.warnings] }
}
