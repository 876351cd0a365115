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
import { brokenBound } from '../../optimizers/refutation.js'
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
import type { Finished } from '../running/runner.js'
import type { Estimate } from './results.js'
import type { Running } from './task.js'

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
  options: Running,
  corrected = (reading: SampleEstimate): SampleEstimate => reading,
): Promise<Finished> {
  const { paths, onProgress, maxSeconds, runner } = options
  const wanted = (reading: SampleEstimate): number => pathsWanted(corrected(reading), tolerance(reading))
  const report = (reading: SampleEstimate, expected: number): void =>
    onProgress?.({
      value: reading.values[0],
      standardError: reading.standardErrors[0],
      paths: reading.paths,
      seconds: runner.seconds,
      fraction: Math.min(1, Math.max(reading.paths / expected, runner.seconds / maxSeconds)),
    })
  return runner.run(job, paths === undefined ? { paths: Infinity, wanted } : { paths }, onProgress && report)
}

export const stopWarning = ({ runner, paths }: Running): string =>
  `${runner.whyStopped} before the ${paths === undefined ? 'accuracy' : 'number of paths'} that was asked for`

function whatWouldHelp(
  estimates: readonly Estimate[],
  allowed: readonly number[],
  { paths, relError, runner: { seconds } }: Running,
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
  const warnings = accurate.every(Boolean)
    ? []
    : [`${method} cannot bring its bounds as close as was asked for`]
  return { estimates, correlation: [], warnings }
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
  options: Running,
  quantity: Estimand,
): Promise<Answer> {
  const tolerance = (reading: SampleEstimate): number[] => tolerances(reading, derivatives, options.relError)
  const corrected = (reading: SampleEstimate): SampleEstimate => withUnseen(reading, derivatives, quantity)
  const { reading, isComplete } = await runTo(job, tolerance, options, corrected)
  const [final, { confidence, paths }] = [corrected(reading), options]
  const isMeasured =
    paths === undefined && (isProbability(quantity) ? reading.values[0] > 0 : reading.values[0] !== 0)
  const estimates = final.values.map((raw, i): Estimate => {
    const standardError = final.standardErrors[i]
    const { value, interval } =
      i === 0 && isProbability(quantity)
        ? probability(job.estimator, final, confidence)
        : { value: raw, interval: normalInterval(raw, standardError, confidence) }
    const converged = isComplete || (isMeasured && standardError <= tolerance(reading)[i])
    return { value, standardError, interval, method, paths: final.paths, converged }
  })
  const names = [
    quantity.symbol,
    ...derivatives.map(({ parameter }) => `the derivative by ${parameter.path}`),
  ]
  const isShort = estimates.some(({ converged }) => !converged)
  return {
    estimates,
    correlation: reading.correlation,
    warnings: [
      ...(isShort ? [stopWarning(options) + whatWouldHelp(estimates, tolerance(reading), options)] : []),
      ...quantity.warnings(reading, names, derivatives),
    ],
  }
}

function checkedAgainst(problem: Problem, result: Answer): Answer {
  const broken = brokenBound(problem, result.estimates[0])
  if (!broken) return result
  const warning = `this estimate is not to be trusted, since the transform shows that ${problem.quantity.symbol} is ${broken}. Try another method, or more paths`
  const estimates = result.estimates.map((estimate) => ({ ...estimate, converged: false }))
  return { ...result, isRefuted: true, estimates, warnings: [...result.warnings, warning] }
}

export async function answer(problem: Problem, evaluator: Evaluator, options: Running): Promise<Answer> {
  const { query, method, plan, estimatorSpec } = evaluator
  const { seed } = options
  const result =
    plan.kind === 'solved'
      ? computed(plan.solve(), method.name, query)
      : checkedAgainst(
          problem,
          await simulated({ ...plan, seed, estimatorSpec }, query, method.name, options, problem.quantity),
        )
  const [{ value, interval }] = result.estimates
  return { ...result, warnings: [...evaluator.warnings({ value, high: interval[1] }), ...result.warnings] }
}
