import { orThrow } from '../../models/failure.js'
import { type Approximations, approximations } from '../../sensitivity/approximations.js'
import { allowedWith } from '../../sensitivity/methods.js'
import { answer } from './answer.js'
import { type Causes, causesOf } from './causes.js'
import { optionsFirst } from './guards.js'
import type { QuantityOptions } from './options.js'
import { ofField, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'

export interface EstimateResult extends Estimate, Provenance {
  readonly approximations: Approximations
  /** With Brownian noise, the two parts of ψ. */
  readonly causes?: Causes
}

/** The probability of ruin or another quantity, or the mean of a spatial functional. */
export const estimate = optionsFirst('estimate', (options: QuantityOptions = {}) =>
  withProblem(
    options,
    () => ({ optional: ofField }),
    async (problem, settled, runner): Promise<EstimateResult> => {
      const { method, relError, paths } = settled
      const evaluator = orThrow(problem.evaluator(method, { derivatives: [], relError }, allowedWith(paths)))
      const { estimates, warnings } = await answer(problem, evaluator, settled, runner)
      const causes = problem.ruinOf && (await causesOf(problem.ruinOf, estimates[0], settled, runner))
      return {
        ...estimates[0],
        ...(causes && { causes }),
        approximations: problem.ruinOf ? approximations(problem.ruinOf) : {},
        ...provenance(settled, runner, evaluator.reason, warnings, problem),
      }
    },
  ),
)
