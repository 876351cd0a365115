/** Bounds and large-capital approximations, which stand beside an estimate as a check of its size. */
import * as E from 'fp-ts/lib/Either.js'
import { has, isClassical } from '../models/capabilities.js'
import { isHeavy, tail } from '../models/laws/law.js'
import { logRuinBound, lundbergTilt, ruinTilt } from '../models/lundberg.js'
import { expectedClaims, hasHorizon, hasNoise, lossRatio, type Model } from '../models/model.js'
import { boundingRate, decayRate } from '../models/process/large-deviations.js'
import { localMeasure } from '../models/process/measure.js'
import { isLayered } from './gradients/kinks.js'
import { isTrivial } from './solvers/degenerate.js'

/** Each entry is present where it applies. */
export interface Approximations {
  /** w, the positive root of λ(E e^{wZ} − 1) = cw. */
  readonly adjustmentCoefficient?: number
  /** ψ ≤ e^{−wu}, or its sharper form for a horizon. */
  readonly lundbergBound?: number
  /** ∫₀ᵘ γ(b(x)) dx over the local adjustment coefficients, for a premium that depends on the reserve. */
  readonly decayRate?: number
  /** ψ ≈ C e^{−wu}. */
  readonly cramerLundberg?: number
  /** ∂ψ/∂λ ≈ C′u e^{−wu}: Bordenave and Torrisi's (49), with c for their c². */
  readonly claimRateDerivative?: number
  /** ψ with no horizon ≈ ρ F̄_I(u)/(1 − ρ): Rojas-Nandayapa and Asmussen's (2.1). */
  readonly subexponential?: number
  /** Their (2.2), for a power tail and a horizon in proportion to the capital. */
  readonly longHorizon?: number
  /** Their (2.3), λt P(Z > u), for a horizon that is short beside the capital. */
  readonly shortHorizon?: number
}

function lightTailed(model: Model): Approximations {
  const [lundberg, best] = [lundbergTilt(model), ruinTilt(model)]
  const bound =
    E.isRight(best) && best.right.theta > 0
      ? { lundbergBound: Math.exp(logRuinBound(model, best.right)) }
      : {}
  if (E.isLeft(lundberg)) return bound
  const { theta, drift } = lundberg.right
  if (hasHorizon(model)) return { adjustmentCoefficient: theta, ...bound }
  const cramerLundberg = ((model.premium - expectedClaims(model)) / drift) * Math.exp(-theta * model.capital)
  const claimRateDerivative =
    (cramerLundberg * theta * model.capital * (model.premium / drift)) / model.claimRate
  return { adjustmentCoefficient: theta, ...bound, cramerLundberg, claimRateDerivative }
}

function heavyTailed(model: Model): Approximations {
  const { capital, claimRate, claims, horizon, premium } = model
  const margin = premium * (1 - lossRatio(model))
  const forEver = margin > 0 ? (claimRate * claims.stopLoss(capital)) / margin : NaN
  const index = hasHorizon(model) ? (claims.tailIndex ?? NaN) : NaN
  const all = {
    subexponential: forEver,
    longHorizon: -forEver * Math.expm1((1 - index) * Math.log1p((margin * horizon) / capital)),
    shortHorizon: claimRate * horizon * tail(claims, capital),
  }
  // One that is no probability says only that the capital is too small for it.
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value < 1 && capital > 0))
}

/** Lundberg's bound carries over to noise or to renewal arrivals, and to Poisson claims under a premium rule. Delays only lower ψ. */
function beyondClassical(model: Model): Approximations {
  const { rule, interarrivalTimes } = model.dynamics
  if (lossRatio(model) >= 1 || (interarrivalTimes && hasNoise(model))) return {}
  if (!rule) {
    const local = localMeasure(model, model.premium)
    return E.isLeft(local)
      ? {}
      : {
          adjustmentCoefficient: local.right.theta,
          lundbergBound: Math.exp(-local.right.theta * model.capital),
        }
  }
  const [rate, bounding] = interarrivalTimes || hasNoise(model) ? [] : [decayRate(model), boundingRate(model)]
  return rate && bounding && E.isRight(rate) && E.isRight(bounding)
    ? { decayRate: rate.right, lundbergBound: Math.exp(-bounding.right) }
    : {}
}

/** Whether `lundbergBound` is the horizon's e^{−θu + t k(θ)}, which lies below Lundberg's own. */
export function isBoundByHorizon(model: Model): boolean {
  const [tilt, lundberg] = [ruinTilt(model), lundbergTilt(model)]
  return E.isRight(tilt) && (E.isLeft(lundberg) || tilt.right.theta > lundberg.right.theta)
}

/**
 * Whether the model is of the kind that an entry is for. The tail approximations take ruin to come by one claim,
 * but under a layer several claims at the retention may be far likelier than one that exhausts the limit.
 */
export function isOfItsKind(model: Model, key: keyof Approximations): boolean {
  const isByOneClaim = !isLayered(model)
  const drift = Math.abs(model.premium - expectedClaims(model)) * model.horizon
  if (key === 'subexponential') return isByOneClaim && !hasHorizon(model)
  if (key === 'shortHorizon') return isByOneClaim && drift <= model.capital
  return key !== 'longHorizon' || isByOneClaim
}

/** Within this factor of what it approximates, a limit for large capitals has been reached. */
const REACHED = 2

/** Whether the capital is large enough for such a limit, as the interval of the quantity itself shows. */
export const isReached = (limit: number, [low, high]: readonly [number, number]): boolean =>
  limit > 0 && limit >= low / REACHED && limit <= high * REACHED

export function approximations(model: Model): Approximations {
  if (isTrivial(model) || !has(model, 'independentClaims')) return {}
  if (!isClassical(model)) return beyondClassical(model)
  return isHeavy(model.claims) ? heavyTailed(model) : lightTailed(model)
}
