/**
 * The law of the deficit at ruin. Each way of estimating ψ gives a weighted path to ruin; where it integrates
 * out the largest claim or height, that one is drawn afterwards, given that it causes ruin.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isClassical } from '../../models/capabilities.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { columns, type Estimator } from '../core/estimator.js'
import { unless, withinLimit } from '../core/method.js'
import { bestCoupled } from '../sampling/choice.js'
import { otherHeights, stopLossWeight, whyOverflows } from '../sampling/ladder/other-heights.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { type CoupledFunctional, deficitOn } from '../sampling/sampler.js'

/** A path's weight, for each level that its deficit is within. */
const within = (levels: readonly number[], weight: number, deficit: number): number[] =>
  levels.map((level) => (deficit <= level ? weight : 0))

const onWholePaths = (functional: CoupledFunctional, levels: readonly number[]): Estimator =>
  pathEstimator(functional, {
    outputs: levels.length,
    controls: 0,
    replays: 1,
    write: ({ outcome: { value }, path }, row) =>
      row.set(within(levels, value, value > 0 ? deficitOn(functional, path) : 0)),
  })

function byLargestHeight(model: Model, levels: readonly number[]): Estimator {
  const heights = otherHeights(model)
  return {
    outputs: 1 + levels.length,
    controls: 0,
    work: 3 * heights.work + 200,
    surprises: [heights.surprise],
    sample: (random, paths) => {
      const [others, out] = [heights.start(random), columns(1 + levels.length, paths)]
      for (let i = 0; i < paths; i++) {
        others.draw()
        const weight =
          others.weight * stopLossWeight(model) * model.claims.stopLoss(others.threshold(model.capital))
        let sum = 0
        if (weight > 0) others.toRuin(model, (height) => (sum += height))
        ;[weight, ...within(levels, weight, sum - model.capital)].forEach((value, k) => (out[k][i] = value))
      }
      return out
    },
  }
}

/** Outputs: ψ, then P(ruin with a deficit of at most y) for each level y. The model is not trivial. */
export const deficitEstimator = (model: Model, levels: readonly number[]): E.Either<string, Estimator> =>
  pipe(
    bestCoupled(model),
    E.filterOrElse(
      ({ ceiling }) => hasHorizon(model) || !isClassical(model) || ceiling <= otherHeights(model).most,
      () => 'a tilted path can give more than a path of ladder heights',
    ),
    E.flatMap((functional) => withinLimit(onWholePaths(functional, levels))),
    E.orElse((reason) =>
      unless([(hasHorizon(model) || !isClassical(model)) && reason, whyOverflows(model)], () =>
        withinLimit(byLargestHeight(model, levels)),
      ),
    ),
    // A level that no path has been within may yet hold one path's worth of ψ.
    E.map((estimator) => ({
      ...estimator,
      surprises: [estimator.surprises?.[0] ?? 0, ...levels.map(() => 1)],
    })),
  )
