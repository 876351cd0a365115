/**
 * Siegmund's importance sampling. Under the tilt θ, with X the claims less the premium and T the time of ruin,
 *
 *   ψ = E[φ],  φ = exp(−θX(T) + k(θ)T) 1{T ≤ horizon}.
 *
 * θ = 0 is crude simulation. With no horizon, θ must make ruin certain.
 */
import * as E from 'fp-ts/lib/Either.js'
import { logRuinBound } from '../../../models/lundberg.js'
import type { Measure } from '../../../models/process/measure.js'
import type { Model } from '../../../models/model.js'
import type { Claim, ClaimSource } from '../../../models/process/claims.js'
import { LONGEST_PATH } from '../../core/method.js'
import { type Functional, PathValue, poissonPaths, throughTilt, type SampledPath } from '../functional.js'

/** Follows the claims to ruin or to the horizon, and says whether it was ruin. */
export function walk({ capital, premium, horizon }: Model, claims: ClaimSource, out: PathValue): boolean {
  let paid = 0
  let count = 0
  for (claims.advance(); claims.time <= horizon; claims.advance()) {
    paid += claims.size
    count++
    if (paid - premium * claims.time > capital) break
  }
  out.until = Math.min(claims.time, horizon)
  out.count = count
  out.paid = paid
  return claims.time <= horizon
}

function functional(model: Model, tilt: Measure, claimsPerPath: number): Functional {
  const { capital, claims, horizon, premium } = model
  const { theta, mgf, exponent } = tilt
  const likelihood = ({ paid, until }: PathValue): number =>
    Math.exp(exponent * until - theta * (paid - premium * until))
  const evaluate = (source: ClaimSource, out: PathValue): void => {
    out.value = walk(model, source, out) ? likelihood(out) : 0
  }
  const changed = new PathValue()
  const withClaim = ({ path }: SampledPath, claim: Claim): number => {
    evaluate(path.replay([claim]), changed)
    return changed.value
  }
  return {
    model,
    tilt,
    claimsPerPath,
    ceiling: Math.exp(logRuinBound(model, tilt)),
    isPoisson: true,
    paths: poissonPaths(model, tilt),
    evaluate,
    byClaimRate: throughTilt(tilt),
    extra: {
      draw: ({ spare }) => ({ size: spare.next(), weight: mgf }),
      at: (trial, time, { size, weight }) => weight * withClaim(trial, { time, size }) - trial.outcome.value,
      given: (trial, claim) => Math.exp(theta * claim.size) * withClaim(trial, claim) - trial.outcome.value,
      // A claim at the horizon ruins a surviving path with chance P(Z > reserve).
      last: ({ outcome: { until, paid } }) => {
        if (until < horizon) return 0
        const loss = paid - premium * horizon
        return Math.exp(claims.logTail(capital - loss) + exponent * horizon - theta * loss)
      },
    },
  }
}

export function tiltedRuin(model: Model, tilt: Measure): E.Either<string, Functional> {
  const { capital, claimRate, horizon, premium } = model
  const rate = claimRate * tilt.mgf
  const size = (tilt.drift + premium) / rate
  const isRising = tilt.drift > 0 && tilt.drift < Infinity
  // With little drift, a rare path wanders for the square of the steps that a typical one takes.
  const wander = isRising ? ((rate * size) / tilt.drift) ** 2 : Infinity
  if (Math.min(wander, rate * horizon) > LONGEST_PATH) {
    return E.left(`a path could take more than ${LONGEST_PATH} claims`)
  }
  return E.right(
    functional(model, tilt, rate * Math.min(horizon, isRising ? (capital + size) / tilt.drift : Infinity)),
  )
}
