/** The methods that pair a functional of whole paths with its derivatives. The identities are in ../sampling and ../gradients. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { has, isClassical } from '../../models/capabilities.js'
import { hasHorizon, isBounded, type Model } from '../../models/model.js'
import { measureAt, ruinMeasure } from '../../models/process/measure.js'
import { HORIZON_ONLY, type Method, type Plan, simulated, unless } from '../core/method.js'
import { isOfRuin, type Question } from '../core/question.js'
import { withAnyGradient, withGradient } from '../gradients/any-gradient.js'
import { hasLikelihoodRatio } from '../gradients/likelihood-ratio.js'
import {
  bestCoupled,
  bestFast,
  byLargest,
  type Chosen,
  counted,
  fastTilted,
  suitsLargestClaim,
  tilted,
} from '../sampling/choice.js'
import type { Functional } from '../sampling/functional.js'
import { largestOfMany } from '../sampling/largest-claim/classical.js'
import { uncontrolled } from '../sampling/path-estimator.js'
import { branching } from '../sampling/tilt/branching.js'
import { steadySampling } from '../sampling/tilt/choice.js'
import { tiltedRuin } from '../sampling/tilt/classical.js'

/** The classical model's fast functional, where its likelihood ratio gives all that is asked; otherwise the general one. */
const onWholePaths =
  (
    fast: (model: Model) => Chosen<Functional>,
    general: (model: Model, question: Question) => Chosen,
  ): Method['plan'] =>
  (model, question) =>
    isClassical(model) && isOfRuin(question) && question.derivatives.every(hasLikelihoodRatio(model))
      ? E.flatMap(fast(model), withGradient(question))
      : E.flatMap(general(model, question), withAnyGradient(model, question))

const mayBranch = (model: Model, { derivatives }: Question): boolean =>
  has(model, 'poissonArrivals', 'constantPremium', 'noNoise') &&
  !isClassical(model) &&
  !isBounded(model) &&
  derivatives.length === 0

export const tilt: Method = {
  name: 'tilt',
  summary: "simulates whole paths under an exponential tilt that makes ruin common (Siegmund's method)",
  requires: ['independentClaims'],
  suits: () => true,
  plan: (model, question) =>
    mayBranch(model, question)
      ? pipe(
          E.Do,
          E.bind('measure', () => ruinMeasure(model, model.premium)),
          E.bind('sampling', () => steadySampling(model)),
          E.flatMap(({ measure, sampling }) => simulated(branching(model, measure, sampling.ceiling))),
        )
      : onWholePaths(fastTilted, tilted)(model, question),
}

const byLikelihoodAlone = (functional: Functional): Functional => ({
  ...functional,
  extra: functional.extra && { ...functional.extra, anywhere: undefined },
})

export const asmussenRubinstein: Method = {
  name: 'asmussen-rubinstein',
  summary: 'differentiates the likelihood of whole paths',
  requires: ['independentClaims'],
  plan: onWholePaths((model) => E.map(byLikelihoodAlone)(bestFast(model)), bestCoupled),
}

export const algorithmA: Method = {
  name: 'algorithm-a',
  summary: "integrates out the largest claim of each path (Rojas-Nandayapa and Asmussen's Algorithm A)",
  requires: ['independentClaims'],
  suits: suitsLargestClaim,
  plan: onWholePaths(
    (model) => unless([!hasHorizon(model) && HORIZON_ONLY], () => E.right(largestOfMany(model))),
    byLargest,
  ),
}

const plainPaths = onWholePaths(
  (model) => tiltedRuin(model, measureAt(model, 0)),
  (model, { quantity }) => counted(model, quantity),
)

export const crude: Method = {
  name: 'crude',
  summary: 'averages plain paths, with no variance reduction',
  requires: ['independentClaims'],
  serves: () => true,
  suits: () => true,
  plan: (model, question) =>
    unless([!isBounded(model) && `${HORIZON_ONLY}, since a path that is not ruined would never end`], () =>
      E.map((plan: Plan): Plan =>
        plan.kind === 'simulated' && isOfRuin(question)
          ? { ...plan, estimator: uncontrolled(plan.estimator) }
          : plan,
      )(plainPaths(model, question)),
    ),
}
