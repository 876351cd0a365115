/**
 * For exponential claims of rate β, the time of ruin has the defective density
 *
 *   λ e^{−βu − (λ + βc)s} (I₀(z) − I₂(z) cs/(u + cs)),  z = 2√(λβs(u + cs)),
 *
 * with or without a net profit. It is positive, so its integral keeps its digits however rare ruin is.
 */
import type { Model } from '../../models/model.js'
import { landmarks } from '../../models/numerics/landmarks.js'
import { integrate } from '../../models/numerics/quadrature.js'
import type { Derivative } from '../core/question.js'
import { differenceOf } from './differenced.js'

/** From here on, Hankel's expansion is good to the last digit. */
const LARGE_ARGUMENT = 25

/** Iₙ(z)/(z/2)ⁿ as a power series in q = z²/4. */
function besselSeries(n: 0 | 2, q: number): number {
  let sum = 0
  for (let k = 1, term = n === 0 ? 1 : 0.5; Math.abs(term) > 1e-17 * sum; term *= q / (k * (k + n)), k++)
    sum += term
  return sum
}

/** e^{−z} Iₙ(z) by Hankel's expansion. */
function besselFar(n: 0 | 1, z: number): number {
  let sum = 0
  for (let k = 1, term = 1; Math.abs(term) > 1e-17; term *= ((2 * k - 1) ** 2 - 4 * n * n) / (8 * k * z), k++)
    sum += term
  return sum / Math.sqrt(2 * Math.PI * z)
}

function logRuinDensity({ claimRate, claims, premium, capital }: Model, time: number): number {
  const arrivals = claimRate * time
  const [initial, earned] = [capital / claims.mean, (premium * time) / claims.mean]
  const level = initial + earned
  const q = arrivals * level
  if (q < LARGE_ARGUMENT ** 2 / 4) {
    return (
      Math.log(claimRate * (besselSeries(0, q) - arrivals * earned * besselSeries(2, q))) - arrivals - level
    )
  }
  const z = 2 * Math.sqrt(q)
  const bessel = (initial * besselFar(0, z) + (earned * 2 * besselFar(1, z)) / z) / level
  return Math.log(claimRate * bessel) - (Math.sqrt(arrivals) - Math.sqrt(level)) ** 2
}

function logRuin(model: Model): number {
  const logF = (time: number): number => logRuinDensity(model, time)
  const scale = 1 / (model.claimRate + model.premium / model.claims.mean)
  const knots = landmarks(logF, { from: 0, to: model.horizon, scale, breaks: [] })
  const top = Math.max(...knots.map(logF))
  return top + Math.log(integrate((time) => Math.exp(logF(time) - top), knots))
}

export const exponentialRuin = (model: Model): number => Math.min(1, Math.exp(logRuin(model)))

export const hasExponentialDerivative = ({ order, tangent: { claims } }: Derivative): boolean =>
  order === 1 && (!claims || claims.above.phases?.prob.length === 1)

export const exponentialDerivative = (model: Model, derivative: Derivative): number =>
  derivative.tangent.horizon !== 0
    ? Math.exp(logRuinDensity(model, model.horizon))
    : differenceOf(logRuin, model, derivative)
