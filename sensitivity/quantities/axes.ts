/** What a curve can run over, and how far it is worth following on a model. */
import { typicalClaim } from '../../models/laws/quantiles.js'
import { momentBeyond, momentUpTo } from '../../models/levy/measure.js'
import { expectedLosses, hasHorizon, type Model } from '../../models/model.js'
import { positiveRoot } from '../../models/numerics/roots.js'

export type Axis = 'capital' | 'horizon' | 'time' | 'deficit'

interface Described {
  /** The labels. */
  readonly x: string
  readonly y: string
  /** It starts above 0. */
  readonly isTime: boolean
  /** It is a law given ruin, which rises to 1. */
  readonly isLaw: boolean
  readonly reach: (model: Model) => number
}

/** A curve runs to about this many of its typical amounts or times. */
const SPAN = 5

/** The next of 1, 2 and 5 times a power of ten, so that the points are round. */
function roundedUp(x: number): number {
  const power = Math.floor(Math.log10(x))
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((round) => round >= x) ?? x
}

/** The size of a claim, or of the Lévy jump that comes once in a unit of time if that is larger. */
function typicalLoss({ claimRate, claims, dynamics: { levy } }: Model): number {
  const claim = claimRate > 0 || !levy ? typicalClaim(claims) : 0
  if (!levy) return claim
  const jump =
    levy.tempering > 0 ? 1 / levy.tempering : positiveRoot((size) => 1 - momentBeyond(levy, 0, size), 1)
  return Math.max(claim, jump)
}

/** Ruin comes in about the time that the drift, or else the spread, takes to cover the capital. */
function timeReach(model: Model): number {
  if (hasHorizon(model)) return model.horizon
  const { claimRate, claims, premium, dynamics } = model
  const distance = Math.min(model.capital, dynamics.barrier) + typicalLoss(model)
  const variance =
    claimRate * typicalClaim(claims) ** 2 +
    dynamics.volatility ** 2 +
    (dynamics.levy ? momentUpTo(dynamics.levy, 2, distance) : 0)
  const margin = expectedLosses(model) < Infinity ? Math.abs(premium - expectedLosses(model)) : premium
  return roundedUp(SPAN * Math.min(distance / margin, distance ** 2 / variance))
}

/** The claim that ruins is larger than most. Its mean excess over the capital, or over half the largest claim, shows by how much. */
function deficitReach(model: Model): number {
  const { claims, capital, claimRate } = model
  const level = Math.min(capital, claims.max / 2)
  const excess = claimRate > 0 ? claims.stopLoss(level) / Math.exp(claims.logTail(level)) : 0
  const typical = Math.max(typicalLoss(model), excess < Infinity ? excess : excess > 0 ? capital : 0)
  return roundedUp(Math.min(SPAN * typical, model.dynamics.levy ? Infinity : claims.max))
}

export const AXES: Readonly<Record<Axis, Described>> = {
  capital: {
    x: 'Capital',
    y: 'ψ',
    isTime: false,
    isLaw: false,
    // The model's own capital is then the middle point.
    reach: (model) =>
      Math.min(model.dynamics.barrier, 2 * model.capital || roundedUp(SPAN * SPAN * typicalLoss(model))),
  },
  horizon: { x: 'Horizon', y: 'ψ', isTime: true, isLaw: false, reach: timeReach },
  time: { x: 'Time', y: 'P(ruin by then | ruin)', isTime: true, isLaw: true, reach: timeReach },
  deficit: {
    x: 'Deficit',
    y: 'P(no larger deficit | ruin)',
    isTime: false,
    isLaw: true,
    reach: deficitReach,
  },
}
