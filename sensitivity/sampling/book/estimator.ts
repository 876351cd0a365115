/** A quantity of a book and its derivatives, from weighted paths. */
import { lastStretchOf } from '../../../models/book.js'
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import type { Parameter } from '../../../models/parameters.js'
import { stream } from '../../../models/random/stream.js'
import { neighbours } from '../../../models/tangent.js'
import { selected } from '../../core/delta-method.js'
import { columns, type Estimator } from '../../core/estimator.js'
import type { Question } from '../../core/question.js'
import type { SampleEstimate } from '../../core/sample-estimate.js'
import { type Neighbour, neighbourOf } from '../../gradients/book.js'
import { BIAS_ALLOWANCE, CHANGE } from '../../gradients/differences.js'
import { stencilWithin, widestStep } from '../../gradients/stencil.js'
import { ruin } from '../../quantities/ruin.js'
import { isControlled } from '../controlled.js'
import { atomMove } from './atom-move.js'
import { farClaims } from './far-claims.js'
import { COST, eventsOf, layoutOf } from './layout.js'
import { BookSampler, PLAIN, plainProposal } from './paths.js'
import { type Payoff, payoffOf, tailReadout } from './payoffs.js'
import { type Pilot, pilotFor } from './pilot.js'
import { shortfallOf } from './shortfall.js'
import { byLastClaim, type Slope, smoothSlope, wideSlope } from './slopes.js'
import type { Aggregation } from './threshold.js'
import { acrossWidths, WIDTHS } from './widths.js'

/** A wide step is shrunk at most this often, on paths with this many events in all. */
const [MOST_TRIES, TRIAL_WORK] = [6, 1e5]
/** A quantile's derivatives are taken at the pilot's threshold, which needs this many paths over the square of the error asked for, or this much work. */
const [PILOT_PATHS, MOST_PILOT_WORK] = [2, 6e6]

