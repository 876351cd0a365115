import * as E from 'fp-ts/lib/Either.js'
import { listOf, text } from '../../models/codecs/combinators.js'
import { type Failure, orThrow } from '../../models/failure.js'
import type { Evaluator, Problem, Slope } from '../../optimizers/problem.js'
import { type Approximations, approximations } from '../../sensitivity/approximations.js'
import { allowedWith } from '../../sensitivity/methods.js'
import { answer } from './answer.js'
import { optionsFirst } from './guards.js'
import { order } from './numbers.js'
import type { QuantityOptions, WithDefaults } from './options.js'
import { ofField, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'

export interface DerivativeOptions {
  /** Parameters, by their paths in the model file. Default: all that the method can differentiate. */
  readonly wrt?: readonly string[] | undefined
  /** Default 1. */
  readonly order?: number | undefined
}

export interface SensitivityOptions extends QuantityOptions, DerivativeOptions {}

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
  return [
    orThrow(possible.length > 0 ? evaluatorOf(possible) : whole),
    paths.filter((_, i) => !possible.includes(all[i])),
  ]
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

/** ψ or another quantity, or the mean of a spatial functional, and its derivatives, all from the same paths. */
export const sensitivity = optionsFirst('sensitivity', (options: SensitivityOptions = {}) =>
  withProblem(
    options,
    () => ({ optional: { ...ofField, ...derivativeFields } }),
    async (problem, settled, runner): Promise<SensitivityResult> => {
      const [evaluator, leftOut] = frame(problem, settled)
      const { estimates, correlation, warnings } = await answer(problem, evaluator, settled, runner)
      const [estimate, ...slopes] = estimates
      const omission = `${evaluator.method.name} gives no such derivative by ${leftOut.join(', ')}`
      return {
        estimate,
        derivatives: slopes.map((slope, i) =>
          withElasticity(estimate, slope, evaluator.query.derivatives[i], correlation[0]?.[i + 1] ?? 0),
        ),
        approximations: problem.ruinOf ? approximations(problem.ruinOf) : {},
        ...provenance(
          settled,
          runner,
          evaluator.reason,
          leftOut.length > 0 ? [...warnings, omission] : warnings,
          problem,
        ),
      }
    },
  ),
)
