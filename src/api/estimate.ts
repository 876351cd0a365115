import { isSpatial } from '../../models/any-model.js'
import { orThrow } from '../../models/failure.js'
import { type Approximations, approximations } from '../../sensitivity/approximations.js'
import { allowedWith } from '../../sensitivity/methods.js'
import { has } from '../../models/capabilities.js'
import { hasNoise, type Model } from '../../models/model.js'
import { clamp } from '../../sensitivity/core/precision.js'
import { asProbability, type Figure, product } from '../../sensitivity/core/ratio.js'
import { beyondClassical } from '../../sensitivity/solvers/beyond-classical.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { answer } from './answer.js'
import { optionsFirst } from './guards.js'
import type { QuantityOptions } from './options.js'
import { ofField, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { deficitShares } from './profiles.js'
import type { Running } from './task.js'

// Under Brownian noise, ruin comes by a claim, which leaves a deficit, or by oscillation, which leaves none.
type Part = Pick<Estimate, 'value' | 'standardError' | 'interval'>

interface Causes {
  readonly byClaim: Part
  readonly byOscillation: Part
}

async function oscillationShare(model: Model, psi: Estimate, options: Running): Promise<Figure> {
  const formula = psi.method === 'exact' ? beyondClassical(model) : undefined
  if (formula) return { value: formula().oscillation / psi.value, standardError: 0 }
  const own = { ...options, seed: `${options.seed}/causes`, onProgress: undefined }
  const [share] = (await deficitShares(model, [0], own)).figures
  return { ...share, value: clamp(share.value) }
}

/** The shares come from a run of their own, so their errors are independent of that of ψ. */
async function causesOf(model: Model, psi: Estimate, options: Running): Promise<Causes | undefined> {
  if (
    !hasNoise(model) ||
    !has(model, 'independentClaims') ||
    isTrivial(model) ||
    psi.value === 0 ||
    options.runner.isStopped()
  )
    return undefined
  const share = await oscillationShare(model, psi, options)
  const whole = { ...psi, halfWidth: psi.paths === 0 ? (psi.interval[1] - psi.interval[0]) / 2 : 0 }
  const part = (value: number): Part => asProbability(product(whole, { ...share, value }), options.confidence)
  return { byClaim: part(1 - share.value), byOscillation: part(share.value) }
}

export interface EstimateResult extends Estimate, Provenance {
  readonly approximations: Approximations
  /** With a treaty: its price for a unit of time, before any reinstatement. */
  readonly treatyCost?: number
  /** With Brownian noise, the two parts of ψ. */
  readonly causes?: Causes
}

/**
 * The probability of ruin or another quantity, or the mean of a spatial functional.
 *
 * @param options The quantity (`of`), the `method`, and the options of a run, such as `relError` and `seed`.
 * @returns A function from a model to a task of the value, its error, and the method that gave it.
 * @example
 * const { value, standardError } = await toPromise(estimate({ relError: 0.01 })(model))
 */
export const estimate = optionsFirst('estimate', (options: QuantityOptions = {}) =>
  withProblem(
    options,
    () => ({ optional: ofField }),
    async (problem, settled, model): Promise<EstimateResult> => {
      const { method, relError, paths } = settled
      const evaluator = orThrow(problem.evaluator(method, { derivatives: [], relError }, allowedWith(paths)))
      const { estimates, warnings } = await answer(problem, evaluator, settled)
      const causes = problem.ruinOf && (await causesOf(problem.ruinOf, estimates[0], settled))
      return {
        ...estimates[0],
        ...(causes && { causes }),
        ...(!isSpatial(model) && model.treaty.cost > 0 && { treatyCost: model.treaty.cost }),
        approximations: problem.ruinOf ? approximations(problem.ruinOf) : {},
        ...provenance(settled, evaluator.reason, warnings, problem),
      }
    },
  ),
)
