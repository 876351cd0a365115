import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { listOf, text } from '../../models/codecs/combinators.js'
import type { AnyModel } from '../../models/any-model.js'
import { type Failure, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { parameters } from '../../models/parameters.js'
import { type Approximations, approximations } from '../../sensitivity/approximations.js'
import { kinkWarnings } from '../../sensitivity/gradients/kinks.js'
import { allowedWith, type Choice, choose } from '../../sensitivity/methods.js'
import { type Derivative, derivativeBy, type Question } from '../../sensitivity/core/question.js'
import { answer, reasonFor, type Slope } from './answer.js'
import { methodName, type MethodOptions, order, withDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { byKind, withRunner } from './task.js'

export interface DerivativeOptions {
  /** Parameters, by their paths in the model file. Default: all that the method can differentiate. */
  readonly wrt?: readonly string[] | undefined
  /** Default 1. */
  readonly order?: number | undefined
}

export interface SensitivityOptions extends MethodOptions, DerivativeOptions {}

export interface DerivativeEstimate extends Estimate {
  readonly parameter: string
  readonly order: number
  /** The parameter's value θ. */
  readonly at: number
  /** θⁿ ψ⁽ⁿ⁾/ψ. At order 1, the percentage by which ψ moves when θ rises by 1 %. It is 0 where ψ is. */
  readonly elasticity: number
  /** The standard error of the elasticity. */
  readonly elasticityError: number
}

export interface SensitivityResult extends Provenance {
  readonly estimate: Estimate
  readonly derivatives: readonly DerivativeEstimate[]
  readonly approximations: Approximations
}

export const derivativeFields = { wrt: listOf(text, 1000), order }

export interface Framed {
  readonly question: Question
  readonly choice: Choice
  readonly leftOut: readonly string[]
}

/** The question that the options ask, and the method for it. With no `wrt`, parameters that the method cannot do are left out. */
export function frame(
  model: Model,
  options: DerivativeOptions &
    Pick<MethodOptions, 'paths'> & { readonly method: string; readonly relError: number },
): Framed {
  const { wrt, method, relError } = options
  const paths = [...new Set(wrt ?? parameters(model).map(({ path }) => path))]
  const all = paths.map((path) => orThrow(derivativeBy(model, options.order ?? 1)(path)))
  const chooseFor = (derivatives: readonly Derivative[]): E.Either<Failure, Choice> =>
    choose(method, model, { derivatives, relError }, allowedWith(options.paths))
  const whole = chooseFor(all)
  const possible =
    wrt || E.isRight(whole)
      ? all
      : all.reduce<Derivative[]>(
          (kept, next) => (E.isRight(chooseFor([...kept, next])) ? [...kept, next] : kept),
          [],
        )
  const derivatives = possible.length > 0 ? possible : all
  return {
    question: { derivatives, relError },
    choice: orThrow(derivatives === all ? whole : chooseFor(derivatives)),
    leftOut: paths.filter((_, i) => !derivatives.includes(all[i])),
  }
}

export function withElasticity(
  psi: Estimate,
  slope: Estimate,
  { parameter, order }: Slope,
  correlation: number,
): DerivativeEstimate {
  const factor = psi.value !== 0 ? parameter.value ** order : 0
  const over = (x: number): number => (psi.value !== 0 ? x / psi.value : 0)
  const ratio = over(slope.value)
  const [own, inherited] = [over(slope.standardError), ratio * over(psi.standardError)]
  return {
    parameter: parameter.path,
    order,
    at: parameter.value,
    ...slope,
    elasticity: factor * ratio + 0,
    elasticityError:
      Math.abs(factor) *
      Math.sqrt(Math.max(0, own ** 2 + inherited ** 2 - 2 * correlation * own * inherited)),
  }
}

const sensitivityRisk =
  (options: SensitivityOptions) =>
  (model: Model): TaskEither<Failure, SensitivityResult> =>
    withRunner(
      withDefaults(options, {}, { method: methodName(), ...derivativeFields }),
      async (settled, runner) => {
        const { question, choice, leftOut } = frame(model, settled)
        const {
          estimates: [psi, ...slopes],
          correlation,
          warnings,
        } = await answer(model, question, choice, settled, runner)
        const omission =
          leftOut.length === 0
            ? []
            : [`${choice.method.name} gives no such derivative by ${leftOut.join(', ')}`]
        return {
          estimate: psi,
          derivatives: slopes.map((slope, i) =>
            withElasticity(psi, slope, question.derivatives[i], correlation[0]?.[i + 1] ?? 0),
          ),
          approximations: approximations(model),
          ...provenance(settled, runner, reasonFor(settled.method, model, choice), [
            ...warnings,
            ...(psi.value > 0 && psi.value < 1 ? kinkWarnings(model, question.derivatives, choice.plan) : []),
            ...omission,
          ]),
        }
      },
    )

/** ψ, or the mean of a spatial functional, and its derivatives, all from the same paths. */
export const sensitivity = (
  options: SensitivityOptions = {},
): ((model: AnyModel) => TaskEither<Failure, SensitivityResult>) =>
  byKind(sensitivityRisk, async () => (await import('../spatial/estimate.js')).sensitivitySpatial, options)
