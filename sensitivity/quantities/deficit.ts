/**
 * The law of the deficit at ruin. Each way of estimating ψ gives a weighted path to ruin; where it integrates
 * out the largest claim or height, that one is drawn afterwards, given that it causes ruin.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isClassical } from '../../models/capabilities.js'
import { tail } from '../../models/laws/law.js'
import { claimAbove } from '../../models/laws/quantiles.js'
import { lazy } from '../../models/lazy.js'
import { lundbergTilt, type Tilt } from '../../models/lundberg.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { Draws } from '../../models/random/sampler.js'
import type { Random } from '../../models/random/stream.js'
import { deficitOn, type CoupledFunctional } from '../sampling/sampler.js'
import { bestCoupled } from '../dynamics/plans.js'
import { columns, type Estimator, map } from '../core/estimator.js'
import { otherHeights, stopLossWeight, whyOverflows } from '../sampling/ladder/other-heights.js'
import { unless, withinLimit } from '../core/method.js'
import { meanHeight } from '../sampling/ladder/walk.js'
import { bestTilted, suitsLargestClaim } from '../paths/choice.js'
import { type Functional, PathValue, type SampledPath } from '../sampling/functional.js'
import { largestClaim } from '../sampling/largest-claim/classical.js'
import { SuffixMinimum } from '../sampling/largest-claim/suffix-minimum.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { walk } from '../sampling/tilt/classical.js'

/** An estimator whose two outputs are a path's weight and its deficit. */
const weightedDeficits = (
  work: number,
  start: (random: Random) => () => readonly [number, number],
): Estimator => ({
  outputs: 2,
  controls: 0,
  work,
  sample: (random, paths) => {
    const [next, out] = [start(random), columns(2, paths)]
    for (let i = 0; i < paths; i++) [out[0][i], out[1][i]] = next()
    return out
  },
})

function byLadder(model: Model, tilt: Tilt): Estimator {
  const sampler = lazy(() => model.claims.ladderSampler(tilt.theta))
  return weightedDeficits(model.capital / meanHeight(model, tilt) + 32, (random) => {
    const heights = new Draws(sampler(), random)
    return () => {
      let sum = 0
      while (sum <= model.capital) sum += heights.next()
      return [Math.exp(-tilt.theta * sum), sum - model.capital]
    }
  })
}

function byLargestHeight(model: Model): Estimator {
  const heights = otherHeights(model)
  return weightedDeficits(3 * heights.work + 200, (random) => {
    const others = heights.start(random)
    return () => {
      others.draw()
      const weight =
        others.weight * stopLossWeight(model) * model.claims.stopLoss(others.threshold(model.capital))
      let sum = 0
      if (weight > 0) others.toRuin(model, (height) => (sum += height))
      return [weight, sum - model.capital]
    }
  })
}

const deficitOf = ({ capital, premium }: Model, { paid, until }: PathValue): number =>
  paid - premium * until - capital

/** Outputs for one path: its weight, then that weight for each level that its deficit is within. */
const spread = (levels: readonly number[], weight: number, deficit: number): number[] => [
  weight,
  ...levels.map((level) => (deficit <= level ? weight : 0)),
]

/** A path's outputs may be rescaled or added up, so its deficit is set against the levels at once. */
const onPaths = (
  functional: Functional,
  levels: readonly number[],
  replays: number,
  draw: (trial: SampledPath) => readonly [number, number],
): Estimator =>
  map(1 + levels.length, (values) => values.slice(1))(
    pathEstimator(functional, {
      outputs: 1 + levels.length,
      controls: 0,
      replays,
      write: (trial, row) => row.set(spread(levels, ...draw(trial))),
    }),
  )

function byLargestClaim(model: Model, levels: readonly number[]): Estimator {
  const { claims, claimRate, horizon } = model
  const [slack, ruin] = [new SuffixMinimum(model, 1), new PathValue()]
  return onPaths(largestClaim(model), levels, 2, ({ path, random }) => {
    slack.spread(random.uniform()).measure(path.replay(), ruin)
    const threshold = Math.max(slack.tally.largest, slack.least[0])
    const chance = slack.chance(
      (x) => tail(claims, x),
      (x) => claims.mass(x),
    )
    const isTied = random.uniform() * chance >= tail(claims, threshold)
    const size = isTied ? threshold : claimAbove(claims, threshold, random.uniform())
    walk(model, path.replay([{ time: slack.times[0], size }]), ruin)
    return [claimRate * horizon * chance, deficitOf(model, ruin)]
  })
}

function sampling(model: Model, levels: readonly number[]): E.Either<string, Estimator> {
  if (!isClassical(model)) {
    return E.map((movable: CoupledFunctional) =>
      onPaths(movable, levels, 1, ({ outcome: { value }, path }) => [
        value,
        value > 0 ? deficitOn(movable, path) : 0,
      ]),
    )(bestCoupled(model))
  }
  if (hasHorizon(model)) {
    if (suitsLargestClaim(model)) return E.right(byLargestClaim(model, levels))
    return E.map((tilted: Functional) =>
      onPaths(tilted, levels, 0, ({ outcome }) => [outcome.value, deficitOf(model, outcome)]),
    )(bestTilted(model))
  }
  const tilt = lundbergTilt(model)
  return pipe(
    E.isRight(tilt)
      ? E.right(byLadder(model, tilt.right))
      : unless([whyOverflows(model)], () => E.right(byLargestHeight(model))),
    E.map(map(1 + levels.length, ([weight, deficit]) => spread(levels, weight, deficit))),
  )
}

/** Outputs: ψ, then P(ruin with a deficit of at most y) for each level y. The model is not trivial. */
export const deficitEstimator = (model: Model, levels: readonly number[]): E.Either<string, Estimator> =>
  E.flatMap(sampling(model, levels), withinLimit)
