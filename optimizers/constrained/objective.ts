/** A solved quantity as the cost of an optimisation. */
import { isLeft } from 'fp-ts/lib/Either.js'
import { badInput, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import type { Quantity } from '../../sensitivity/quantities/quantity.js'
import type { Vector } from '../optimiser.js'
import { riskProblem } from '../problems/risk.js'
import { type Box, modelIn } from './box.js'

/** A cost is differenced, so it is solved as finely as it comes. */
const FINEST = 1e-9

/** `sign` is −1 to maximise. `option` names it in a refusal. */
export const costOf =
  (option: string, quantity: Quantity, sign: number, box: Box, model: Model) =>
  (point: Vector): number => {
    const problem = riskProblem(orThrow(modelIn(box, model, point)), quantity)
    const by = (method: string): ReturnType<typeof problem.evaluator> =>
      problem.evaluator(method, { derivatives: [], relError: FINEST })
    const formula = by('exact')
    const found = isLeft(formula) && formula.left.kind === 'method' ? by('transform') : formula
    if (isLeft(found) || found.right.plan.kind !== 'solved')
      throw badInput(
        `${option}: ${isLeft(found) && found.left.kind === 'input' ? found.left.message.replace(/^of: /, '') : `beside a target, ${quantity.symbol} must be solved for, and this model needs simulation`}`,
      )
    return sign * found.right.plan.solve()[0].value
  }
