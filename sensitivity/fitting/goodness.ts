/**
 * How well a law fits the large claims, by the upper-tail Anderson-Darling statistic n ∫ (Fₙ − F)²/(1 − F) dF.
 * It stays finite with claims at the threshold.
 *
 * A censored claim enters Fₙ as the law itself would spread it beyond its limit. Under the law, Fₙ is then the
 * conditional mean of what it would be with no limits, so censoring does not raise the statistic on average.
 */
import type { Law } from '../../models/laws/law.js'
import type { Censored } from './censoring.js'

/** The 5 % point for a law that is known beforehand. A fitted law that is right exceeds it far less often. */
const REJECTED = 1.3
/** The chance, under a law, of a claim as large as the largest, below which the law is too light. */
const TOO_LIGHT = 0.001

export function goodness(
  law: Law,
  sorted: Float64Array,
  censored?: Censored,
): { readonly andersonDarling: number; readonly fits: boolean } {
  const n = sorted.length
  // Between two claims, F − Fₙ is the share of claims to come, plus a `gap` that shrinks in proportion to 1 − F.
  let [integral, gap, logTail] = [0, -1, 0]
  for (let i = 0; i < n; i++) {
    const [toCome, next] = [1 - i / n, law.logTail(sorted[i])]
    const fall = next - logTail
    integral -=
      toCome ** 2 * fall + 2 * toCome * gap * Math.expm1(fall) + (gap ** 2 * Math.expm1(2 * fall)) / 2
    gap = gap * Math.exp(fall) + (censored?.[i] ?? 0) / n
    logTail = next
  }
  const andersonDarling = n * (integral + gap ** 2 / 2)
  return { andersonDarling, fits: andersonDarling <= REJECTED && n * Math.exp(logTail) >= TOO_LIGHT }
}
