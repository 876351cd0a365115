/**
 * How well a law fits the large claims, by the upper-tail Anderson-Darling statistic n ∫ (Fₙ − F)²/(1 − F) dF,
 * which is n/2 − 2 Σ Fᵢ − Σ (2 − (2i − 1)/n) log(1 − Fᵢ). It stays finite with claims at the threshold.
 */
import type { Law } from '../../models/laws/law.js'

/** The 5 % point for a law that is known beforehand. A fitted law that is right exceeds it far less often. */
const REJECTED = 1.3
/** The chance, under a law, of a claim as large as the largest, below which the law is too light. */
const TOO_LIGHT = 0.001

export interface Goodness {
  readonly andersonDarling: number
  readonly fits: boolean
}

export function goodness(law: Law, sorted: Float64Array): Goodness {
  const n = sorted.length
  let andersonDarling = n / 2
  for (let i = 0; i < n; i++) {
    const logTail = law.logTail(sorted[i])
    andersonDarling += 2 * Math.expm1(logTail) - (2 - (2 * i + 1) / n) * logTail
  }
  const asLarge = n * Math.exp(law.logTail(sorted[n - 1]))
  return { andersonDarling, fits: andersonDarling <= REJECTED && asLarge >= TOO_LIGHT }
}
