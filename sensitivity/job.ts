import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { ModelSpec } from '../models/codecs/model-spec.js'
import { failure, type Failure } from '../models/failure.js'
import { type Model, parseModel } from '../models/model.js'
import { whyLacking } from '../models/capabilities.js'
import { unless, withinLimit } from './core/method.js'
import type { Estimator } from './core/estimator.js'
import { simulatorOf } from './methods.js'
import { quantityNamed } from './quantities.js'
import { curveEstimator, type CurvePoint, modelAtPoint } from './quantities/curve.js'
import { deficitEstimator } from './quantities/deficit.js'
import { claimsOf, knownOf, type Subject } from './quantities/losses.js'
import { lossesEstimator } from './sampling/book/losses.js'
import { recoveriesEstimator } from './sampling/book/recoveries.js'
import { savingsEstimator } from './sampling/book/savings.js'
import { layersIn, withoutLayer } from '../models/reinsurance/variants.js'
import { derivativeBy, type Question } from './core/question.js'
import type { SpatialEstimatorSpec } from './spatial/methods.js'

interface ByMethod {
  readonly method: string
  readonly of?: string | undefined
  readonly level?: number | undefined
  /** It sets how many small claims may be in aggregate. */
  readonly relError?: number | undefined
  readonly derivatives: readonly { readonly path: string; readonly order: number }[]
}

export type Profile =
  | { readonly curve: readonly CurvePoint[]; readonly relError?: number }
  | { readonly deficits: readonly number[] }
  | { readonly losses: Subject; readonly level: number; readonly relError: number }
  | { readonly savings: true; readonly level: number; readonly relError: number }
  | { readonly layer: number; readonly line: number | undefined; readonly relError: number }

/** An estimator as plain data, from which another thread builds the very same one. */
export type EstimatorSpec = RiskEstimatorSpec | SpatialEstimatorSpec

type RiskEstimatorSpec = { readonly model: ModelSpec } & (ByMethod | Profile)

/** An estimator to be run from a seed. Without a spec it stays on the calling thread. */
export interface Job {
  readonly estimator: Estimator
  readonly seed: string
  readonly estimatorSpec?: EstimatorSpec | undefined
}

/** A user's own premium or settlement is a function, which cannot be sent to another thread. */
export const isPortable = (estimatorSpec: EstimatorSpec): boolean =>
  'spatial' in estimatorSpec ||
  Object.values(estimatorSpec.model).every((entry) => typeof entry !== 'function')

export const estimatorSpecFor = (
  model: Model,
  method: string,
  { quantity, derivatives, relError }: Question,
): RiskEstimatorSpec => ({
  model: model.spec,
  method,
  of: quantity?.name,
  level: quantity?.tail?.level,
  relError,
  derivatives: derivatives.map(({ parameter, order }) => ({ path: parameter.path, order })),
})

const byMethod = (
  model: Model,
  { method, of, level, derivatives, relError = 1 }: ByMethod,
): E.Either<Failure, Estimator> =>
  pipe(
    derivatives,
    E.traverseArray(({ path, order }) => derivativeBy(model, order)(path)),
    E.flatMap((found) =>
      simulatorOf(method, model, { quantity: quantityNamed(of, level), derivatives: found, relError }),
    ),
  )

function byProfile(model: Model, profile: Profile): E.Either<string, Estimator> {
  if ('curve' in profile)
    return curveEstimator(
      profile.curve.map((point) => modelAtPoint(model, point)),
      profile.relError,
    )
  if ('deficits' in profile)
    return unless([whyLacking(model, ['independentClaims'])], () => deficitEstimator(model, profile.deficits))
  if ('savings' in profile) {
    const others = layersIn(model).map((placed) => withoutLayer(model, placed))
    return withinLimit(savingsEstimator(model, others, profile.level, profile.relError))
  }
  if ('layer' in profile) {
    const year = claimsOf({ ...model, horizon: 1 }, { basis: 'net', line: profile.line })
    const { programme } = year.lines.at(0)?.model ?? year
    return programme
      ? withinLimit(recoveriesEstimator(year, programme, profile.layer, profile.relError))
      : E.left('there is no treaty')
  }
  const claims = claimsOf(model, profile.losses)
  return withinLimit(lossesEstimator(claims, profile.level, profile.relError, knownOf(claims)))
}

export const profileEstimator = (model: Model, profile: Profile): E.Either<Failure, Estimator> =>
  pipe(
    byProfile(model, profile),
    E.mapLeft((reason) => failure('method', `this cannot be simulated: ${reason}`)),
  )

export const buildEstimator = (estimatorSpec: RiskEstimatorSpec): E.Either<Failure, Estimator> =>
  E.flatMap(parseModel(estimatorSpec.model), (model) =>
    'method' in estimatorSpec ? byMethod(model, estimatorSpec) : profileEstimator(model, estimatorSpec),
  )
