import { text } from '../../models/codecs/combinators.js'
import { orThrow } from '../../models/failure.js'
import { allowedMiss, type Calibrated, calibration, type TracePoint } from '../../optimizers/calibration.js'
import type { Problem } from '../../optimizers/problem.js'
import { FEWEST_PATHS } from '../../sensitivity/core/precision.js'
import type { Runner } from '../running/runner.js'
import { optionsFirst } from './guards.js'
import type { QuantityOptions, WithDefaults } from './options.js'
import { ofField, targetOf, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { budgetFor, measuringFor, onFreshPaths, ROBBINS_MONRO, searchWarnings } from './searching.js'

export interface CalibrateOptions extends QuantityOptions {
  /** The parameter to solve for, by its path in the model file. */
  readonly for: string
  /** The value that the quantity is to have. */
  readonly target: number
}

export interface CalibrateResult extends Estimate, Provenance {
  readonly parameter: string
  readonly target: number
  readonly iterations: number
  readonly trace: readonly TracePoint[]
  /** The quantity at the calibrated value, on fresh paths. */
  readonly achieved: Estimate
}

function otherRoots({ value, others }: Calibrated, path: string, symbol: string): string[] {
  if (others.length === 0) return []
  const which =
    others.length > 1 ? 'the one' : others[0] < value ? 'the upper one, which is' : 'the lower one, which is'
  const count = others.length > 1 ? 'several roots' : 'two roots'
  return [
    `${symbol} is not monotone in ${path}, and there are ${count}. This is ${which} nearest to the model's value; there is another near ${others.map((x) => x.toPrecision(2)).join(' and ')}`,
  ]
}

/** The premium stays fixed in money unless it is the parameter. */
export async function calibrateWith(
  problem: Problem,
  settled: WithDefaults<CalibrateOptions>,
  runner: Runner,
): Promise<CalibrateResult> {
  const [{ quantity }, { target }] = [problem, settled]
  const [variable, measuring] = [orThrow(problem.variable(settled.for)), measuringFor(settled, runner)]
  const root = await calibration(measuring, { quantity, variable, target }, budgetFor(settled, runner))
  const paths = Math.max(FEWEST_PATHS, Math.ceil(root.paths / 2))
  const check = await onFreshPaths(measuring, orThrow(variable.at(root.value)), paths, settled, runner)
  const [achieved] = check.estimates
  const misses =
    root.hasSettled &&
    Math.abs(achieved.value - target) > allowedMiss(achieved, root.quantityError) + root.rounding
  const { method, plan } = root.evaluator
  const isIterated = plan.kind === 'simulated'
  const reason = `${isIterated ? 'iterates on' : 'solves for the root of'} ${quantity.symbol} by ${method.name}, which ${method.summary}`
  const warnings = [
    ...otherRoots(root, variable.path, quantity.symbol),
    ...(misses ? ['the check on fresh paths misses the target by more than its error allows'] : []),
    ...searchWarnings(root, check, problem, settled, runner),
    ...variable.warnings,
  ]
  return {
    parameter: variable.path,
    target,
    value: root.value,
    standardError: root.standardError,
    interval: root.interval,
    method: isIterated ? ROBBINS_MONRO : method.name,
    paths: root.paths,
    converged: root.converged && !misses && !check.isRefuted,
    iterations: root.trace.length,
    trace: root.trace,
    achieved,
    ...provenance(settled, runner, reason, warnings, problem),
  }
}

/** The value of one parameter at which ψ or another quantity, or the mean of a spatial functional, equals a target. */
export const calibrate = optionsFirst('calibrate', (options: CalibrateOptions) =>
  withProblem(
    options,
    ({ quantity }) => ({
      required: { for: text, target: targetOf(quantity) },
      optional: ofField,
      methods: [ROBBINS_MONRO],
    }),
    calibrateWith,
  ),
)
