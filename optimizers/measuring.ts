/** Measurements of ψ as one parameter varies, in the forms that the search and Robbins-Monro need. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { type Failure, failure, orThrow } from '../models/failure.js'
import { logRuinBound, ruinTilt } from '../models/lundberg.js'
import type { Model } from '../models/model.js'
import { type Parameter, withParameter } from '../models/parameters.js'
import { type Job, estimatorSpecFor } from '../sensitivity/job.js'
import { type Choice, choose, type Filter } from '../sensitivity/methods.js'
import { FEWEST_PATHS } from '../sensitivity/core/precision.js'
import { derivativeBy, type Question } from '../sensitivity/core/question.js'
import type { SampleEstimate } from '../sensitivity/core/sample-estimate.js'
import type { Coordinate } from './coordinate.js'
import type { Probe } from './locate.js'
import type { Signal } from './robbins-monro.js'

/** What a pure search needs from the outside world. */
export interface Engine {
  /** It may return fewer paths once `isStopped`. */
  sample(job: Job, paths: number): Promise<SampleEstimate>
  isStopped(): boolean
}

export interface Measuring {
  /** A method's name, or `auto`, with what `auto` may take. */
  readonly method: string
  readonly allows: Filter
  readonly relError: number
  readonly seed: string
  readonly engine: Engine
}

export interface Setting extends Measuring {
  readonly model: Model
  readonly parameter: Parameter
  readonly coordinate: Coordinate
  readonly target: number
}

const PILOT_WORK = 2e6
const MOST_PILOT_WORK = 2e8
/** A bound this far below the target, in logs, says enough. */
const CLEARLY_BELOW = 5

export const modelAt = ({ model, parameter, coordinate }: Setting, y: number): E.Either<Failure, Model> =>
  withParameter(parameter.path, coordinate.fromLine(y))(model)

export const psiOnly = ({ relError }: Measuring): Question => ({ derivatives: [], relError })

export const choiceFor = (
  setting: Measuring,
  model: Model,
  question = psiOnly(setting),
): E.Either<Failure, Choice> => choose(setting.method, model, question, setting.allows)

export const pilotPaths = ({ plan }: Choice): number =>
  plan.kind === 'solved'
    ? 0
    : Math.max(
        64,
        Math.ceil(Math.min(FEWEST_PATHS / (plan.estimator.averages ?? 1), PILOT_WORK / plan.estimator.work)),
      )

export function measure(
  setting: Measuring,
  model: Model,
  question: Question,
  choice: Choice,
  label: string,
  paths: number,
): Promise<SampleEstimate> {
  const { plan, method } = choice
  if (plan.kind === 'simulated') {
    const estimatorSpec = estimatorSpecFor(model, method.name, question)
    return setting.engine.sample(
      { estimator: plan.estimator, seed: `${setting.seed}/${label}`, estimatorSpec },
      paths,
    )
  }
  const values = plan.solve().map(({ value }) => value)
  const zeros = values.map(() => 0)
  return Promise.resolve({ paths: 0, values, standardErrors: zeros, correlation: [], dominance: zeros })
}

/** log(ψ/target), roughly. All probes share their random numbers, so that they lie on one curve. */
export async function probe(setting: Setting, y: number): Promise<E.Either<Failure, Probe>> {
  const model = modelAt(setting, y)
  if (E.isLeft(model)) return model
  const tilt = ruinTilt(model.right)
  const excess = E.isRight(tilt) ? logRuinBound(model.right, tilt.right) - Math.log(setting.target) : 0
  if (excess < -CLEARLY_BELOW) return E.right({ y, value: excess, error: 0, isBound: true })
  const choice = choiceFor(setting, model.right, { ...psiOnly(setting), against: setting.target })
  if (E.isLeft(choice)) return choice
  const { plan } = choice.right
  if (plan.kind === 'solved') {
    const [{ value, low, high }] = plan.solve()
    if (high < setting.target && high - low > setting.relError * (high + low))
      return E.right({ y, value: Math.log(high / setting.target), error: 0, isBound: true })
    return E.right({
      y,
      value: Math.log(value / setting.target),
      error: 0,
      slack: (high - low) / (high + low) || 0,
    })
  }
  for (let paths = pilotPaths(choice.right); ; paths *= 8) {
    const {
      values: [psi],
      standardErrors: [error],
    } = await measure(setting, model.right, psiOnly(setting), choice.right, 'pilot', paths)
    // With no hit, the most that can be said is about one hit's worth. That must be below the target to mean anything.
    const size = psi > 0 ? psi : error
    if (psi > 0 || 3 * error < setting.target)
      return E.right({ y, value: Math.log(size / setting.target), error: size > 0 ? error / size : 0, paths })
    const isHopeless =
      (3 * error * paths * plan.estimator.work) / setting.target > MOST_PILOT_WORK ||
      (plan.estimator.ceiling ?? 0) > 1
    if (isHopeless || setting.engine.isStopped())
      return E.left(
        failure('method', `${choice.right.method.name} meets too few ruined paths to find so low a target`),
      )
  }
}

/** ψ̂/target − 1, which is unbiased as log ψ̂ is not, and its slope. The slope comes from the same paths where the method has it. */
export async function signalAt(
  setting: Setting,
  y: number,
  paths: number,
  iteration: number,
): Promise<Signal> {
  const model = orThrow(modelAt(setting, y))
  const question = {
    ...psiOnly(setting),
    derivatives: [orThrow(derivativeBy(model, 1)(setting.parameter.path))],
  }
  const run = (asked: Question, choice: Choice, label: string, size: number): Promise<SampleEstimate> =>
    measure(setting, model, asked, choice, `${label}${iteration}`, size)
  const joint = choiceFor(setting, model, question)
  const main = E.isRight(joint)
    ? await run(question, joint.right, 'step', paths)
    : await run(psiOnly(setting), orThrow(choiceFor(setting, model)), 'step', paths)
  const anySlope = (): Choice =>
    orThrow(
      pipe(
        choose('auto', model, question),
        E.orElse(() => choose('finite-difference', model, question)),
      ),
    )
  const slope = E.isRight(joint) ? main : await run(question, anySlope(), 'slope', Math.ceil(paths / 4))
  const perY = setting.coordinate.stretch(y) / setting.target
  return {
    value: main.values[0] / setting.target - 1,
    standardError: main.standardErrors[0] / setting.target,
    slope: slope.values[1] * perY,
    slopeError: slope.standardErrors[1] * perY,
    size: main.paths || paths,
  }
}
