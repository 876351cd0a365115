/**
 * Exponential tilting of the loss process X(t) = claims − premium × t, for which E e^{θX(t)} = e^{t k(θ)}
 * with k(θ) = λ(κ(θ) − 1) − cθ. Under the tilt θ, claims arrive at rate λκ(θ) and are tilted by θ.
 */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical } from './capabilities.js'
import { isHeavy, mgf } from './laws/law.js'
import { hasHorizon, lossRatio, type Model } from './model.js'
import { positiveRoot } from './numerics/roots.js'

export interface Tilt {
  readonly theta: number
  /** κ(θ). */
  readonly gain: number
  /** k(θ), which is 0 at the adjustment coefficient. */
  readonly exponent: number
  /** k′(θ), the drift of the loss under the tilt. */
  readonly drift: number
}

export const HEAVY =
  'the claims are heavy-tailed: they have no exponential moment, so no adjustment coefficient and no tilt'
export const TOO_FAR =
  'there is no adjustment coefficient within the range where the claims have exponential moments'

export const CLASSICAL_ONLY =
  'it is for the classical model: Poisson claims that are paid at once, a constant premium and no noise'

const driftAt = ({ claimRate, claims, premium }: Model, theta: number): number =>
  claimRate * claims.mgfSlope(theta) - premium

export function tiltBy(model: Model, theta: number): Tilt {
  const { claimRate, claims, premium } = model
  const exponent = theta === 0 ? 0 : theta * (claimRate * claims.tailTransform(theta) - premium)
  return { theta, gain: mgf(claims, theta), exponent, drift: driftAt(model, theta) }
}

function solve(model: Model): E.Either<string, Tilt> {
  const { claimRate, claims, premium } = model
  if (!isClassical(model)) return E.left(CLASSICAL_ONLY)
  if (isHeavy(claims)) return E.left(HEAVY)
  if (claimRate === 0) return E.left('there are no claims')
  if (lossRatio(model) >= 1) return E.left('there is no net profit, so no adjustment coefficient')
  const excess = (theta: number): number => Math.log((claimRate * claims.tailTransform(theta)) / premium)
  const theta = positiveRoot(excess, (1 - lossRatio(model)) / claims.mean, claims.tiltLimit, 1e-15)
  const tilt = tiltBy(model, theta)
  const isSolved = Math.abs(excess(theta)) < 1e-10 && tilt.drift > 0 && tilt.drift < Infinity
  return isSolved ? E.right({ ...tilt, exponent: 0 }) : E.left(TOO_FAR)
}

const solved = new WeakMap<Model, E.Either<string, Tilt>>()

/** The tilt by the adjustment coefficient w, the positive root of k; or why there is none. */
export function lundbergTilt(model: Model): E.Either<string, Tilt> {
  const tilt = solved.get(model) ?? solve(model)
  solved.set(model, tilt)
  return tilt
}

/**
 * The tilt that makes ruin typical within the horizon: w where that leaves time enough, none where
 * the premium is too low and ruin typical already, and otherwise the θ whose drift is capital/horizon.
 */
export function ruinTilt(model: Model): E.Either<string, Tilt> {
  const lundberg = lundbergTilt(model)
  if (!isClassical(model) || !hasHorizon(model) || isHeavy(model.claims) || model.claimRate === 0)
    return lundberg
  const needed = model.capital / model.horizon
  const slowest = lossRatio(model) >= 1 ? E.right(tiltBy(model, 0)) : lundberg
  if (E.isLeft(slowest) || slowest.right.drift >= needed) return slowest
  const excess = (theta: number): number =>
    Math.log((driftAt(model, theta) + model.premium) / (needed + model.premium))
  const guess = slowest.right.theta || 1 / (model.capital + model.claims.mean)
  const tilt = tiltBy(model, positiveRoot(excess, guess, model.claims.tiltLimit, 1e-6))
  return Number.isFinite(tilt.drift) ? E.right(tilt) : E.left(TOO_FAR)
}

/** log of the bound ψ ≤ e^{−θu + t k(θ)}, which is Lundberg's at θ = w. */
export const logRuinBound = ({ capital, horizon }: Model, { theta, exponent }: Tilt): number =>
  -theta * capital + (exponent > 0 ? exponent * horizon : 0)
