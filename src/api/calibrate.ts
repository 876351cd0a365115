import * as E from 'fp-ts/lib/Either.js'
import { listOf, nonNegative, text } from '../../models/codecs/combinators.js'
import { type Failure, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import { allowedMiss, type Calibrated, calibration, type TracePoint } from '../../optimizers/calibration.js'
import type { Problem } from '../../optimizers/problem.js'
import { FEWEST_PATHS } from '../../sensitivity/core/precision.js'
import { type AnyModel, asRisk, isSpatial } from '../../models/any-model.js'
import { ruin } from '../../sensitivity/quantities/ruin.js'
import { optionsFirst } from './guards.js'
import type { MethodOptions, QuantityOptions } from './options.js'
import { ofField, targetOf, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { budgetFor, measuringFor, onFreshPaths, ROBBINS_MONRO, searchWarnings } from './searching.js'
import type { Running } from './task.js'
import type { ProfilePoint, ProfileResult } from './profiles.js'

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
async function calibrateWith(problem: Problem, settled: Running<CalibrateOptions>): Promise<CalibrateResult> {
  const [{ quantity }, { target }] = [problem, settled]
  const [variable, measuring] = [orThrow(problem.variable(settled.for)), measuringFor(settled)]
  const root = await calibration(measuring, { quantity, variable, target }, budgetFor(settled))
  const paths = Math.max(FEWEST_PATHS, Math.ceil(root.paths / 2))
  const check = await onFreshPaths(measuring, orThrow(variable.at(root.value)), paths, settled)
  const [achieved] = check.estimates
  const misses =
    root.hasSettled &&
    Math.abs(achieved.value - target) > allowedMiss(achieved, root.quantityError) + root.rounding
  const { method, plan } = root.evaluator
  const isIterated = plan.kind === 'simulated'
  const reason = `${isIterated ? 'iterates on' : 'solves for the root of'} ${quantity.symbol} by ${method.name}, which ${method.summary}`
  const warnings = [
    ...otherRoots(root, variable.path, quantity.symbol),
    ...(misses
      ? [
          `the check ${achieved.paths > 0 ? 'on fresh paths' : 'at the root'} misses the target by more than its error allows`,
        ]
      : []),
    ...searchWarnings(root, check, problem, settled),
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
    ...provenance(settled, reason, warnings, problem),
  }
}

/** What a fitted model's other laws would say. The code for that is loaded only for such a model. */
async function doubtsOfFit(model: AnyModel): Promise<string[]> {
  if (isSpatial(model) || !model.spec.fit) return []
  return (await import('../../sensitivity/fitting/disagreement.js')).disagreements(model)
}

/**
 * The value of one parameter at which ψ or another quantity, or the mean of a spatial functional, equals a target.
 *
 * @param options The parameter to solve `for`, the `target`, the quantity (`of`), the `method`, and the options of a run.
 * @returns A function from a model to a task of the parameter's value with its error, and what it `achieved`.
 * @example
 * const { value, interval } = await toPromise(calibrate({ for: 'capital', target: 0.005 })(model))
 */
export const calibrate = optionsFirst('calibrate', (options: CalibrateOptions) =>
  withProblem(
    options,
    ({ quantity }) => ({
      required: { for: text, target: targetOf(quantity) },
      optional: ofField,
      methods: [ROBBINS_MONRO],
    }),
    async (problem, settled, model): Promise<CalibrateResult> => {
      const result = await calibrateWith(problem, settled)
      return { ...result, warnings: [...result.warnings, ...(await doubtsOfFit(model))] }
    },
  ),
)

export interface FrontierOptions extends MethodOptions {
  readonly target: number
  readonly capitals: readonly number[]
}

const frontierFields = {
  required: { target: targetOf(ruin), capitals: listOf(nonNegative, 200) },
  methods: [ROBBINS_MONRO],
}

const moved = (problem: Problem, path: string, value: number): E.Either<Failure, Problem> =>
  E.flatMap(problem.variable(path), (variable) => variable.at(value))

/** The last two premiums, carried on in a straight line against the logarithm of the capital. */
function warmStart(points: readonly ProfilePoint[], capital: number): number | undefined {
  const [before, last] = [points.at(-2), points.at(-1)]
  if (!last || !before || before.at === 0) return last?.value
  return (
    last.value *
    (last.value / before.value) ** Math.min(1, Math.log(capital / last.at) / Math.log(last.at / before.at))
  )
}

/**
 * The premium that meets a target at each of some capitals, in ascending order.
 *
 * @param options The `target` for ψ, the `capitals`, the `method`, and the options of a run.
 * @returns A function from a model to a task of `points`, each with a premium and its error.
 * @example
 * const { points } = await toPromise(frontier({ target: 0.01, capitals: [10, 20] })(model))
 */
export const frontier = optionsFirst('frontier', (options: FrontierOptions) =>
  withProblem(
    options,
    () => frontierFields,
    async (problem, settled, given): Promise<ProfileResult> => {
      orThrow(asRisk('frontier', given))
      const [points, warnings] = [[] as ProfilePoint[], new Set<string>()]
      let [paths, converged, firstFailure] = [0, true, undefined as Failure | undefined]
      for (const capital of [...new Set(settled.capitals)].sort((a, b) => a - b)) {
        const here = orThrow(moved(problem, 'capital', capital))
        const start = E.getOrElse(() => here)(moved(here, 'premium', warmStart(points, capital) ?? NaN))
        try {
          const seed = `${settled.seed}/${capital}`
          const result = await calibrateWith(start, { ...settled, for: 'premium', seed })
          const { value, standardError, interval } = result
          points.push({ at: capital, value, standardError, interval })
          ;[paths, converged] = [paths + result.paths, converged && result.converged]
          for (const warning of result.warnings) warnings.add(warning)
        } catch (error) {
          const { kind, message } = toFailure(error)
          if (kind === 'internal') throw error
          firstFailure ??= { kind, message }
          converged &&= kind !== 'stopped'
          warnings.add(`no premium is given for a capital of ${capital}: ${message}`)
        }
      }
      if (points.length === 0 && firstFailure) throw new RuinwiseError(firstFailure)
      const reason = 'calibrates the premium at each capital, starting from the answers before it'
      return { points, paths, converged, ...provenance(settled, reason, [...warnings]) }
    },
  ),
)
