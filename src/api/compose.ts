/** Estimators as values, for pipelines that are put together by hand. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { decoded, mapping, oneOf } from '../../models/codecs/combinators.js'
import { exception, type Failure, orThrow, toFailure } from '../../models/failure.js'
import * as estimators from '../../sensitivity/core/combinators.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import type { EstimatorSpec } from '../../sensitivity/job.js'
import { riskProblem } from '../../optimizers/problems/risk.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { sampleWarnings } from '../../sensitivity/warnings.js'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { runTo, stopWarning } from './answer.js'
import type { MethodName } from './method-name.js'
import { type RunOptions, withDefaults } from './options.js'
import { derivativeFields } from './sensitivity.js'
import { withRunner } from './task.js'
import { asEstimator, optionsFirst } from './guards.js'

export interface EstimatorOptions {
  /** A method that simulates. Default `auto`. */
  readonly method?: MethodName | undefined
  /** Parameters to differentiate by. Default none. */
  readonly wrt?: readonly string[] | undefined
  /** Default 1. */
  readonly order?: number | undefined
}

const EstimatorOptions = mapping(
  {},
  { method: oneOf('method', ['auto', ...METHOD_NAMES]), ...derivativeFields },
)

export interface Simulation extends Pick<
  SampleEstimate,
  'paths' | 'values' | 'standardErrors' | 'correlation'
> {
  readonly converged: boolean
  readonly warnings: readonly string[]
}

/** An estimator that has been transformed is a new object, so it has no spec and stays on the calling thread. */
const estimatorSpecs = new WeakMap<Estimator, EstimatorSpec | undefined>()

/**
 * A model's estimator, whose outputs are ψ and then the derivatives by `wrt`.
 *
 * @param options The `method`, the parameters to differentiate by (`wrt`, by default none), and the `order`.
 * @returns A function from a risk model to the estimator, or to a failure.
 * @example
 * const tilted = await toPromise(ruinEstimator({ method: 'tilt', wrt: ['claimRate'] })(model))
 */
export const ruinEstimator = optionsFirst(
  'ruinEstimator',
  (options: EstimatorOptions = {}) =>
    (given: AnyModel): E.Either<Failure, Estimator> =>
      E.tryCatch(() => {
        const model = orThrow(asRisk('ruinEstimator', given))
        const { method = 'auto', wrt = [], order = 1 } = decoded(EstimatorOptions, options)
        const problem = riskProblem(model)
        const derivatives = wrt.map((path) => orThrow(problem.derivative(path, order)))
        const by = orThrow(
          problem.evaluator(method, { derivatives, relError: 1 }, ({ plan }) => plan.kind === 'simulated'),
        )
        if (by.plan.kind === 'solved')
          throw exception(
            'method',
            `ψ is computed here by ${by.method.name}, so there is nothing to simulate`,
          )
        estimatorSpecs.set(by.plan.estimator, by.estimatorSpec)
        return by.plan.estimator
      }, toFailure),
)

/**
 * Runs an estimator until each output has the relative error asked for, or for a number of paths.
 *
 * @param options The options of a run, such as `relError`, `paths` and `seed`.
 * @returns A function from an estimator to a task of the outputs' means, standard errors and correlation.
 * @example
 * const { values, standardErrors } = await toPromise(simulate({ paths: 10_000 })(estimator))
 */
export const simulate = optionsFirst(
  'simulate',
  (options: RunOptions = {}) =>
    (estimator: Estimator): TaskEither<Failure, Simulation> =>
      withRunner(withDefaults(options, {}, {}), async (settled) => {
        const estimatorSpec = estimatorSpecs.get(estimator)
        const job = { estimator: asEstimator('simulate', estimator), seed: settled.seed, estimatorSpec }
        const tolerance = ({ values }: SampleEstimate): number[] =>
          values.map((value) => settled.relError * Math.abs(value))
        const { reading, isComplete } = await runTo(job, tolerance, settled)
        const { paths, values, standardErrors, correlation } = reading
        const names = values.map((_, i) => `output ${i}`)
        const warnings = [
          ...(isComplete ? [] : [stopWarning(settled)]),
          ...sampleWarnings(reading, names),
          ...settled.runner.warnings,
        ]
        return { paths, values, standardErrors, correlation, converged: isComplete, warnings }
      }),
  'estimator',
)

/**
 * Transforms each path's outputs into `outputs` new ones. The controls stay.
 *
 * @param outputs How many numbers `f` returns.
 * @param f From one path's outputs to the new ones.
 * @returns A function from an estimator to the transformed one.
 * @example
 * const difference = mapEstimator(1, ([a, b]) => [a - b])(estimator)
 */
export const mapEstimator = optionsFirst(
  'mapEstimator',
  (outputs: number, f: (values: readonly number[]) => readonly number[]) =>
    (estimator: Estimator): Estimator =>
      estimators.map(outputs, f)(asEstimator('mapEstimator', estimator)),
  'estimator',
)

/**
 * Makes a control variate of the output at `index`, whose true mean is known.
 *
 * @param index The output, counted from 0.
 * @param mean Its true mean.
 * @returns A function from an estimator to one with that output as a control.
 * @example
 * const controlled = withControl(1, 0.5)(estimator)
 */
export const withControl = optionsFirst(
  'withControl',
  (index: number, mean: number) =>
    (estimator: Estimator): Estimator =>
      estimators.withControl(index, mean)(asEstimator('withControl', estimator)),
  'estimator',
)

/**
 * The outputs of several estimators side by side, from independent paths.
 *
 * @param parts The estimators.
 * @returns One estimator with all their outputs, in order.
 * @example
 * const both = combine(estimator, fromPath(1, (random) => [random.uniform()]))
 */
export const combine = (...parts: readonly Estimator[]): Estimator =>
  estimators.combine(...parts.map((part) => asEstimator('combine', part)))
