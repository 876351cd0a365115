/** The methods that differentiate by adding or removing claims. The identities are in ../gradients/perturbation.ts. */
import * as E from 'fp-ts/lib/Either.js'
import { type Method, simulated, unless } from '../core/method.js'
import { isByClaimRate, MOST_ORDER, unsupported } from '../core/question.js'
import { perturbation } from '../gradients/perturbation.js'
import type { Perturbation } from '../gradients/rpa.js'
import { bestFast, fastTilted, perturbable } from '../sampling/choice.js'
import { pathEstimator } from '../sampling/path-estimator.js'

const byPerturbation = (
  kind: Perturbation,
  fast = bestFast,
  mostOrder = MOST_ORDER,
): Pick<Method, 'requires' | 'plan'> => ({
  requires: ['independentClaims', 'poissonArrivals'],
  plan: (model, question) => {
    const order = question.derivatives[0]?.order ?? 0
    return unless(
      [unsupported(question, (d) => isByClaimRate(d) && d.order === order && order <= mostOrder)],
      () =>
        E.flatMap(perturbable(model, fast), (functional) =>
          simulated(
            pathEstimator(functional, perturbation(functional, kind, order, question.derivatives.length)),
          ),
        ),
    )
  },
})

export const virtualRpa: Method = {
  name: 'virtual-rpa',
  summary: 'differentiates by adding claims to each path',
  ...byPerturbation('virtual'),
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
