/**
 * Where to put the neighbours of a difference. A wide step has less variance, but it must not cross a kink of ψ, nor
 * be long beside the distance over which the slope changes. Kinks are found without simulation: a few closed forms of
 * the model have the same ones, and a stencil must give their slopes right.
 */
import * as E from 'fp-ts/lib/Either.js'
import { failure, RuinwiseError, toFailure } from '../../models/failure.js'
import { typicalClaim } from '../../models/laws/quantiles.js'
import { lazy } from '../../models/lazy.js'
import { isBounded, lossRatio, type Model } from '../../models/model.js'
import { binomial } from '../../models/numerics/combinatorics.js'
import { moved, type Parameter } from '../../models/parameters.js'
import { localMeasure } from '../../models/process/measure.js'
import { leastReach, neighbours, reachOf } from '../../models/tangent.js'
import { type ClosedForm, edgesOf, kinkedForms } from './kinks.js'

export const WIDEST_STEP = 0.03
/** The share by which a stencil may miss the slope of a closed form. */
const MOST_MISS = 1e-3
const ROUNDING = 1e-12
/** Under the centre's tilt, a neighbour whose margin differs by more than this share might never be ruined. */
const MOST_MARGIN_CHANGE = 0.08
/** A one-sided stencil has about the variance of a central one that is this many times shorter. */
const ONE_SIDED_COST = 8
const MOST_HALVINGS = 30

/** The slope is the weighted sum over the nodes. */
export interface Stencil {
  readonly step: number
  readonly nodes: readonly { readonly model: Model; readonly weight: number }[]
}

/** A step, and each node's offset and weight in units of it. */
type Pattern = readonly [step: number, nodes: readonly (readonly [offset: number, weight: number])[]]

const central = (step: number): Pattern => [step, [-1, 1].map((side) => [side, side / 2])]

const oneSided = (step: number, side: number): Pattern => [
  step,
  [-3, 4, -1].map((weight, k) => [(side * k) / 2, side * weight]),
]

/** In order of their variance. */
function* patterns(widest: number): Generator<Pattern> {
  for (let k = 0; k < MOST_HALVINGS; k++) {
    const step = widest / 2 ** k
    yield central(step)
    if (2 ** k >= ONE_SIDED_COST) for (const side of [1, -1]) yield oneSided(ONE_SIDED_COST * step, side)
  }
}

function placed(
  model: Model,
  parameter: Parameter,
  [step, pattern]: Pattern,
  order = 1,
): Stencil | undefined {
  const { path, value, low, high } = parameter
  if (
    pattern.some(([offset]) => offset !== 0 && !(low < value + offset * step && value + offset * step < high))
  )
    return undefined
  const minds = !isBounded(model) && parameter.role !== 'interest'
  const isNear = (near: Model): boolean =>
    !minds || Math.abs(Math.log((1 - lossRatio(near)) / (1 - lossRatio(model)))) <= MOST_MARGIN_CHANGE
  const nodes = E.tryCatch(
    () =>
      pattern.map(([offset, weight]) => ({
        model: moved(model, path, value + offset * step),
        weight: weight / step ** order,
      })),
    toFailure,
  )
  return E.isRight(nodes) && nodes.right.every((node) => isNear(node.model))
    ? { step, nodes: nodes.right }
    : undefined
}

/** The plain difference of any order: central, or one-sided at an end of the parameter's range. Undefined where it does not fit. */
export function plainStencil(
  model: Model,
  parameter: Parameter,
  order: number,
  step: number,
): Stencil | undefined {
  const first = parameter.value <= parameter.low ? 0 : parameter.value >= parameter.high ? -order : -order / 2
  const nodes = Array.from(
    { length: order + 1 },
    (_, k) => [first + k, (-1) ** (order - k) * binomial(order, k)] as const,
  )
  return placed(model, parameter, [step, nodes], order)
}

/** Near an edge of a premium rule, ψ has terms like e^{−γx} that may be too small for a pilot to see. */
function distanceOfChange(model: Model, { part, role, value }: Parameter, step: number): number {
  const rule = model.dynamics.rule
  const isEdge = role === 'edge'
  if (!rule || edgesOf(model).length === 0 || !(isEdge || part === 'capital')) return Infinity
  const claim = typicalClaim(model.claims)
  const gamma = (premium: number): number =>
    E.match(
      () => 0,
      ({ theta }: { theta: number }) => theta || Math.min(1, (model.claimRate * claim) / premium - 1) / claim,
    )(localMeasure(model, premium))
  const byRates = 2 / Math.max(0, ...[-step, step].map((by) => gamma(rule.at(value + by))))
  const isLocal = isEdge && (isBounded(model) || byRates === Infinity)
  return Math.min(byRates, isLocal ? Math.max(claim, Math.abs(value - model.capital)) : Infinity)
}

export function widestStep(model: Model, parameter: Parameter): number {
  const step = WIDEST_STEP * Math.max(reachOf(model, parameter), leastReach(model, parameter))
  return Math.min(step, WIDEST_STEP * distanceOfChange(model, parameter, step))
}

/** Where no stencil clears the kinks, the value is as good as on one, and the widest gives the mean of its two slopes. */
export function stencilWithin(model: Model, parameter: Parameter, widest: number): Stencil {
  const probes = kinkedForms(model, parameter)
  const beside = lazy(() => neighbours(model, parameter))
  const isRight = ({ step, nodes }: Stencil, probe: ClosedForm): boolean => {
    const { below, above, span } = beside()
    const slope = (probe(above) - probe(below)) / span
    const miss = nodes.reduce((sum, node) => sum + node.weight * probe(node.model), -slope)
    return !(Math.abs(miss) > MOST_MISS * Math.abs(slope) + (ROUNDING * probe(model)) / Math.min(step, span))
  }
  let first: Stencil | undefined
  for (const pattern of patterns(widest)) {
    if (first && pattern[0] < beside().span) return first
    const stencil = placed(model, parameter, pattern)
    if (stencil && probes.every((probe) => isRight(stencil, probe))) return stencil
    first ??= stencil
  }
  if (first) return first
  throw new RuinwiseError(
    failure('method', `ψ is not smooth enough in ${parameter.path} here to be differenced`),
  )
}
