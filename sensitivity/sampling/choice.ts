/** Which functional of whole paths serves a model. The classical model has fast ones of its own. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isClassical } from '../../models/capabilities.js'
import { isHeavy } from '../../models/laws/law.js'
import { ruinTilt } from '../../models/lundberg.js'
import { hasHorizon, hasNoise, isBounded, type Model } from '../../models/model.js'
import { HORIZON_ONLY, unless } from '../core/method.js'
import type { Quantity } from '../quantities/quantity.js'
import type { Functional } from './functional.js'
import { boosted } from './largest-claim/boosted.js'
import { largestClaim } from './largest-claim/classical.js'
import { largestOfAny } from './largest-claim/general.js'
import { isByFewClaims } from './largest-claim/ruin-modes.js'
import { type CoupledFunctional, sampled, type Sampling } from './sampler.js'
import { bestSampling, crudeSampling, steadySampling } from './tilt/choice.js'
import { tiltedRuin } from './tilt/classical.js'

export type Chosen<F = CoupledFunctional> = E.Either<string, F>

const under = (model: Model, quantity?: Quantity): ((sampling: Chosen<Sampling>) => Chosen) =>
  E.map((sampling) => sampled(model, sampling, quantity))

export const tilted = (model: Model): Chosen => under(model)(bestSampling(model))

export const counted = (model: Model, quantity?: Quantity): Chosen =>
  under(model, quantity)(crudeSampling(model))

export const byLargest = (model: Model): Chosen =>
  unless([!isBounded(model) && HORIZON_ONLY], () =>
    E.map((crude: Sampling) => boosted(largestOfAny(model, crude), true))(crudeSampling(model)),
  )

/** Algorithm A serves where few claims decide, or there is no tilt. */
export const suitsLargestClaim = (model: Model): boolean =>
  isBounded(model) &&
  (isByFewClaims(model) || (isClassical(model) ? E.isLeft(ruinTilt(model)) : E.isLeft(tilted(model))))

export const bestCoupled = (model: Model): Chosen => (suitsLargestClaim(model) ? byLargest : tilted)(model)

export const fastTilted = (model: Model): Chosen<Functional> =>
  pipe(
    ruinTilt(model),
    E.flatMap((tilt) => tiltedRuin(model, tilt)),
  )

export const bestFast = (model: Model): Chosen<Functional> =>
  hasHorizon(model) && suitsLargestClaim(model) ? E.right(largestClaim(model)) : fastTilted(model)

/** Adding or removing a claim needs one Poisson measure throughout, and a path that stays the same otherwise. */
export function perturbable(model: Model, fast = bestFast): Chosen<Functional> {
  if (isClassical(model)) return fast(model)
  if (isHeavy(model.claims) && isBounded(model)) return byLargest(model)
  if (hasNoise(model)) return E.left('an added claim would change the Brownian path')
  return under(model)(steadySampling(model))
}
