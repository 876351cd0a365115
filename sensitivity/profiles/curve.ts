/** ψ at several capitals or horizons, from shared paths wherever one way of drawing them serves several points. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { lazy } from '../../models/lazy.js'
import { lundbergTilt, type Tilt } from '../../models/lundberg.js'
import { buildModel, hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { Draws } from '../../models/random/sampler.js'
import { columns, combine, type Estimator } from '../estimator.js'
import { withinLimit } from '../method.js'
import { meanOthers, Others, stopLossWeight } from '../methods/asmussen-kroese.js'
import { meanHeight } from '../methods/ladder.js'
import { bestFunctional } from '../paths/choice.js'
import { type Functional, Outcome } from '../paths/functional.js'
import { pathEstimator } from '../paths/path-estimator.js'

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

function byLargestHeight(models: readonly Model[]): Estimator {
  const [model] = models
  const sampler = lazy(() => model.claims.ladderSampler(0))
  const weight = stopLossWeight(model)
  return {
    outputs: models.length,
    controls: 1,
    work: 2 * meanOthers(model) + models.length * (16 + models.length / 4),
    sample: (random, paths) => {
      const [others, out] = [
        new Others(lossRatio(model), sampler(), random),
        columns(models.length + 1, paths),
      ]
      for (let i = 0; i < paths; i++) {
        others.draw()
        models.forEach(
          ({ capital }, k) => (out[k][i] = weight * model.claims.stopLoss(others.threshold(capital))),
        )
        out[models.length][i] = others.count - meanOthers(model)
      }
      return out
    },
  }
}

/** The functionals share a tilt, so one recorded path serves them all. */
function byReplay([first, ...others]: readonly Functional[]): Estimator {
  const outcome = new Outcome()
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
  /** Which points its outputs are. */
  readonly indices: readonly number[]
  readonly estimator: Estimator
}

function forEver(models: readonly Model[], indices: readonly number[]): Group[] {
  if (indices.length === 0) return []
  const chosen = indices.map((i) => models[i])
  const tilt = lundbergTilt(chosen[0])
  return [{ indices, estimator: E.isRight(tilt) ? byLadder(chosen, tilt.right) : byLargestHeight(chosen) }]
}

const withHorizon = (models: readonly Model[], indices: readonly number[]): E.Either<string, Group[]> =>
  pipe(
    indices,
    E.traverseArray((i) => bestFunctional(models[i])),
    E.map((functionals) =>
      [...new Set(functionals.map(({ tilt }) => tilt.theta))].map((theta) => {
        const shares = (_: unknown, k: number): boolean => functionals[k].tilt.theta === theta
        return { indices: indices.filter(shares), estimator: byReplay(functionals.filter(shares)) }
      }),
    ),
  )

/** One output for each model, in their order. They differ only in capital and horizon, and none is trivial. */
export function curveEstimator(models: readonly Model[]): E.Either<string, Estimator> {
  const all = models.map((_, i) => i)
  return pipe(
    withHorizon(
      models,
      all.filter((i) => hasHorizon(models[i])),
    ),
    E.flatMap((finite) => {
      const groups = [
        ...forEver(
          models,
          all.filter((i) => !hasHorizon(models[i])),
        ),
        ...finite,
      ]
      const order = groups.flatMap(({ indices }) => indices)
      const together = combine(...groups.map(({ estimator }) => estimator))
      const sample: Estimator['sample'] = (random, paths) => {
        const sampled = together.sample(random, paths)
        return [...all.map((i) => sampled[order.indexOf(i)]), ...sampled.slice(all.length)]
      }
      return withinLimit({ ...together, sample })
    }),
  )
}
