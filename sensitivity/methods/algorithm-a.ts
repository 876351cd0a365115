/** Algorithm A of Rojas-Nandayapa and Asmussen, with guided paths for the ruin that no one claim decides. See ../sampling/largest-claim. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isClassical, isLevy } from '../../models/capabilities.js'
import { durationOf, hasHorizon, hasNoise, isBounded, type Model } from '../../models/model.js'
import { sumOf } from '../core/combinators.js'
import type { Estimator } from '../core/estimator.js'
import { HORIZON_ONLY, type Method, type Plan, simulated, unless } from '../core/method.js'
import type { Question } from '../core/question.js'
import { withAnyGradient, withGradient } from '../gradients/any-gradient.js'
import { hasLikelihoodRatio } from '../gradients/likelihood-ratio.js'
import {
  byLargest,
  type Chosen,
  isMostlyByOneClaim,
  needsNoGuide,
  suitsLargestClaim,
} from '../sampling/choice.js'
import { guidedRuin } from '../sampling/guided/functional.js'
import { largestOfMany } from '../sampling/largest-claim/classical.js'
import { thresholdOf } from '../sampling/largest-claim/threshold.js'
import { ITSELF, SMALL_BOOK, type StandIn } from '../sampling/stand-in.js'
import { guided } from './guided.js'

/** The rest is known only roughly, so each side is given paths as if it held at least this share of ψ. */
const LEAST_SHARE = 0.1
/** With more of ψ than this in the rest, integrating out a claim gains less than its paths cost. */
const MOST_REST = 0.5

/** `largest` estimates the ruin that needs claims above a size. The rest is added, unless it is negligible. */
export function withGuidedRest(
  model: Model,
  question: Question,
  largest: (size: number) => Chosen<Estimator>,
): Chosen<Estimator> {
  if (needsNoGuide(model, question)) return largest(0)
  const { size, rest, capped } = thresholdOf(model)
  const guidedAs = (standIn: StandIn): Chosen<Estimator> =>
    withAnyGradient(model, question)(guidedRuin(model, standIn))
  if (size >= model.claims.max || rest > MOST_REST) return guidedAs(ITSELF)
  return pipe(
    E.sequenceArray([largest(size), guidedAs({ of: capped })]),
    E.map((parts) =>
      sumOf(
        parts,
        [1 - rest, rest].map((share) => Math.max(LEAST_SHARE, share)),
      ),
    ),
  )
}

function planFor(model: Model, question: Question): Chosen<Plan> {
  const isFast = isClassical(model) && question.derivatives.every(hasLikelihoodRatio(model))
  // The general form integrates out one of a path's own claims, so most paths must have one.
  const isSparse = !isFast && model.claimRate > 0 && model.claimRate * durationOf(model) < 1
  // Its paths keep every claim to the horizon, and it is slow where noise does most of the ruining.
  const isLarge = hasHorizon(model) && model.claimRate * model.horizon > SMALL_BOOK
  const isByNoise = isLevy(model) && hasNoise(model) && model.claimRate > 0 && !isMostlyByOneClaim(model)
  if (isSparse || isLarge || isByNoise) return guided.plan(model, question)
  const largest = (size: number): Chosen<Estimator> =>
    isFast
      ? E.right(withGradient(question)(largestOfMany(model, size)))
      : E.flatMap(byLargest(model, size), withAnyGradient(model, question))
  return E.flatMap(withGuidedRest(model, question, largest), simulated)
}

export const algorithmA: Method = {
  name: 'algorithm-a',
  summary:
    "integrates out the largest claim of each path (Rojas-Nandayapa and Asmussen's Algorithm A), or guides paths where that would not serve",
  requires: ['independentClaims'],
  suits: (model, question) =>
    suitsLargestClaim(model, question) && question.derivatives.every(hasLikelihoodRatio(model)),
  plan: (model, question) => unless([!isBounded(model) && HORIZON_ONLY], () => planFor(model, question)),
}
