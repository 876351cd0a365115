/** ψ at several capitals or horizons, from shared paths wherever one way of drawing them serves several points. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isClassical } from '../../models/capabilities.js'
import { lazy } from '../../models/lazy.js'
import { lundbergTilt, type Tilt } from '../../models/lundberg.js'
import { buildModel, hasHorizon, type Model } from '../../models/model.js'
import { Draws } from '../../models/random/sampler.js'
import { bestCoupled } from '../dynamics/plans.js'
import { columns, combine, type Estimator } from '../core/estimator.js'
import {
  meanOthers,
  type OtherHeights,
  otherHeights,
  stopLossWeight,
  whyOverflows,
} from '../sampling/ladder/other-heights.js'
import { unless, withinLimit } from '../core/method.js'
import { meanHeight } from '../sampling/ladder/walk.js'
import { bestFunctional } from '../paths/choice.js'
import { type Functional, PathValue } from '../sampling/functional.js'
import { pathEstimator } from '../sampling/path-estimator.js'

export interface CurvePoint {
  readonly capital: number
  /** May be infinite. */
  readonly horizon: number
}

export const modelAtPoint = (model: Model, { capital, horizon }: CurvePoint): Model =>
  buildModel({ ...model.spec, capital, horizon: horizon < Infinity ? horizon : undefined })

/** One climb passes the capitals in turn. */
function byLadder(models: readonly Model[], tilt: Tilt): Estimator {
  const ascending = models.map(({ capital }, k) => ({ capital, k })).sort((a, b) => a.capital - b.capital)
  const mean = meanHeight(models[0], tilt)
  const sampler = lazy(() => models[0].claims.ladderSampler(tilt.theta))
  const size = models.length
  return {
    outputs: size,
    controls: 0,
    work: ascending[size - 1].capital / mean + size * (8 + size / 4),
    sample: (random, paths) => {
      const [heights, out] = [new Draws(sampler(), random), columns(size, paths)]
      for (let i = 0; i < paths; i++) {
        let sum = 0
        for (const { capital, k } of ascending) {
          while (sum <= capital) sum += heights.next()
          out[k][i] = Math.exp(-tilt.theta * sum)
        }
      }
      return out
    },
  }
}

function byLargestHeight(models: readonly Model[], heights: OtherHeights): Estimator {
  const [model] = models
  const weight = stopLossWeight(model)
  return {
    outputs: models.length,
    controls: 1,
    work: 2 * heights.work + models.length * (16 + models.length / 4),
    sample: (random, paths) => {
      const [others, out] = [heights.start(random), columns(models.length + 1, paths)]
      for (let i = 0; i < paths; i++) {
        others.draw()
        models.forEach(
          ({ capital }, k) =>
            (out[k][i] = others.weight * weight * model.claims.stopLoss(others.threshold(capital))),
        )
        out[models.length][i] = others.weight * (others.count - meanOthers(model))
      }
      return out
    },
  }
}

/** The functionals share a tilt, so one recorded path serves them all. */
function byReplay([first, ...others]: readonly Functional[]): Estimator {
  const outcome = new PathValue()
  return pathEstimator(first, {
    outputs: others.length,
    controls: 0,
    replays: others.reduce(
      (sum, { claimsPerPath }) => sum + (claimsPerPath + 4) / (first.claimsPerPath + 4),
      0,
    ),
    write: ({ path }, row) =>
      others.forEach((functional, k) => {
        functional.evaluate(path.replay(), outcome)
        row[k] = outcome.value
      }),
  })
}

interface Group {
  /** Which points its outputs are, and the most that a path can give for each. */
  readonly indices: readonly number[]
  readonly ceilings?: readonly number[]
  readonly estimator: Estimator
}

/** The positions of the items with each key. */
const grouped = <T>(items: readonly T[], keyOf: (item: T) => unknown): number[][] =>
  [...new Set(items.map(keyOf))].map((key) => items.flatMap((item, k) => (keyOf(item) === key ? [k] : [])))

function forEver(models: readonly Model[], indices: readonly number[]): E.Either<string, Group[]> {
  if (indices.length === 0) return E.right([])
  const chosen = indices.map((i) => models[i])
  const tilt = lundbergTilt(chosen[0])
  if (E.isRight(tilt)) return E.right([{ indices, estimator: byLadder(chosen, tilt.right) }])
  return unless([whyOverflows(chosen[0])], () => {
    const heights = chosen.map(otherHeights)
    return E.right(
      grouped(heights, (own) => own.isBoosted && own).map((members) => ({
        indices: members.map((k) => indices[k]),
        estimator: byLargestHeight(
          members.map((k) => chosen[k]),
          heights[members[0]],
        ),
      })),
    )
  })
}

const onWholePaths = (models: readonly Model[], indices: readonly number[]): E.Either<string, Group[]> =>
  pipe(
    indices.map((i) => models[i]),
    E.traverseArray((model): E.Either<string, Functional> =>
      !isClassical(model) ? bestCoupled(model) : bestFunctional(model),
    ),
    E.map((functionals) =>
      grouped(functionals, (own) => (own.isWeighted || !isClassical(own.model) ? own : own.tilt.theta)).map(
        (members) => ({
          indices: members.map((k) => indices[k]),
          ceilings: members.map((k) => functionals[k].ceiling),
          estimator: byReplay(members.map((k) => functionals[k])),
        }),
      ),
    ),
  )

/** One output for each model, in their order. They differ only in capital and horizon, and none is trivial. */
export function curveEstimator(models: readonly Model[]): E.Either<string, Estimator> {
  const all = models.map((_, i) => i)
  const hasLadder = (i: number): boolean => !hasHorizon(models[i]) && !models[i].dynamics
  return pipe(
    E.sequenceArray([
      forEver(models, all.filter(hasLadder)),
      onWholePaths(
        models,
        all.filter((i) => !hasLadder(i)),
      ),
    ]),
    E.flatMap((both) => {
      const groups = both.flat()
      const order = groups.flatMap(({ indices }) => indices)
      const ceilings = groups.flatMap((group) => group.ceilings ?? group.indices.map(() => 0))
      const together = combine(...groups.map(({ estimator }) => estimator))
      const sample: Estimator['sample'] = (random, paths) => {
        const sampled = together.sample(random, paths)
        return [...all.map((i) => sampled[order.indexOf(i)]), ...sampled.slice(all.length)]
      }
      return withinLimit({ ...together, ceilings: all.map((i) => ceilings[order.indexOf(i)]), sample })
    }),
  )
}
