import type { LawTangent } from '../../models/laws/tangent.js'
import { lazy } from '../../models/lazy.js'
import type { Tilt } from '../../models/lundberg.js'
import type { Model } from '../../models/model.js'
import type { Arrivals, Claim, ClaimSource, RecordedClaims } from '../../models/process/claims.js'
import type { Draws } from '../../models/random/sampler.js'
import type { Random } from '../../models/random/stream.js'
import { exponentials } from '../../models/random/ziggurat.js'

/** What a functional found on one path. It is written over for each path, so that loops allocate nothing. */
export class Outcome {
  /** Its mean is ψ. */
  value = 0.5
  /** The value depends only on the claims up to this stopping time. */
  until = 0.5
  /** How many those claims are, and their total. */
  count = 0
  paid = 0.5
}

/** One path, with what is needed to perturb it. */
export interface Trial {
  readonly path: RecordedClaims
  readonly outcome: Outcome
  readonly random: Random
  /** Further claim sizes, drawn like the path's own. */
  readonly spare: Draws
}

export interface Extra {
  readonly size: number
  readonly weight: number
}

/**
 * An unbiased estimate of ψ as a function of the claims, which are drawn under `tilt`.
 * The likelihood ratio and rare perturbation analysis both turn any such functional into derivatives.
 */
export interface Functional {
  readonly model: Model
  readonly tilt: Tilt
  /** The expected number of claims on a path. */
  readonly claimsPerPath: number
  /** No value exceeds it. */
  readonly ceiling: number
  evaluate(claims: ClaimSource, out: Outcome): void
  /** ∂ⁿ value/∂λⁿ with the path held fixed. */
  byClaimRate(outcome: Outcome, order: number): number
  /** The derivative of the value by a parameter of the law, with the path held fixed. */
  byLaw(path: RecordedClaims, law: LawTangent): number
  /** Draws an extra claim's size, weighted so that it stands for a claim of the law itself. */
  drawExtra(trial: Trial): Extra
  /** Estimates Δ(time), what one more claim at that time adds to ψ. */
  extraClaim(trial: Trial, time: number, extra: Extra): number
  /** Estimates what a claim of a given size adds to the mean of the value, leaving aside what `byLaw` covers. */
  givenClaim(trial: Trial, claim: Claim): number
  /** Estimates Δ(horizon). */
  lastClaim(trial: Trial, extra: Extra): number
  /** Estimates ∂ψ/∂λ = ∫ Δ, where the functional does that better than the likelihood ratio. */
  anyClaim?(trial: Trial, extra: Extra): number
}

/** The rate at which claims are drawn. */
export const samplingRate = ({ model, tilt }: Functional): number => model.claimRate * tilt.gain

export const arrivalsOf = (functional: Functional): (() => Arrivals) =>
  lazy(() => ({
    gaps: exponentials(1 / samplingRate(functional)),
    sizes: functional.model.claims.sampler(functional.tilt.theta),
  }))
