/** The ways to measure ψ and its derivatives on a risk model, and the one that the others are held against. */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical } from '../../models/capabilities.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { estimatorSpecFor } from '../job.js'
import { halfWidth } from '../core/method.js'
import { choose, type Filter } from '../methods.js'
import { areAccurate } from '../core/precision.js'
import type { Derivative } from '../core/question.js'
import { canDifference, isResolved, ruinByRecursion, slopeByRecursion } from './by-recursion.js'
import { type Computed, type Measurement, rounded } from './check.js'

export type ByMethod = Measurement & {
  readonly method: string
  /** What its outputs after ψ are. */
  readonly derivatives: readonly Derivative[]
}

/** A solved value with a larger relative error than this is no use in a check. */
const ROUGHEST = 2e-3

const nameOf = (method: string, derivatives: readonly Derivative[]): string =>
  [method, ...derivatives.map(({ parameter, order }) => `${parameter.path}^${order}`)].join(' ')

/** Undefined where the method does not apply. */
export function probeBy(
  method: string,
  model: Model,
  derivatives: readonly Derivative[],
  allows?: Filter,
): ByMethod | undefined {
  const question = { derivatives, relError: ROUGHEST }
  const choice = choose(method, model, question, allows)
  if (E.isLeft(choice)) return undefined
  const {
    plan,
    method: { name },
  } = choice.right
  const about = { method: name, derivatives, name: nameOf(name, derivatives) }
  if (plan.kind === 'simulated')
    return {
      ...about,
      job: { estimator: plan.estimator, estimatorSpec: estimatorSpecFor(model, name, question) },
    }
  if (name === 'recursion') return { ...about, compute: () => [ruinByRecursion(model)] }
  const bounds = plan.solve()
  if (!areAccurate(bounds, question).every(Boolean)) return undefined
  const compute = (): Computed[] =>
    bounds.map((bounded) => ({
      value: bounded.value,
      slack: rounded(bounded.value).slack + halfWidth(bounded),
    }))
  return { ...about, compute }
}

export const bestSimulation = (model: Model, derivatives: readonly Derivative[]): ByMethod | undefined =>
  probeBy('auto', model, derivatives, ({ plan }) => plan.kind === 'simulated')

export const hasRecursion = (model: Model): boolean =>
  isClassical(model) && !hasHorizon(model) && isResolved(model)

/** A formula or the transform, or else the recursion, or else the most efficient simulation. */
export function referenceFor(model: Model, derivatives: readonly Derivative[]): ByMethod | undefined {
  const formula = probeBy('auto', model, derivatives, ({ method }) =>
    ['exact', 'transform'].includes(method.name),
  )
  if (formula) return formula
  if (!derivatives.every(canDifference) || !hasRecursion(model)) return bestSimulation(model, derivatives)
  return {
    method: 'recursion',
    derivatives,
    name: nameOf('recursion', derivatives),
    compute: () => [ruinByRecursion(model), ...derivatives.map((one) => slopeByRecursion(model, one))],
  }
}

/** The same on another model, and so under another name. */
export const renamed = <P extends Measurement>(label: string, probe: P): P => ({
  ...probe,
  name: `${label}: ${probe.name}`,
})
