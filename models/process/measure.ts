/**
 * Exponential tilts of a renewal stream of claims, Poisson's included. Claims are tilted by θ and waits by −η,
 * so that each claim carries the likelihood ratio κ(θ) Â(η) e^{ηwait − θclaim}, with Â(η) = E e^{−ηwait}.
 * Where κÂ = 1, η(θ) is the cumulant of the claims in a unit of time: λ(κ − 1) for Poisson arrivals.
 * The loss then has the exponent k(θ) = η(θ) − cθ + σ²θ²/2, and its Brownian part gets the drift σθ.
 */
import * as E from 'fp-ts/lib/Either.js'
import { exponential } from '../laws/exponential.js'
import { isHeavy, type Law, mgf } from '../laws/law.js'
import { hasHorizon, type Model } from '../model.js'
import { positiveRoot } from '../numerics/roots.js'
import type { Arrivals } from './claims.js'

export interface Measure {
  readonly theta: number
  readonly eta: number
  /** κ(θ), and log Â(η). */
  readonly mgf: number
  readonly logDiscount: number
  /** Claims, and money in claims, in a unit of time under this measure. */
  readonly rate: number
  readonly outflow: number
  /** k(θ) and k′(θ), the drift of the loss under this measure, at the model's own premium. */
  readonly exponent: number
  readonly drift: number
}

export const HEAVY =
  'the claims are heavy-tailed: they have no exponential moment, so no adjustment coefficient and no tilt'
const TOO_FAR =
  'there is no adjustment coefficient within the range where the claims have exponential moments'

const ACCURACY = 1e-11

export const interarrivalTimesOf = (model: Model): Law =>
  model.dynamics.interarrivalTimes ?? exponential(model.claimRate)

const varianceOf = ({ dynamics }: Model): number => dynamics.volatility ** 2

/** η(θ). */
export function cumulant({ claims, claimRate, dynamics }: Model, theta: number): number {
  if (theta === 0 || claimRate === 0) return 0
  const excess = theta * claims.tailTransform(theta)
  const interarrivalTimes = dynamics.interarrivalTimes
  if (!interarrivalTimes || excess === Infinity) return claimRate * excess
  // 1 − Â(η) = 1 − 1/κ, in terms that keep their digits near 0.
  return positiveRoot(
    (eta) => eta * interarrivalTimes.tailTransform(-eta) - excess / (1 + excess),
    claimRate * Math.log1p(excess),
    Infinity,
    ACCURACY,
  )
}

export function measureAt(model: Model, theta: number, eta = cumulant(model, theta)): Measure {
  const { claims, claimRate, dynamics } = model
  const gain = mgf(claims, theta)
  const discount = dynamics.interarrivalTimes
    ? mgf(dynamics.interarrivalTimes, -eta)
    : claimRate === 0
      ? 1 / gain
      : claimRate / (claimRate + eta)
  const rate = dynamics.interarrivalTimes
    ? discount / dynamics.interarrivalTimes.mgfSlope(-eta)
    : claimRate + eta
  const outflow = rate === 0 ? 0 : (rate * claims.mgfSlope(theta)) / gain
  const exponent = eta - model.premium * theta + (varianceOf(model) * theta * theta) / 2
  const drift = outflow - model.premium + varianceOf(model) * theta
  return { theta, eta, mgf: gain, logDiscount: Math.log(discount), rate, outflow, exponent, drift }
}

export const arrivalsUnder = (model: Model, { theta, eta, rate }: Measure): Arrivals => ({
  gaps: model.dynamics.interarrivalTimes?.sampler(-eta) ?? exponential(rate).sampler(0),
  sizes: model.claims.sampler(theta),
})

/** k(θ) and k′(θ) at another premium rate. */
export const exponentAt = (model: Model, { theta, exponent }: Measure, premium: number): number =>
  exponent + (model.premium - premium) * theta

export const driftAt = (model: Model, { drift }: Measure, premium: number): number =>
  drift + model.premium - premium

/** Beyond this gain, Â has too few digits left for an exact likelihood ratio. */
const MOST_RENEWAL_GAIN = 1e7

const orBeyond = (x: number): number => (Number.isNaN(x) ? Infinity : x)

/** The measure at the root in θ of an increasing function, where that is a sound one. */
export function measureWhere(
  model: Model,
  excess: (theta: number) => number,
  at = (theta: number): Measure => measureAt(model, theta),
): E.Either<string, Measure> {
  const { claims } = model
  if (isHeavy(claims)) return E.left(HEAVY)
  const accuracy = model.dynamics.interarrivalTimes ? ACCURACY : 1e-15
  const theta = positiveRoot((x) => orBeyond(excess(x)), 0.1 / claims.mean, claims.tiltLimit, accuracy)
  const measure = theta < claims.tiltLimit ? at(theta) : undefined
  const isSound =
    measure &&
    Number.isFinite(measure.outflow) &&
    (!model.dynamics.interarrivalTimes || -measure.logDiscount < Math.log(MOST_RENEWAL_GAIN))
  return isSound && Number.isFinite(excess(theta * (1 + 1e-9))) ? E.right(measure) : E.left(TOO_FAR)
}

/** The largest root of k(θ) = exponent. At exponent 0 that is the local adjustment coefficient, or 0 with no net profit. */
export function localMeasure(model: Model, premium: number, exponent = 0): E.Either<string, Measure> {
  if (isHeavy(model.claims)) return E.left(HEAVY)
  if (exponent === 0 && premium <= model.claimRate * model.claims.mean) return E.right(measureAt(model, 0))
  return measureWhere(
    model,
    (theta) => (cumulant(model, theta) - exponent) / theta - premium + (varianceOf(model) * theta) / 2,
  )
}

/** log of the bound on ψ that a measure gives at a constant premium. */
export const logBoundUnder = (model: Model, measure: Measure, premium: number): number => {
  const exponent = Math.max(0, exponentAt(model, measure, premium) - ACCURACY * 1e3 * premium * measure.theta)
  const most = model.dynamics.maxClaims
  const perClaim = Math.max(0, Math.log(measure.mgf) + measure.logDiscount - 1e3 * ACCURACY)
  return (
    -measure.theta * model.capital +
    (hasHorizon(model) ? exponent * model.horizon : 0) +
    (most < Infinity ? perClaim * most : 0)
  )
}

/** The tilt that makes ruin typical within the horizon and within the claims allowed, at a constant premium. */
export function ruinMeasure(model: Model, premium: number): E.Either<string, Measure> {
  const { capital, horizon, dynamics } = model
  return E.map((slowest: Measure) => {
    const byTime = (measure: Measure): number => driftAt(model, measure, premium) - capital / horizon
    const byCount = (measure: Measure): number =>
      driftAt(model, measure, premium) / measure.rate - capital / dynamics.maxClaims
    const ofWalk = (theta: number): Measure => measureAt(model, theta, premium * theta)
    const faster = [
      byTime(slowest) < 0 && measureWhere(model, (theta) => byTime(measureAt(model, theta))),
      byCount(slowest) < 0 &&
        varianceOf(model) === 0 &&
        measureWhere(model, (theta) => byCount(ofWalk(theta)), ofWalk),
    ].flatMap((found) => (found && E.isRight(found) ? [found.right] : []))
    return faster.reduce(
      (best, next) =>
        logBoundUnder(model, next, premium) < logBoundUnder(model, best, premium) ? next : best,
      slowest,
    )
  })(localMeasure(model, premium))
}
