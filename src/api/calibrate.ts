import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { numberThat, text } from '../../models/codecs/combinators.js'
import type { AnyModel } from '../../models/any-model.js'
import { type Failure, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { findParameter, withParameter } from '../../models/parameters.js'
import { type Calibrated, calibration, type TracePoint } from '../../optimizers/calibration.js'
import { coordinateFor } from '../../optimizers/coordinate.js'
import { choiceFor, type Measuring, psiOnly, type Setting } from '../../optimizers/measuring.js'
import { allowedWith, type Filter } from '../../sensitivity/methods.js'
import { FEWEST_PATHS } from '../../sensitivity/core/precision.js'
import { heldPrices } from '../../sensitivity/warnings.js'
import type { Runner } from '../running/runner.js'
import { type Answer, answer, stopWarning } from './answer.js'
import {
  methodName,
  type MethodOptions,
  type RunOptions,
  withDefaults,
  type WithDefaults,
} from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { byKind, withRunner } from './task.js'

export interface CalibrateOptions extends MethodOptions {
  /** The parameter to solve for, by its path in the model file. */
  readonly for: string
  /** The ruin probability, or the mean of a spatial functional, to meet. */
  readonly target: number
}

export interface CalibrateResult extends Estimate, Provenance {
  readonly parameter: string
  readonly target: number
  readonly iterations: number
  readonly trace: readonly TracePoint[]
  /** ψ at the calibrated value, on fresh paths. */
  readonly achieved: Estimate
}

export const ROBBINS_MONRO = 'robbins-monro'
/** Beyond this many standard errors, the check on fresh paths contradicts the result. */
export const CONTRADICTION = 4.5

export const targetProbability = numberThat(
  'a probability from 1e-300 to below 1',
  (x) => x >= 1e-300 && x < 1,
)

/** Each evaluation by the recursion costs as much as a whole simulated calibration. */
const allowedBy =
  (asked: string, paths: number | undefined): Filter =>
  (choice) =>
    choice.plan.kind === 'simulated' ||
    (asked === 'auto' && choice.method.name !== 'recursion' && allowedWith(paths)(choice))

export const measuringFor = (
  { method, paths: fixed, relError, seed }: WithDefaults<RunOptions>,
  runner: Runner,
): Measuring => ({
  method: method === ROBBINS_MONRO ? 'auto' : method,
  allows: allowedBy(method, fixed),
  relError,
  seed,
  engine: {
    sample: async (job, paths) => (await runner.run(job, { paths })).reading,
    isStopped: () => runner.isStopped(),
  },
})

function settingFor(model: Model, options: WithDefaults<CalibrateOptions>, runner: Runner): Setting {
  const parameter = orThrow(findParameter(model, options.for))
  return {
    ...measuringFor(options, runner),
    model,
    parameter,
    coordinate: coordinateFor(parameter),
    target: options.target,
  }
}

function checkOnFreshPaths(
  setting: Setting,
  root: Calibrated,
  options: WithDefaults<CalibrateOptions>,
  runner: Runner,
): Promise<Answer> {
  const model = orThrow(withParameter(setting.parameter.path, root.value)(setting.model))
  const fresh = {
    ...options,
    seed: `${options.seed}/check`,
    paths: Math.max(FEWEST_PATHS, Math.ceil(root.paths / 2)),
    onProgress: undefined,
  }
  return answer(model, psiOnly(setting), orThrow(choiceFor(setting, model)), fresh, runner)
}

export const convergenceDoubts = (
  root: Pick<Calibrated, 'converged' | 'hasSettled'>,
  options: RunOptions,
  runner: Runner,
): string[] =>
  [
    !root.converged &&
      (runner.isStopped() ? stopWarning(runner, options) : 'the accuracy that was asked for was not reached'),
    !root.hasSettled && 'the iterates had not settled, so the error bar is only a rough guide',
  ].filter((doubt) => doubt !== false)

/** A check that was cut short has its own warning, unless the main run was too. */
export const checkWarnings = (
  { estimates: [{ converged }], warnings }: Answer,
  isMainComplete: boolean,
  ofModel: readonly string[],
  runner: Runner,
): readonly string[] =>
  converged
    ? warnings
    : [
        ...ofModel,
        ...(isMainComplete && runner.isStopped()
          ? [`the check on fresh paths is short, since ${runner.whyStopped}`]
          : []),
      ]

type Judged = Pick<Calibrated, 'converged' | 'hasSettled' | 'psiError'>

export function isContradicted(root: Judged, achieved: Estimate, target: number): boolean {
  const allowed = CONTRADICTION * Math.hypot(achieved.standardError / target, root.psiError)
  const bounds = achieved.paths === 0 ? achieved.interval[1] - achieved.interval[0] : 0
  return root.hasSettled && (Math.abs(achieved.value - target) - bounds) / Math.abs(target) > allowed + 1e-6
}

export function doubts(
  root: Judged,
  achieved: Estimate,
  options: WithDefaults<CalibrateOptions>,
  runner: Runner,
): string[] {
  return [
    ...convergenceDoubts(root, options, runner),
    isContradicted(root, achieved, options.target) &&
      'the check on fresh paths misses the target by more than its error allows',
  ].filter((doubt) => doubt !== false)
}

function otherRoots({ value, others }: Calibrated, path: string): string[] {
  if (others.length === 0) return []
  const which =
    others.length > 1 ? 'the one' : others[0] < value ? 'the upper one, which is' : 'the lower one, which is'
  const count = others.length > 1 ? 'several roots' : 'two roots'
  return [
    `ψ is not monotone in ${path}, and there are ${count}. This is ${which} nearest to the model's value; there is another near ${others.map((x) => x.toPrecision(2)).join(' and ')}`,
  ]
}

/** The premium stays fixed in money unless it is the parameter. */
export async function calibrateWith(
  model: Model,
  settled: WithDefaults<CalibrateOptions>,
  runner: Runner,
): Promise<CalibrateResult> {
  const { paths, confidence, relError, onProgress } = settled
  const setting = settingFor(model, settled, runner)
  const root = await calibration(setting, {
    paths,
    confidence,
    onIterate: ({ value, standardError, paths: used }) => {
      const done = paths === undefined ? ((relError * value) / standardError) ** 2 : used / paths
      onProgress?.({
        value,
        standardError,
        paths: used,
        seconds: runner.seconds,
        fraction: Math.min(1, done),
      })
    },
  })
  const check = await checkOnFreshPaths(setting, root, settled, runner)
  const [achieved] = check.estimates
  const { method, plan } = root.choice
  const isIterated = plan.kind === 'simulated'
  const reason = `${isIterated ? 'iterates on' : 'solves for the root of'} ψ by ${method.name}, which ${method.summary}`
  return {
    parameter: setting.parameter.path,
    target: settled.target,
    value: root.value,
    standardError: root.standardError,
    interval: root.interval,
    method: isIterated ? ROBBINS_MONRO : method.name,
    paths: root.paths,
    converged: root.converged && !isContradicted(root, achieved, settled.target),
    iterations: root.trace.length,
    trace: root.trace,
    achieved,
    ...provenance(settled, runner, reason, [
      ...otherRoots(root, setting.parameter.path),
      ...doubts(root, achieved, settled, runner),
      ...checkWarnings(check, root.converged, model.warnings, runner),
      ...heldPrices(model, [setting.parameter.path]),
    ]),
  }
}

const calibrateRisk =
  (options: CalibrateOptions) =>
  (model: Model): TaskEither<Failure, CalibrateResult> =>
    withRunner(
      withDefaults(options, { for: text, target: targetProbability }, { method: methodName(ROBBINS_MONRO) }),
      (settled, runner) => calibrateWith(model, settled, runner),
    )

/** The value of one parameter at which ψ, or the mean of a spatial functional, equals a target. */
export const calibrate = (
  options: CalibrateOptions,
): ((model: AnyModel) => TaskEither<Failure, CalibrateResult>) =>
  byKind(calibrateRisk, async () => (await import('../spatial/calibrate.js')).calibrateSpatial, options)
