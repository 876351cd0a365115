/** ψ at several capitals or horizons, each by the simulation that suits it. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { buildModel, type Model } from '../../models/model.js'
import { combine } from '../core/combinators.js'
import type { Estimator } from '../core/estimator.js'
import { withinLimit } from '../core/method.js'
import { simulatorOf } from '../methods.js'

export interface CurvePoint {
  readonly capital: number
  /** May be infinite. */
  readonly horizon: number
}

export const modelAtPoint = (model: Model, { capital, horizon }: CurvePoint): Model =>
  buildModel({ ...model.spec, capital, horizon: horizon < Infinity ? horizon : undefined })

/** One output for each model, in their order. None is trivial. */
export const curveEstimator = (models: readonly Model[], relError = 1): E.Either<string, Estimator> =>
  pipe(
    models,
    E.traverseArray((model) => simulatorOf('auto', model, { derivatives: [], relError })),
    E.mapLeft(({ message }) => message),
    E.flatMap((estimators) => withinLimit(combine(...estimators))),
  )