export function bookEstimator(
  model: Model,
  { quantity = ruin, derivatives, relError }: Question,
  { aggregates, bias }: Aggregation,
): Estimator {
  const [layout, isOfRuin, { tail }] = [
    layoutOf(model, aggregates, undefined, isControlled(model, quantity)),
    quantity === ruin,
    quantity,
  ]
  const [shortfall, events] = [shortfallOf(layout, quantity), eventsOf(layout)]
  const pilot = lazy((): Pilot => {
    if (!tail)
      return isOfRuin
        ? pilotFor(layout, shortfall)
        : { ...pilotFor(layout, shortfall, 0.5), proposal: plainProposal(layout) }
    const paths = derivatives.length > 0 ? Math.min(PILOT_PATHS / relError ** 2, MOST_PILOT_WORK / events) : 0
    return pilotFor(layout, shortfall, 1 - tail.level, Math.ceil(paths))
  })
  const isIndicator = isOfRuin || tail?.figure === 'quantile'
  const widths = isIndicator && (tail || derivatives.length > 0) ? WIDTHS : [1]
  const payoffs = lazy(() => widths.map((share) => payoffOf(model, quantity, pilot(), share)))
  const [payoff, terms] = [(): Payoff => payoffs()[0], new Float64Array(widths.length)]
  const beside = (near: Model): Neighbour => neighbourOf(layout, near, aggregates, quantity)

  /** How far a step moves the mean payoff, as a share of its size. */
  const changeOver = (slope: Slope, step: number): number => {
    const sampler = new BookSampler(layout, pilot().proposal, stream('step'))
    let [size, change] = [0, 0]
    for (let n = 0; n < TRIAL_WORK / events + 100; n++) {
      const path = sampler.next()
      size += path.weight * Math.abs(payoff().of(shortfall(path)) - payoff().baseline)
      slope(path, NaN, -1, terms)
      change += path.weight * terms[0]
    }
    return Math.abs((step * change) / size)
  }

  const slopeBy = (parameter: Parameter): Slope => {
    if (layout.isAdditive && payoff().isSmooth && parameter.part !== 'horizon') {
      const { below, above, span } = neighbours(model, parameter)
      const near = beside(parameter.value === parameter.high ? below : above)
      // A treaty's terms often sit on a kink, where this gives the mean of the two slopes.
      if (!near.isResized && parameter.role === 'cover' && parameter.value !== parameter.high)
        return smoothSlope(near, span, payoffs(), beside(below))
      if (!near.isResized)
        return smoothSlope(near, parameter.value === parameter.high ? -span : span / 2, payoffs())
    }
    const atHorizon = isOfRuin && parameter.part === 'horizon' && byLastClaim(layout)
    if (atHorizon) return atHorizon
    // A path ends at the horizon, so that can only be shortened.
    const bounded =
      parameter.part === 'horizon'
        ? { ...parameter, low: parameter.value - lastStretchOf(model), high: parameter.value }
        : parameter
    for (let widest = widestStep(model, parameter), tries = 0; ; tries++) {
      const { step, nodes } = stencilWithin(model, bounded, widest)
      const slope = wideSlope(
        nodes.map((node) => [node.weight, beside(node.model)]),
        payoff(),
      )
      const change = changeOver(slope, step)
      if (!(change > 1.5 * CHANGE) || tries === MOST_TRIES) return slope
      widest = step * Math.max(0.1, CHANGE / change)
    }
  }
  const slopes = lazy(() => derivatives.map(({ parameter }) => slopeBy(parameter)))

  const moves = lazy(() =>
    derivatives.map(({ parameter }) => atomMove(layout, pilot(), payoff(), parameter, beside)),
  )

  const far = lazy(() => farClaims(layout, tail ? 1 - tail.level : 1))
  // The columns: the payoff; under each kernel, the derivatives and for a tail its density; and last the tail and its atom.
  const block = derivatives.length + Number(tail !== undefined)
  const outputs = 1 + widths.length * block + (tail ? 2 : 0)
  const readout = (raw: SampleEstimate): SampleEstimate =>
    acrossWidths(
      widths.map((_, j) => {
        const own = [0, ...derivatives.map((_, d) => 1 + j * block + d)]
        return tail
          ? tailReadout(
              tail,
              pilot(),
              selected(raw, [...own, outputs - 2, (j + 1) * block, outputs - 1]),
              moves,
            )
          : selected(raw, own)
      }),
    )
  const ofBlock = Array.from({ length: block }, (_, d) =>
    d < derivatives.length ? bias + BIAS_ALLOWANCE : 0,
  )
  return {
    outputs,
    controls: 0,
    work: COST * events * (1 + derivatives.length),
    ...(isIndicator && { ceiling: 1 / PLAIN, sizes: [1 / PLAIN] }),
    allowances: [bias, ...widths.flatMap(() => ofBlock)],
    ...(outputs > 1 && { readout }),
    sample: (random, paths) => {
      const [all, each] = [payoffs(), slopes()]
      const [{ of, around, slope }] = all
      const correction = slope !== 0 && layout.isAdditive ? far() : undefined
      const [sampler, out] = [new BookSampler(layout, pilot().proposal, random), columns(outputs, paths)]
      for (let n = 0; n < paths; n++) {
        const path = sampler.next()
        const value = shortfall(path)
        const { worstAt, weight } = path
        out[0][n] = weight * (of(value) + (correction ? slope * correction(path, 1) : 0))
        for (let d = 0; d < each.length; d++) {
          each[d](path, value, worstAt, terms)
          for (let j = 0; j < terms.length; j++) out[1 + j * block + d][n] = weight * terms[j]
        }
        if (!tail) continue
        for (let j = 0; j < all.length; j++) out[(j + 1) * block][n] = weight * all[j].around[1](value)
        out[outputs - 2][n] = weight * around[0](value)
        out[outputs - 1][n] = weight * around[2](value)
      }
      return out
    },
  }
}
