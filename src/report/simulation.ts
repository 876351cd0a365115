/** The simulations that a report adds as checks. Their size is set by counted work, so it is the same on any machine. */
import * as E from 'fp-ts/lib/Either.js'
import type { Model } from '../../models/model.js'
import { choose } from '../../sensitivity/methods.js'
import type { Derivative } from '../../sensitivity/core/question.js'

export interface Allowance {
  /** Random steps in all. A million take some tens of milliseconds. */
  readonly work: number
  readonly fewestPaths: number
  readonly mostPaths: number
}

/** The best simulation method and the paths that the allowance buys of it; or why there is to be no run. */
export function affordable(
  model: Model,
  derivatives: readonly Derivative[],
  { work, fewestPaths, mostPaths }: Allowance,
): E.Either<string, { readonly method: string; readonly paths: number }> {
  const choice = choose('auto', model, { derivatives, relError: 1 }, ({ plan }) => plan.kind === 'simulated')
  if (E.isLeft(choice) || choice.right.plan.kind === 'solved')
    return E.left('no simulation can run on this model')
  const paths = Math.min(mostPaths, Math.floor(work / choice.right.plan.estimator.work))
  return paths < fewestPaths
    ? E.left('a simulation of this model would take too long')
    : E.right({ method: choice.right.method.name, paths })
}
