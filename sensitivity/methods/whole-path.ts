/** The methods that pair a functional of whole paths with the likelihood ratio. The identities are in ../paths. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isClassical } from '../../models/capabilities.js'
import { tiltBy } from '../../models/lundberg.js'
import { hasHorizon } from '../../models/model.js'
import { orDifferenced } from '../dynamics/or-differenced.js'
import { bestCoupled, byLargest, counted, tilted, tiltPlan, withAnyGradient } from '../dynamics/plans.js'
import { HORIZON_ONLY, type Method, type Plan, unless } from '../core/method.js'
import { bestFunctional, bestTilted, suitsLargestClaim, withGradient } from '../paths/choice.js'
import { largestOfMany } from '../sampling/largest-claim/classical.js'
import { uncontrolled } from '../sampling/path-estimator.js'
import { tiltedRuin } from '../sampling/tilt/classical.js'
import { isByFewClaims } from '../paths/ways.js'

export const tilt: Method = orDifferenced({
  name: 'tilt',
  summary: "simulates whole paths under an exponential tilt that makes ruin common (Siegmund's method)",
  suits: () => true,
  plan: (model, question) => pipe(bestTilted(model), E.flatMap(withGradient(question))),
  planDynamic: tiltPlan,
})

export const asmussenRubinstein: Method = orDifferenced({
  name: 'asmussen-rubinstein',
  summary: 'differentiates the likelihood of whole paths',
  plan: (model, question) =>
    pipe(
      bestFunctional(model),
      E.map((functional) => ({
        ...functional,
        extra: functional.extra && { ...functional.extra, anywhere: undefined },
      })),
      E.flatMap(withGradient(question)),
    ),
  planDynamic: (model, question) => pipe(bestCoupled(model), E.flatMap(withAnyGradient(model, question))),
})

export const algorithmA: Method = orDifferenced({
  name: 'algorithm-a',
  summary: "integrates out the largest claim of each path (Rojas-Nandayapa and Asmussen's Algorithm A)",
  suits: (model) =>
    !isClassical(model) ? isByFewClaims(model) || E.isLeft(tilted(model)) : suitsLargestClaim(model),
  plan: (model, question) =>
    unless([!hasHorizon(model) && HORIZON_ONLY], () => withGradient(question)(largestOfMany(model))),
  planDynamic: (model, question) => pipe(byLargest(model), E.flatMap(withAnyGradient(model, question))),
})

const asCount = E.map((plan: Plan): Plan =>
  plan.kind === 'simulated' ? { ...plan, estimator: uncontrolled(plan.estimator) } : plan,
)

export const crude: Method = orDifferenced({
  name: 'crude',
  summary: 'counts ruined paths, with no variance reduction',
  suits: () => true,
  plan: (model, question) =>
    unless([!hasHorizon(model) && `${HORIZON_ONLY}, since a path that is not ruined would never end`], () =>
      pipe(tiltedRuin(model, tiltBy(model, 0)), E.flatMap(withGradient(question)), asCount),
    ),
  planDynamic: (model, question) =>
    pipe(counted(model), E.flatMap(withAnyGradient(model, question)), asCount),
})
