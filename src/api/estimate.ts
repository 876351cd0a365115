import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { AnyModel } from '../../models/any-model.js'
import { type Failure, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { type Approximations, approximations } from '../../sensitivity/approximations.js'
import { allowedWith, choose } from '../../sensitivity/methods.js'
import { answer, reasonFor } from './answer.js'
import { type Causes, causesOf } from './causes.js'
import { methodName, type MethodOptions, withDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { byKind, withRunner } from './task.js'

export interface EstimateResult extends Estimate, Provenance {
  readonly approximations: Approximations
  /** With Brownian noise, the two parts of ψ. */
  readonly causes?: Causes
}

const estimateRisk =
  (options: MethodOptions) =>
  (model: Model): TaskEither<Failure, EstimateResult> =>
    withRunner(withDefaults(options, {}, { method: methodName() }), async (settled, runner) => {
      const question = { derivatives: [], relError: settled.relError }
      const choice = orThrow(choose(settled.method, model, question, allowedWith(settled.paths)))
      const { estimates, warnings } = await answer(model, question, choice, settled, runner)
      const causes = await causesOf(model, estimates[0], settled, runner)
      return {
        ...estimates[0],
        ...(causes && { causes }),
        approximations: approximations(model),
        ...provenance(settled, runner, reasonFor(settled.method, model, choice), warnings),
      }
    })

/** The probability of ruin, or the mean of a spatial functional. */
export const estimate = (
  options: MethodOptions = {},
): ((model: AnyModel) => TaskEither<Failure, EstimateResult>) =>
  byKind(estimateRisk, async () => (await import('../spatial/estimate.js')).estimateSpatial, options)
