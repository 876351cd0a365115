import * as E from 'fp-ts/lib/Either.js'
import { listOf, text } from '../../models/codecs/combinators.js'
import { type Failure, orThrow } from '../../models/failure.js'
import type { Evaluator, Problem, Slope } from '../../optimizers/problem.js'
import { type Approximations, approximations } from '../../sensitivity/approximations.js'
import { allowedWith } from '../../sensitivity/methods.js'
import { ratio } from '../../sensitivity/core/ratio.js'
import { answer } from './answer.js'
import { optionsFirst } from './guards.js'
import { order } from './numbers.js'
import type { QuantityOptions, WithDefaults } from './options.js'
import { ofField, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'

export interface SensitivityOptions extends QuantityOptions {
  /** Parameters, by their paths in the model file. Default: all that the method can differentiate. */
  readonly wrt?: readonly string[] | undefined
  /** Default 1. */
  readonly order?: number | undefined
}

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

/** With no `wrt`, parameters that the method cannot do are left out. */
function frame(
  problem: Problem,
  options: WithDefaults<SensitivityOptions>,
): readonly [Evaluator, leftOut: string[]] {
  const { wrt, method, relError } = options
  const paths = [...new Set(wrt ?? problem.paths())]
  const all = paths.map((path) => orThrow(problem.derivative(path, options.order ?? 1)))
  const evaluatorOf = (derivatives: readonly Slope[]): E.Either<Failure, Evaluator> =>
    problem.evaluator(method, { derivatives, relError }, allowedWith(options.paths))
  const whole = evaluatorOf(all)
  if (wrt || E.isRight(whole)) return [orThrow(whole), []]
  const possible = all.reduce<Slope[]>(
    (kept, next) => (E.isRight(evaluatorOf([...kept, next])) ? [...kept, next] : kept),
    [],
  )
  const leftOut = paths.filter((_, i) => !possible.includes(all[i]))
  return [orThrow(possible.length > 0 ? evaluatorOf(possible) : whole), leftOut]
}

function withElasticity(
  psi: Estimate,
  slope: Estimate,
  { parameter, order }: Slope,
  correlation: number,
): DerivativeEstimate {
  const [factor, relative] =
    psi.value === 0
      ? [0, { value: 0, standardError: 0 }]
      : [parameter.value ** order, ratio(slope, psi, correlation)]
  const [elasticity, elasticityError] = [
    factor * relative.value + 0,
    Math.abs(factor) * relative.standardError,
  ]
  return { parameter: parameter.path, order, at: parameter.value, ...slope, elasticity, elasticityError }
}

/**
 * ψ or another quantity, or the mean of a spatial functional, and its derivatives, all from the same paths.
 *
 * @param options The parameters (`wrt`, by default all), the `order`, `of`, `method`, and the options of a run.
 * @returns A function from a model to a task of the `estimate`, and the `derivatives` with their elasticities.
 * @example
 * const { derivatives } = await toPromise(sensitivity({ wrt: ['premium', 'capital'] })(model))
 */
export const sensitivity = optionsFirst('sensitivity', (options: SensitivityOptions = {}) =>
  withProblem(
    options,
    () => ({ optional: { ...ofField, ...derivativeFields } }),
    async (problem, settled): Promise<SensitivityResult> => {
      const [evaluator, leftOut] = frame(problem, settled)
      const { estimates, correlation, warnings } = await answer(problem, evaluator, settled)
      const [estimate, ...slopes] = estimates
      const omissions =
        leftOut.length > 0
          ? [`${evaluator.method.name} gives no such derivative by ${leftOut.join(', ')}`]
          : []
      return {
        estimate,
        derivatives: slopes.map((slope, i) =>
          withElasticity(estimate, slope, evaluator.query.derivatives[i], correlation[0]?.[i + 1] ?? 0),
        ),
        approximations: problem.ruinOf ? approximations(problem.ruinOf) : {},
        ...provenance(settled, evaluator.reason, [...warnings, ...omissions], problem),
      }
    },
  ),
)
