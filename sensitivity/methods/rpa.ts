/** The methods that differentiate by adding or removing claims. The identities are in ../paths/perturbation.ts. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Model } from '../../models/model.js'
import { perturbable } from '../dynamics/plans.js'
import { type Method, type Plan, simulated, unless } from '../core/method.js'
import { bestFunctional, bestTilted } from '../paths/choice.js'
import type { Functional } from '../sampling/functional.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { perturbation } from '../gradients/perturbation.js'
import { isByClaimRate, MOST_ORDER, type Question, unsupported } from '../core/question.js'
import type { Perturbation } from '../gradients/rpa.js'

const planOf =
  <M extends Model>(
    kind: Perturbation,
    choose: (model: M) => E.Either<string, Functional>,
    mostOrder = MOST_ORDER,
  ) =>
  (model: M, question: Question): E.Either<string, Plan> => {
    const order = question.derivatives[0]?.order ?? 0
    return unless(
      [unsupported(question, (d) => isByClaimRate(d) && d.order === order && order <= mostOrder)],
      () =>
        pipe(
          choose(model),
          E.flatMap((functional) =>
            simulated(
              pathEstimator(functional, perturbation(functional, kind, order, question.derivatives.length)),
            ),
          ),
        ),
    )
  }

export const virtualRpa: Method = {
  name: 'virtual-rpa',
  summary: 'differentiates by adding claims to each path',
  plan: planOf('virtual', bestFunctional),
  planDynamic: planOf('virtual', perturbable),
}

export const phantomRpa: Method = {
  name: 'phantom-rpa',
  summary: 'differentiates by removing claims from each path, drawn with replacement',
  plan: planOf('phantom', bestFunctional),
  planDynamic: planOf('phantom', perturbable),
}

export const phantomRpaDistinct: Method = {
  name: 'phantom-rpa-distinct',
  summary: 'differentiates by removing distinct claims from each path',
  plan: planOf('phantom-distinct', bestFunctional),
  planDynamic: planOf('phantom-distinct', perturbable),
}

export const theorem7: Method = {
  name: 'theorem-7',
  summary: "gives the first derivative as T(κφ(N + δ) − φ(N)) (Bordenave and Torrisi's Theorem 7, corrected)",
  plan: planOf('virtual', bestTilted, 1),
  planDynamic: planOf('virtual', perturbable, 1),
}
