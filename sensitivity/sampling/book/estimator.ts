/** A quantity of a book and its derivatives, from weighted paths. */
import { lastStretchOf } from '../../../models/book.js'
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import type { Parameter } from '../../../models/parameters.js'
import { stream } from '../../../models/random/stream.js'
import { neighbours } from '../../../models/tangent.js'
import { columns, type Estimator } from '../../core/estimator.js'
import type { Question } from '../../core/question.js'
import { type Neighbour, neighbourOf } from '../../gradients/book.js'
import { BIAS_ALLOWANCE, CHANGE } from '../../gradients/differences.js'
import { stencilWithin, widestStep } from '../../gradients/stencil.js'
import { ruin } from '../../quantities/ruin.js'
import { farClaims } from './far-claims.js'
import { eventsOf, layoutOf } from './layout.js'
import { BookSampler, PLAIN, plainProposal } from './paths.js'
import { payoffOf, tailReadout } from './payoffs.js'
import { type Pilot, pilotFor } from './pilot.js'
import { shortfallOf } from './shortfall.js'
import { byLastClaim, type Slope, smoothSlope, wideSlope } from './slopes.js'
import type { Aggregation } from './threshold.js'

/** An event costs this many random steps, and as many again for each derivative. */
const COST = 4
/** A wide step is shrunk at most this often, on paths with this many events in all. */
const [MOST_TRIES, TRIAL_WORK] = [6, 1e5]
/** A quantile's derivatives are taken at the pilot's threshold, which needs this many paths over the square of the error asked for, or this much work. */
const [PILOT_PATHS, MOST_PILOT_WORK] = [2, 2e7]

export function bookEstimator(
  model: Model,
  { quantity = ruin, derivatives, relError }: Question,
  { aggregates, bias }: Aggregation,
): Estimator {
  const [layout, isOfRuin, { tail }] = [layoutOf(model, aggregates), quantity === ruin, quantity]
  const [shortfall, events] = [shortfallOf(layout, isOfRuin), eventsOf(layout)]
  const pilot = lazy((): Pilot => {
    if (!tail)
      return isOfRuin
        ? pilotFor(layout, shortfall)
        : { ...pilotFor(layout, shortfall, 0.5), proposal: plainProposal(layout) }
    const paths = derivatives.length > 0 ? Math.min(PILOT_PATHS / relError ** 2, MOST_PILOT_WORK / events) : 0
    return pilotFor(layout, shortfall, 1 - tail.level, Math.ceil(paths))
  })
  const payoff = lazy(() => payoffOf(model, quantity, pilot()))
  const beside = (near: Model): Neighbour => neighbourOf(layout, near, aggregates, isOfRuin)

  /** How far a step moves the mean payoff, as a share of its size. */
  const changeOver = (slope: Slope, step: number): number => {
    const sampler = new BookSampler(layout, pilot().proposal, stream('step'))
    let [size, change] = [0, 0]
    for (let n = 0; n < TRIAL_WORK / events + 100; n++) {
      const path = sampler.next()
      size += path.weight * Math.abs(payoff().of(shortfall(path)) - payoff().baseline)
      change += path.weight * slope(path, NaN, -1)
    }
    return Math.abs((step * change) / size)
  }

  const slopeBy = (parameter: Parameter): Slope => {
    if (layout.isAdditive && payoff().isSmooth && parameter.part !== 'horizon') {
      const { below, above, span } = neighbours(model, parameter)
      const near = beside(parameter.value === parameter.high ? below : above)
      if (!near.isResized)
        return smoothSlope(near, parameter.value === parameter.high ? -span : span / 2, payoff())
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

  const far = lazy(() => farClaims(layout, tail ? 1 - tail.level : 1))
  const asked = 1 + derivatives.length
  const outputs = asked + (tail ? 3 : 0)
  const isIndicator = isOfRuin || tail?.figure === 'quantile'
  return {
    outputs,
    controls: 0,
    work: COST * events * asked,
    ...(isIndicator && { ceiling: 1 / PLAIN, sizes: [1 / PLAIN] }),
    allowances: [bias, ...derivatives.map(() => bias + BIAS_ALLOWANCE)],
    ...(tail && { readout: (raw) => tailReadout(tail, pilot(), raw) }),
    sample: (random, paths) => {
      const [{ of, around, slope }, each] = [payoff(), slopes()]
      const correction = slope !== 0 && layout.isAdditive ? far() : undefined
      const [sampler, out] = [new BookSampler(layout, pilot().proposal, random), columns(outputs, paths)]
      for (let n = 0; n < paths; n++) {
        const path = sampler.next()
        const value = shortfall(path)
        const { worstAt } = path
        out[0][n] = path.weight * (of(value) + (correction ? slope * correction(path, 1) : 0))
        for (let d = 0; d < each.length; d++) out[1 + d][n] = path.weight * each[d](path, value, worstAt)
        for (let k = asked; k < outputs; k++) out[k][n] = path.weight * around[k - asked](value)
      }
      return out
    },
  }
}
