import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { ruinTilt } from '../../models/lundberg.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { type Plan, simulated, unless } from '../core/method.js'
import { type Question, unsupported } from '../core/question.js'
import type { Functional } from '../sampling/functional.js'
import { largestClaim } from '../sampling/largest-claim/classical.js'
import { hasLikelihoodRatio, likelihoodRatio } from '../gradients/likelihood-ratio.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { tiltedRuin } from '../sampling/tilt/classical.js'
import { isByFewClaims } from './ways.js'

export const bestTilted = (model: Model): E.Either<string, Functional> =>
  pipe(
    ruinTilt(model),
    E.flatMap((tilt) => tiltedRuin(model, tilt)),
  )

export const suitsLargestClaim = (model: Model): boolean =>
  hasHorizon(model) && (isByFewClaims(model) || E.isLeft(ruinTilt(model)))

/** The functional for methods that only say how to differentiate. */
export const bestFunctional = (model: Model): E.Either<string, Functional> =>
  suitsLargestClaim(model) ? E.right(largestClaim(model)) : bestTilted(model)

/** ψ from a functional, and any derivatives by the likelihood ratio. */
export const withGradient =
  (question: Question) =>
  (functional: Functional): E.Either<string, Plan> =>
    unless([unsupported(question, hasLikelihoodRatio(functional.model))], () =>
      simulated(pathEstimator(functional, likelihoodRatio(functional, question.derivatives))),
    )
