/** The methods that pair a functional of whole paths with its derivatives. The identities are in ../sampling and ../gradients. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { has, isClassical } from '../../models/capabilities.js'
import { isBounded, type Model } from '../../models/model.js'
import { measureAt, ruinMeasure } from '../../models/process/measure.js'
import type { Estimator } from '../core/estimator.js'
import { HORIZON_ONLY, type Method, simulated, unless } from '../core/method.js'
import { isOfRuin, type Question } from '../core/question.js'
import { withAnyGradient, withGradient } from '../gradients/any-gradient.js'
import { hasLikelihoodRatio } from '../gradients/likelihood-ratio.js'
import {
  bestCoupled,
  bestFast,
  type Chosen,
  counted,
  fastTilted,
  suitsTilt,
  tilted,
} from '../sampling/choice.js'
import { controlled, isControlled } from '../sampling/controlled.js'
import type { Functional } from '../sampling/functional.js'
import { uncontrolled } from '../sampling/path-estimator.js'
import { branching } from '../sampling/tilt/branching.js'
import { steadySampling } from '../sampling/tilt/choice.js'
import { tiltedRuin } from '../sampling/tilt/classical.js'

/** The classical model's fast functional, where it has one whose likelihood ratio gives all that is asked; otherwise the general one. */
const onWholePaths =
  (
    fast: (model: Model, question: Question) => Chosen<Functional> | undefined,
    general: (model: Model, question: Question) => Chosen,
    finish: (estimator: Estimator, question: Question) => Estimator = (same) => same,
  ): Method['plan'] =>
  (model, question) => {
    const mayBeFast =
      isClassical(model) && isOfRuin(question) && question.derivatives.every(hasLikelihoodRatio(model))
    const own = mayBeFast ? fast(model, question) : undefined
    return pipe(
      own
        ? E.map(withGradient(question))(own)
        : E.flatMap(general(model, question), withAnyGradient(model, question)),
      E.flatMap((estimator) => simulated(finish(estimator, question))),
    )
  }

const mayBranch = (model: Model, { derivatives }: Question): boolean =>
  has(model, 'poissonArrivals', 'constantPremium', 'noNoise') &&
  !isClassical(model) &&
  !isBounded(model) &&
  derivatives.length === 0

export const tilt: Method = {
  name: 'tilt',
  summary: "simulates whole paths under an exponential tilt that makes ruin common (Siegmund's method)",
  requires: ['independentClaims'],
  suits: suitsTilt,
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
  plan: onWholePaths((model, question) => {
    const fast = bestFast(model, question)
    return fast && E.map(byLikelihoodAlone)(fast)
  }, bestCoupled),
}

const plainPaths = onWholePaths(
  (model) => tiltedRuin(model, measureAt(model, 0)),
  (model, { quantity }) => (isControlled(model, quantity) ? controlled : counted)(model, quantity),
  (estimator, question) => (isOfRuin(question) ? uncontrolled(estimator) : estimator),
)

export const crude: Method = {
  name: 'crude',
  summary: 'averages plain paths, with no variance reduction',
  requires: ['noCalendar'],
  serves: ({ tail }) => !tail,
  suits: () => true,
  plan: (model, question) =>
    unless(
      [
        !isBounded(model) &&
          !isControlled(model, question.quantity) &&
          `${HORIZON_ONLY}, since a path that is not ruined would never end`,
      ],
      () => plainPaths(model, question),
    ),
}
