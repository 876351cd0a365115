/** The ways to measure ψ and its derivatives on a risk model, and the one that the others are held against. */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical } from '../../models/capabilities.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { tail } from '../../models/laws/law.js'
import { moved } from '../../models/parameters.js'
import { reachOf } from '../../models/tangent.js'
import { estimatorSpecFor } from '../job.js'
import { halfWidth } from '../core/method.js'
import { choose, type Filter } from '../methods.js'
import { areAccurate } from '../core/precision.js'
import type { Derivative } from '../core/question.js'
import type { Quantity } from '../quantities/quantity.js'
import { bounds } from '../methods/recursion.js'
import { type Computed, type Measurement, rounded } from './check.js'

export type ByMethod = Measurement & {
  readonly method: string
  /** What its outputs after ψ are. */
  readonly derivatives: readonly Derivative[]
}

/** A solved value with a larger relative error than this is no use in a check. */
const ROUGHEST = 2e-3
/** These refine a grid, and would take seconds to bring each derivative so close. */
const [BY_GRID, ROUGHEST_BY_GRID] = [['volterra', 'spitzer'], 0.02]

const nameOf = (method: string, derivatives: readonly Derivative[]): string =>
  [method, ...derivatives.map(({ parameter, order }) => `${parameter.path}^${order}`)].join(' ')

/** Undefined where the method does not apply. */
export function probeBy(
  method: string,
  model: Model,
  derivatives: readonly Derivative[],
  allows?: Filter,
  quantity?: Quantity,
): ByMethod | undefined {
  const relError = derivatives.length > 0 && BY_GRID.includes(method) ? ROUGHEST_BY_GRID : ROUGHEST
  const question = { derivatives, relError, quantity }
  const choice = choose(method, model, question, allows, false)
  if (E.isLeft(choice)) return undefined
  const [{ plan }, { name }] = [choice.right, choice.right.method]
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

// What the recursion says of ψ and its derivatives. It shares no code with any simulation but the claim law's stop-loss.
const GRID = 2 ** 12
const FINE_GRID = 2 ** 15
/** With bounds wider than this share of ψ, the grid is too coarse to be differenced. */
const WIDEST = 0.25
const STEP = 0.004
const NODES = 48
/** An error is taken for this many times the change from a coarser step or grid. */
const CAUTION = 2

function isResolved(model: Model): boolean {
  const bounded = bounds(model, GRID)
  return halfWidth(bounded) < WIDEST * bounded.value
}

/** The slack is guaranteed. */
function ruinByRecursion(model: Model): Computed {
  const bounded = bounds(model, (model.claims.phases?.prob.length ?? 1) > 1 ? GRID : FINE_GRID)
  return { value: (bounded.low + bounded.high) / 2, slack: halfWidth(bounded) + 1e-9 * bounded.value }
}

/** The step of a difference stays inside the parameter's range, and well short of the premium's margin. */
const canDifference = ({ parameter: { low, value, high }, order }: Derivative): boolean =>
  low < value && value < high && order <= 2

/** A central difference. At a kink, the slack reaches the slopes on both sides. */
export function slopeByRecursion(model: Model, { parameter, order }: Derivative): Computed {
  const step = STEP * reachOf(model, parameter) * Math.min(1, 10 * (1 - lossRatio(model)))
  const models = [-2, -1, 0, 1, 2].map((k) => moved(model, parameter.path, parameter.value + k * step))
  const on = (points: number, reach: number): number[] =>
    models.map((at, i) => (Math.abs(i - 2) <= reach ? bounds(at, points).value : NaN))
  const [fine, coarse] = [on(GRID, 2), on(GRID / 2, 1)]
  const bend = (psi: number[], k: number): number => (psi[2 + k] - 2 * psi[2] + psi[2 - k]) / (k * step)
  const slope = (psi: number[], k: number): number =>
    order === 1 ? (psi[2 + k] - psi[2 - k]) / (2 * k * step) : bend(psi, k) / (k * step)
  const value = slope(fine, 1)
  const kink = order === 1 ? Math.abs(bend(fine, 1) - bend(fine, 2) / 2) : 0
  const change = Math.abs(slope(fine, 2) - value) + Math.abs(slope(coarse, 1) - value)
  return { value, slack: CAUTION * (kink + change) + 1e-4 * Math.abs(value) }
}

/** (λ/c)(ψ(u) − Eψ(u − Z)), with ψ linear between nodes that crowd towards u. */
export function slopeByFirstClaim(model: Model): Computed {
  const { capital, claims, claimRate, premium } = model
  const on = (nodes: number, points: number): number => {
    const sizes = Array.from({ length: nodes + 1 }, (_, j) => capital * (j / nodes) ** 2)
    const psi = sizes.map((size) => bounds({ ...model, capital: capital - size }, points).value)
    let rise = (1 - lossRatio(model)) * tail(claims, capital)
    for (let j = 0; j < nodes; j++)
      rise +=
        ((psi[j + 1] - psi[j]) / (sizes[j + 1] - sizes[j])) *
        (claims.stopLoss(sizes[j]) - claims.stopLoss(sizes[j + 1]))
    return -(claimRate / premium) * rise
  }
  const value = on(NODES, GRID / 2)
  return { value, slack: CAUTION * Math.abs(on(NODES / 2, GRID / 4) - value) + 1e-3 * Math.abs(value) }
}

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
