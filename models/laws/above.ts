/** The law of Z given Z > x₀: P(Z > x | Z > x₀) = P(Z > max(x, x₀))/P(Z > x₀). */
import type { Law, Shape } from './law.js'
import { numericTilts } from './numeric-tilts.js'
import { tailQuantile } from './quantiles.js'

export function conditioned(law: Law, threshold: number): Law {
  if (threshold < law.min) return law
  if (law.given) return law.given(threshold)
  if (threshold === 0) return law
  const logShare = law.logTail(threshold)
  const share = Math.exp(logShare)
  const excess = law.stopLoss(threshold) / share
  const outline: Shape = {
    mean: threshold + excess,
    min: threshold,
    max: law.max,
    breaks: [threshold, ...law.breaks.filter((x) => x > threshold)],
    logTail: (x) => (x <= threshold ? 0 : law.logTail(x) - logShare),
    tailInverse: (logP) => Math.max(threshold, tailQuantile(law, logP + logShare)),
    stopLoss: (x) => (x <= threshold ? threshold - x + excess : law.stopLoss(x) / share),
    logDensity: (x) => (x < threshold ? -Infinity : law.logDensity(x) - logShare),
    mass: () => 0,
  }
  return { ...outline, ...numericTilts(outline, law.tiltLimit), tailIndex: law.tailIndex }
}
