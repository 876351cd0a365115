/**
 * Formulas for phase-type claims (α, T), with exit rates t, and no horizon. In each, the largest loss is itself
 * phase-type, so that ψ(u) = start × exp(generator × u) × 1.
 *
 * Renewal arrivals with phase-type waits (β, S): start = βΨ and generator = T + tβΨ, where Ψ is the least solution
 * of the Riccati equation sα/c + SΨ/c + ΨT + ΨtβΨ = 0, found by Newton's method from 0.
 *
 * Brownian noise (Dufresne and Gerber): the largest loss alternates an exponential stretch of rate 2c/σ², in which
 * ruin is by oscillation, with a ladder height.
 */
import { Matrix, solve } from 'ml-matrix'
import { has, isClassical } from '../../models/capabilities.js'
import type { Phases } from '../../models/laws/law.js'
import { exitRates } from '../../models/laws/phase-type.js'
import { hasHorizon, hasNoise, type Model } from '../../models/model.js'
import { exponentialSeries } from '../../models/numerics/matrix-exponential.js'
import { logNormalTail, logSumExp } from '../../models/numerics/special.js'
import { ladderOf } from './phase-type.js'

/** Newton's method solves for claim phases × wait phases unknowns at once. */
const MOST_UNKNOWNS = 150

const matrixOf = ({ rates }: Phases): Matrix => new Matrix(rates as number[][])
const restarts = (from: Phases, to: Phases): Matrix =>
  Matrix.columnVector(exitRates(from.rates)).mmul(Matrix.rowVector([...to.prob]))

/** The chance of each phase in which the largest loss passes the capital. */
const passing = (start: Matrix, generator: Matrix, capital: number): number[] =>
  start.mmul(exponentialSeries([Matrix.mul(generator, capital)])[0]).getRow(0)

function renewal({ premium, capital }: Model, claims: Phases, interarrivalTimes: Phases): number[] {
  const [S, T] = [matrixOf(interarrivalTimes).div(premium), matrixOf(claims)]
  const [B, D] = [restarts(interarrivalTimes, claims).div(premium), restarts(claims, interarrivalTimes)]
  let psi = Matrix.zeros(S.rows, T.rows)
  for (let i = 0, change = Infinity; i < 100; i++) {
    const [left, right] = [psi.mmul(D).add(S), D.mmul(psi).add(T)]
    const system = left
      .kroneckerProduct(Matrix.eye(T.rows))
      .add(Matrix.eye(S.rows).kroneckerProduct(right.transpose()))
    const next = Matrix.from1DArray(
      S.rows,
      T.rows,
      solve(system, Matrix.columnVector(psi.mmul(D).mmul(psi).sub(B).to1DArray())).to1DArray(),
    )
    const step = Matrix.sub(next, psi).abs().max()
    psi = next
    if (step === 0 || (step >= change && step < 1e-8)) break
    change = step
  }
  return passing(Matrix.rowVector([...interarrivalTimes.prob]).mmul(psi), D.mmul(psi).add(T), capital)
}

function perturbed(model: Model, claims: Phases, volatility: number): number[] {
  const rate = (2 * model.premium) / volatility ** 2
  const ladder = ladderOf(model, claims).start.getRow(0)
  const exits = exitRates(claims.rates)
  const generator = new Matrix([
    [-rate, ...ladder.map((share) => rate * share)],
    ...claims.rates.map((row, i) => [exits[i], ...row]),
  ])
  return passing(Matrix.rowVector([1, ...ladder.map(() => 0)]), generator, model.capital)
}

/** Brownian motion with drift and no claims. */
function logBrownian({ premium, capital, horizon }: Model, volatility: number): number {
  const reflected = (-2 * premium * capital) / volatility ** 2
  if (horizon === Infinity) return reflected
  const spread = volatility * Math.sqrt(horizon)
  return logSumExp([
    logNormalTail((capital + premium * horizon) / spread),
    reflected + logNormalTail((capital - premium * horizon) / spread),
  ])
}

export interface Solution {
  readonly logRuin: number
  /** The part of ψ that is ruin by oscillation. */
  readonly oscillation: number
}

const fromPhases = (chances: readonly number[], oscillation: number): Solution => ({
  logRuin: Math.log(chances.reduce((a, b) => a + b, 0)),
  oscillation,
})

/** The formula that fits the model, not yet evaluated. */
export function beyondClassical(model: Model): (() => Solution) | undefined {
  const {
    dynamics,
    claims: { phases },
    claimRate,
  } = model
  if (isClassical(model) || !has(model, 'constantPremium')) return undefined
  const { interarrivalTimes, volatility, maxClaims } = dynamics
  if (claimRate === 0 && hasNoise(model))
    return () => ({
      logRuin: logBrownian(model, volatility),
      oscillation: Math.exp(logBrownian(model, volatility)),
    })
  if (!phases || !has(model, 'immediatePayment') || hasHorizon(model) || maxClaims < Infinity)
    return undefined
  if (has(model, 'poissonArrivals')) {
    // Squaring multiplies the rounding error by the fastest rate times the capital.
    if ((2 * model.premium * model.capital) / volatility ** 2 > 1e7) return undefined
    return () => {
      const chances = perturbed(model, phases, volatility)
      return fromPhases(chances, chances[0])
    }
  }
  const waitPhases = interarrivalTimes?.phases
  if (!waitPhases || hasNoise(model) || waitPhases.prob.length * phases.prob.length > MOST_UNKNOWNS)
    return undefined
  return () => fromPhases(renewal(model, phases, waitPhases), 0)
}
