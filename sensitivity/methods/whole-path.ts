/** The methods that pair a functional of whole paths with the likelihood ratio. The identities are in ../paths. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isHeavy, tail } from '../../models/laws/law.js'
import { ruinTilt, tiltBy } from '../../models/lundberg.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { HORIZON_ONLY, type Method, type Plan, unless } from '../method.js'
import { bestFunctional, bestTilted, withGradient } from '../paths/choice.js'
import { largestClaim } from '../paths/largest-claim.js'
import { uncontrolled } from '../paths/path-estimator.js'
import { tiltedRuin } from '../paths/tilted-ruin.js'

export const tilt: Method = {
  name: 'tilt',
  summary: "simulates whole paths under an exponential tilt that makes ruin common (Siegmund's method)",
  suits: () => true,
  plan: (model, question) => pipe(bestTilted(model), E.flatMap(withGradient(question))),
}

export const asmussenRubinstein: Method = {
  name: 'asmussen-rubinstein',
  summary: 'differentiates the likelihood of whole paths',
  plan: (model, question) =>
    pipe(
      bestFunctional(model),
      E.map((functional) => ({ ...functional, anyClaim: undefined })),
      E.flatMap(withGradient(question)),
    ),
}

/** Few claims arrive, and one of them alone is likelier to ruin than two together. */
function isOneClaimEnough({ claimRate, claims, capital, premium, horizon }: Model): boolean {
  const expected = claimRate * horizon
  return (
    expected < 0.5 && tail(claims, capital + premium * horizon) > expected * tail(claims, capital / 2) ** 2
  )
}

export const algorithmA: Method = {
  name: 'algorithm-a',
  summary: "integrates out the largest claim of each path (Rojas-Nandayapa and Asmussen's Algorithm A)",
  suits: (model) => isHeavy(model.claims) || isOneClaimEnough(model) || E.isLeft(ruinTilt(model)),
  plan: (model, question) =>
    unless([!hasHorizon(model) && HORIZON_ONLY], () => withGradient(question)(largestClaim(model))),
}

export const crude: Method = {
  name: 'crude',
  summary: 'counts ruined paths, with no variance reduction',
  suits: () => true,
  plan: (model, question) =>
    unless([!hasHorizon(model) && `${HORIZON_ONLY}, since a path that is not ruined would never end`], () =>
      pipe(
        tiltedRuin(model, tiltBy(model, 0)),
        E.flatMap(withGradient(question)),
        E.map((plan): Plan =>
          plan.kind === 'simulated' ? { ...plan, estimator: uncontrolled(plan.estimator) } : plan,
        ),
      ),
    ),
}
