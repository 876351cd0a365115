/**
 * The law of the deficit at ruin. Each way of estimating ψ gives a weighted path to ruin; where it integrates
 * out the largest claim or height, that one is drawn afterwards, given that it causes ruin.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { tail } from '../../models/laws/law.js'
import { claimAbove } from '../../models/laws/quantiles.js'
import { lazy } from '../../models/lazy.js'
import { lundbergTilt, ruinTilt, type Tilt } from '../../models/lundberg.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { Draws } from '../../models/random/sampler.js'
import type { Random } from '../../models/random/stream.js'
import { columns, type Estimator, map } from '../estimator.js'
import { withinLimit } from '../method.js'
import { stepsToRuin } from '../methods/algorithm-b.js'
import { meanOthers, Others, stopLossWeight } from '../methods/asmussen-kroese.js'
import { meanHeight } from '../methods/ladder.js'
import { bestTilted } from '../paths/choice.js'
import { type Functional, Outcome } from '../paths/functional.js'
import { largestClaim, Slack } from '../paths/largest-claim.js'
import { pathEstimator } from '../paths/path-estimator.js'
import { walk } from '../paths/tilted-ruin.js'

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

const byLargestHeight = (model: Model): Estimator =>
  weightedDeficits(3 * meanOthers(model) + 200, (random) => {
    const others = new Others(lossRatio(model), model.claims.ladderSampler(0), random)
    return () => {
      others.draw()
      const weight = stopLossWeight(model) * model.claims.stopLoss(others.threshold(model.capital))
      let sum = 0
      if (weight > 0) stepsToRuin(model, others, random, (height) => (sum += height))
      return [weight, sum - model.capital]
    }
  })

const deficitOf = ({ capital, premium }: Model, { paid, until }: Outcome): number =>
  paid - premium * until - capital

const byTilt = (functional: Functional): Estimator =>
  pathEstimator(functional, {
    outputs: 1,
    controls: 0,
    replays: 0,
    write: ({ outcome }, row) => (row[0] = deficitOf(functional.model, outcome)),
  })

function byLargestClaim(model: Model): Estimator {
  const { claims, claimRate, horizon } = model
  const [slack, ruin] = [new Slack(model, 1), new Outcome()]
  const paths = pathEstimator(largestClaim(model), {
    outputs: 2,
    controls: 0,
    replays: 2,
    write: ({ path, random }, row) => {
      slack.spread(random.uniform()).measure(path.replay(), ruin)
      const threshold = Math.max(slack.largest, slack.least[0])
      const chance = slack.chance(
        (x) => tail(claims, x),
        (x) => claims.mass(x),
      )
      const isTied = random.uniform() * chance >= tail(claims, threshold)
      const size = isTied ? threshold : claimAbove(claims, threshold, random.uniform())
      walk(model, path.replay([{ time: slack.times[0], size }]), ruin)
      row[0] = claimRate * horizon * chance
      row[1] = deficitOf(model, ruin)
    },
  })
  return map(2, (values) => values.slice(1))(paths)
}

function sampling(model: Model): E.Either<string, Estimator> {
  if (hasHorizon(model))
    return E.isLeft(ruinTilt(model)) ? E.right(byLargestClaim(model)) : E.map(byTilt)(bestTilted(model))
  const tilt = lundbergTilt(model)
  return E.right(E.isRight(tilt) ? byLadder(model, tilt.right) : byLargestHeight(model))
}

/** Outputs: ψ, then P(ruin with a deficit of at most y) for each level y. The model is not trivial. */
export const deficitEstimator = (model: Model, levels: readonly number[]): E.Either<string, Estimator> =>
  pipe(
    sampling(model),
    E.map(
      map(1 + levels.length, ([weight, deficit]) => [
        weight,
        ...levels.map((level) => (deficit <= level ? weight : 0)),
      ]),
    ),
    E.flatMap(withinLimit),
  )
