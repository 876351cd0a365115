/** The methods that differentiate by adding or removing claims. The identities are in ../gradients/perturbation.ts. */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical } from '../../models/capabilities.js'
import { isHeavy } from '../../models/laws/law.js'
import { hasHorizon, hasNoise, isBounded, type Model } from '../../models/model.js'
import type { Estimator } from '../core/estimator.js'
import { HORIZON_ONLY, type Method, simulated, unless } from '../core/method.js'
import { isByClaimRate, MOST_ORDER, type Question, unsupported } from '../core/question.js'
import { withAnyGradient } from '../gradients/any-gradient.js'
import { byVirtualClaims, perturbation } from '../gradients/perturbation.js'
import type { Perturbation } from '../gradients/rpa.js'
import { bestFast, byLargest, type Chosen, counted, fastTilted, perturbable } from '../sampling/choice.js'
import type { Functional } from '../sampling/functional.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { withGuidedRest } from './algorithm-a.js'

function estimatorFor(
  kind: Perturbation,
  fast: typeof bestFast,
  model: Model,
  question: Question,
): Chosen<Estimator> {
  const { derivatives } = question
  const perturbed = E.map((functional: Functional) =>
    pathEstimator(functional, perturbation(functional, kind, derivatives[0]?.order ?? 0, derivatives.length)),
  )
  if (!hasNoise(model)) return perturbed((isClassical(model) && fast(model, question)) || perturbable(model))
  // Algorithm A's claims are all in its stopping set, so its noise need not stay the same.
  return isHeavy(model.claims) && isBounded(model)
    ? withGuidedRest(model, question, (size) => perturbed(byLargest(model, size)))
    : E.left('an added claim would change the Brownian path')
}

const byPerturbation = (
  kind: Perturbation,
  fast = bestFast,
  mostOrder = MOST_ORDER,
): Pick<Method, 'requires' | 'plan'> => ({
  requires: ['independentClaims', 'poissonArrivals'],
  plan: (model, question) => {
    const order = question.derivatives[0]?.order
    return unless(
      [unsupported(question, (d) => isByClaimRate(d) && d.order === order && order <= mostOrder)],
      () => E.flatMap(estimatorFor(kind, fast, model, question), simulated),
    )
  },
})

/** With Lévy losses, the virtual claims are their large jumps. What a parameter does to the small ones is differenced. */
const ofLargeJumps: Method['plan'] = (model, question) =>
  unless(
    [!hasHorizon(model) && HORIZON_ONLY, unsupported(question, ({ parameter }) => parameter.part === 'levy')],
    () => E.flatMap(E.flatMap(counted(model), withAnyGradient(model, question, byVirtualClaims)), simulated),
  )

export const virtualRpa: Method = {
  name: 'virtual-rpa',
  summary: 'differentiates by adding claims to each path',
  ...byPerturbation('virtual'),
  plan: (model, question) => (model.origin ? ofLargeJumps : byPerturbation('virtual').plan)(model, question),
}

export const phantomRpa: Method = {
  name: 'phantom-rpa',
  summary: 'differentiates by removing claims from each path, drawn with replacement',
  ...byPerturbation('phantom'),
}

export const phantomRpaDistinct: Method = {
  name: 'phantom-rpa-distinct',
  summary: 'differentiates by removing distinct claims from each path',
  ...byPerturbation('phantom-distinct'),
}

export const theorem7: Method = {
  name: 'theorem-7',
  summary: "gives the first derivative as T(κφ(N + δ) − φ(N)) (Bordenave and Torrisi's Theorem 7, corrected)",
  ...byPerturbation('virtual', fastTilted, 1),
}
