/** Which functional of whole paths serves a model. The classical model has fast ones of its own. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { has, isClassical, isLevy } from '../../models/capabilities.js'
import { ruinTilt } from '../../models/lundberg.js'
import { hasHorizon, isBounded, type Model } from '../../models/model.js'
import { HORIZON_ONLY, unless } from '../core/method.js'
import type { Question } from '../core/question.js'
import type { Quantity } from '../quantities/quantity.js'
import { byOneClaim, nearestLevies, nearestLevy, roughRuin } from '../solvers/nearest.js'
import type { Functional } from './functional.js'
import { guidedRuin } from './guided/functional.js'
import { largestClaim } from './largest-claim/classical.js'
import { largestOfAny } from './largest-claim/general.js'
import { thresholdOf } from './largest-claim/threshold.js'
import { type CoupledFunctional, sampled, type Sampling } from './sampler.js'
import { aggregated, SMALL_BOOK } from './stand-in.js'
import { bestSampling, crudeSampling, steadySampling } from './tilt/choice.js'
import { tiltedRuin } from './tilt/classical.js'

/** A tilt serves a horizon where no path can give more than this many times ψ. */
const LOOSEST_BOUND = 30
/** Algorithm A goes alone where the ruin that it might miss is at most this share of the error asked for, and of the default one. */
const [OF_THE_ERROR, DEFAULT_ERROR] = [0.02, 0.005]

export type Chosen<F = CoupledFunctional> = E.Either<string, F>

const under = (model: Model, quantity?: Quantity): ((sampling: Chosen<Sampling>) => Chosen) =>
  E.map((sampling) => sampled(model, sampling, quantity))

export const tilted = (model: Model): Chosen => under(model)(bestSampling(model))

export const counted = (model: Model, quantity?: Quantity): Chosen =>
  under(model, quantity)(crudeSampling(model))

export const byLargest = (model: Model, threshold: number): Chosen =>
  E.map((crude: Sampling) => largestOfAny(model, crude, threshold))(crudeSampling(model))

/** With a question, small claims may be in aggregate. */
export const guidedFor = (model: Model, question?: Question): Chosen =>
  unless([!isBounded(model) && HORIZON_ONLY, model.claimRate === 0 && 'there are no claims'], () =>
    E.right(guidedRuin(model, question && aggregated(model, question))),
  )

/** Whether a tilted functional is as good as guided paths would be. */
const isSound = (model: Model, functional: Chosen<Functional>): boolean =>
  E.isRight(functional) &&
  functional.right.claimsPerPath <= SMALL_BOOK &&
  functional.right.ceiling <= LOOSEST_BOUND * roughRuin(nearestLevy(model))

const hasNoGuide = (model: Model): boolean => !isBounded(model) || model.claimRate === 0

export function suitsTilt(model: Model): boolean {
  if (hasNoGuide(model)) return true
  if (isClassical(model)) return isSound(model, fastTilted(model))
  // Guided paths have the solved model for a control, where a premium rule moves ψ little.
  if (model.dynamics.rule && has(model, 'poissonArrivals', 'immediatePayment')) {
    const [most, least] = nearestLevies(model).map(roughRuin)
    if (most <= LOOSEST_BOUND * least) return false
  }
  // One tilt is quickly found, and shows whether ruin comes by many claims at all.
  const prompt = { ...model, dynamics: { ...model.dynamics, settlement: undefined } }
  return isSound(prompt, under(prompt)(steadySampling(prompt))) && isSound(model, tilted(model))
}

export const needsNoGuide = (model: Model, { relError }: Question): boolean =>
  model.claimRate === 0 ||
  (isLevy(model) && thresholdOf(model).rest <= OF_THE_ERROR * Math.min(DEFAULT_ERROR, relError))

const isLargestSound = (model: Model, question: Question): boolean =>
  isClassical(model) &&
  hasHorizon(model) &&
  model.claimRate * model.horizon <= SMALL_BOOK &&
  needsNoGuide(model, question)

export const isMostlyByOneClaim = (levy: Model): boolean =>
  2 * byOneClaim(levy, levy.capital, levy.horizon) >= roughRuin(levy)

/** For ψ, Algorithm A is the quicker where one claim does most of the ruining. */
export const suitsLargestClaim = (model: Model, question: Question): boolean =>
  isLargestSound(model, question) && (thresholdOf(model).size > 0 || isMostlyByOneClaim(model))

export const bestCoupled = (model: Model, question?: Question): Chosen =>
  suitsTilt(model) ? tilted(model) : guidedFor(model, question)

export const fastTilted = (model: Model): Chosen<Functional> =>
  pipe(
    ruinTilt(model),
    E.flatMap((tilt) => tiltedRuin(model, tilt)),
  )

/** Undefined where neither of the classical model's own functionals suits it. */
export function bestFast(model: Model, question: Question): Chosen<Functional> | undefined {
  if (suitsTilt(model)) return fastTilted(model)
  return isLargestSound(model, question) ? E.right(largestClaim(model)) : undefined
}

/** Adding or removing a claim needs a path that stays the same otherwise: no noise, and one tilt throughout or the guide. */
export function perturbable(model: Model): Chosen<Functional> {
  const steady = under(model)(steadySampling(model))
  return hasNoGuide(model) || isSound(model, steady) ? steady : guidedFor(model)
}
