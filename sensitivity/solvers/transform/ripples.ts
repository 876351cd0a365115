/**
 * Claims on a lattice of span h give ψ ripples, which its transform shows only as narrow peaks: at the frequency ω = 2π/h in
 * the capital, alone or together with Im k(iω) in the horizon. A series that stops short of a peak looks settled.
 */
import { complex } from '../../../models/numerics/complex.js'
import { exponentAt, type Term } from '../../../models/transforms/term.js'
import type { Saddlepoint } from './saddlepoint.js'

/** A peak's frequencies in the capital and in the horizon. */
export type Peak = readonly [capital: number, horizon: number]

/** A ripple that has decayed by e to this power is below any accuracy on offer. */
const DECAYED = 30

export function peaksOf(exponent: Term, capital: number, horizon: number, { theta }: Saddlepoint): Peak[] {
  const spans = exponent.spans()
  if (spans.length === 0) return []
  const term = exponent.on(-theta || 1 / (capital + Math.max(...spans)))
  const centre = theta === 0 ? 0 : exponentAt(term, complex(-theta)).re
  return spans.flatMap((span): Peak[] => {
    const frequency = (2 * Math.PI) / span
    const peak = exponentAt(term, complex(-theta, frequency))
    // One ripple dies away as the capital grows by a span, and the other as the total of the claims spreads off the lattice.
    const inCapital = (capital / span) * Math.log(Math.hypot(1, Math.min(frequency / theta, Math.E)))
    const inTime = (horizon * (centre - peak.re)) / 2
    return [
      ...(capital > 0 && inCapital < DECAYED ? [[frequency, 0] as const] : []),
      ...(inTime < DECAYED && horizon < Infinity ? [[frequency, peak.im] as const] : []),
    ]
  })
}
