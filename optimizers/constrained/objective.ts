/** The cost of an optimisation: a function of the parameters, or a quantity that is solved or simulated. */
import { isRight } from 'fp-ts/lib/Either.js'
import { badInput, orThrow } from '../../models/failure.js'
import { lazy } from '../../models/lazy.js'
import type { Plan } from '../../sensitivity/core/method.js'
import type { Quantity } from '../../sensitivity/quantities/quantity.js'
import type { Vector } from '../optimiser.js'
import { riskProblem } from '../problems/risk.js'
import { type Box, modelIn } from './box.js'
import { gradientOf, hessianOf } from './curvature.js'
import { type Goal, linear } from './program.js'
import { type Located, sampleAt } from './sampling.js'

/** A cost is differenced, so it is solved as finely as it comes. */
const FINEST = 1e-9

export const computedGoal = (box: Box, target: number, cost: (point: Vector) => number): Goal => ({
  target,
  cost,
  measure: (point) =>
    Promise.resolve({
      value: cost(point),
      gradient: lazy(() => gradientOf(cost, box, point)),
      hessian: () => hessianOf(cost, box, point),
      paths: 0,
    }),
})

/** `sign` is −1 to maximise. `option` names the objective in a refusal. */
export function quantityGoal(
  posed: Omit<Located, 'goal' | 'quantity' | 'onSample'>,
  target: number,
  [option, quantity, sign]: readonly [string, Quantity, number],
): Goal {
  const { box, model } = posed
  const why = quantity.whyNot?.(model)
  if (why) throw badInput(`${option}: ${why}`)
  const solvers = (point: Vector): Plan[] => {
    const problem = riskProblem(orThrow(modelIn(box, model, point)), quantity)
    const by = (method: string): ReturnType<typeof problem.evaluator> =>
      problem.evaluator(method, { derivatives: [], relError: FINEST })
    const formula = by('exact')
    const found = isRight(formula) ? formula : by('transform')
    return isRight(found) ? [found.right.plan] : []
  }
  // Differences ask for most points several times.
  const known = new Map<string, number>()
  const cost = (point: Vector): number => {
    const key = point.map((y) => y.toPrecision(14)).join()
    const [plan] = known.has(key) ? [] : solvers(point)
    if (plan?.kind === 'solved') known.set(key, sign * plan.solve()[0].value)
    const found = known.get(key)
    if (found === undefined)
      throw badInput(`${option}: ${quantity.symbol} can be solved in only a part of the box`)
    return found
  }
  const corners = (['start', 'low', 'high'] as const)
    .map((end) => box.map((lever) => lever[end]))
    .filter((point) => isRight(modelIn(box, model, point)))
  if (corners.every((point) => solvers(point).length > 0)) return computedGoal(box, target, cost)

  const program = {
    ...posed,
    method: 'auto',
    quantity,
    gauge: linear(sign),
    goal: undefined,
    onSample: (): void => undefined,
  }
  return {
    target,
    measure: async (point, label, paths) => {
      const sample = await sampleAt(program, point, `${label}/cost`, paths)
      return sample && { ...sample, value: sign * sample.value, gradient: () => sample.slope }
    },
  }
}
