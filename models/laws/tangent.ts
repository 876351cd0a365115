/**
 * How a law changes with one of its parameters.
 *
 * The derivatives are central differences of the law's own closed forms, good to about nine digits, so a new
 * law needs no derivative code. No simulated quantity is differenced. Where a break of the law moves, the
 * change there is no function but a point mass; it is listed apart, and the functions step around it.
 */
import { prefixLength } from '../numerics/roots.js'
import { type Law, mgf, tail } from './law.js'

export interface LawTangent {
  /** The law a little to either side, with the parameter `span` apart. */
  readonly below: Law
  readonly above: Law
  readonly span: number
  readonly mean: number
  mgf(theta: number): number
  tail(x: number): number
  logTail(x: number): number
  stopLoss(x: number): number
  mass(x: number): number
  /** The derivative of the log density at a claim, or of the log mass at an atom. */
  score(z: number): number
  /** No break appears or vanishes here, so `edges` and `shifts` hold all that the score leaves out. */
  readonly isTraced: boolean
  /** It is traced, and the density is level beside each break that moves. Otherwise the score is unbounded there. */
  readonly hasScore: boolean
  /** No break moves, so the score tells the whole change. */
  readonly isSmooth: boolean
  /** Probability that a moving jump of the density adds at its place. */
  readonly edges: readonly { readonly at: number; readonly mass: number }[]
  /** Atoms that move: `flow` is mass × speed. */
  readonly shifts: readonly { readonly at: number; readonly flow: number }[]
}

const BESIDE = 1e-3
const TINY = 1e-200

const logBelow = (law: Law): number => Math.log(-Math.expm1(law.logTail(TINY)) - law.mass(0))

interface Moving {
  readonly at: number
  /** Where it stands in the laws below and above, and how far apart those are. */
  readonly from: number
  readonly to: number
  readonly reach: number
  readonly speed: number
}

const isHidden = (from: number, to: number): boolean => (from === 0) !== (to === 0)

/** In ascending order. Components of a mixture may share a break, and it then counts once. */
function movingBreaks(law: Law, below: Law, above: Law, span: number): Moving[] {
  if (below.breaks.length !== above.breaks.length) return []
  const origins = new Map(
    above.breaks.flatMap((to, i) =>
      to === below.breaks[i] || isHidden(below.breaks[i], to) ? [] : [[to, i] as const],
    ),
  )
  return [...origins]
    .map(([to, i]) => {
      const from = below.breaks[i]
      return {
        at: law.breaks.length === above.breaks.length ? law.breaks[i] : (from + to) / 2,
        from,
        to,
        reach: Math.abs(to - from),
        speed: (to - from) / span,
      }
    })
    .sort((a, b) => a.at - b.at)
}

export function lawTangent(law: Law, below: Law, above: Law, span: number): LawTangent {
  const moving = movingBreaks(law, below, above, span)
  const isTraced =
    below.breaks.length === above.breaks.length &&
    !above.breaks.some((to, i) => isHidden(below.breaks[i], to))
  const clear = (x: number): number => {
    const next = prefixLength(moving.length, (i) => moving[i].at < x)
    for (let i = Math.max(0, next - 1); i <= next && i < moving.length; i++) {
      const { at, reach } = moving[i]
      if (Math.abs(x - at) <= reach) return x < at && at > reach ? at - reach : at + reach
    }
    return x
  }
  const slope = (high: number, low: number): number => {
    const difference = (high - low) / span
    return Number.isFinite(difference) ? difference : 0
  }
  // Read off the moved law, where this edge stands clear of any other component's at the same place.
  const densityDrop = (x: number, reach: number): number =>
    Math.exp(above.logDensity(x - reach * BESIDE)) - Math.exp(above.logDensity(x + reach * BESIDE))
  const isSteep = ({ to, reach }: Moving): boolean =>
    Math.abs(above.logDensity(to - reach * BESIDE) - above.logDensity(to - 2 * reach * BESIDE)) > 1e-4

  return {
    below,
    above,
    span,
    mean: slope(above.mean, below.mean),
    mgf: (theta) => mgf(law, theta) * slope(Math.log(mgf(above, theta)), Math.log(mgf(below, theta))),
    tail: (x) => {
      const at = clear(x)
      return slope(tail(above, at), tail(below, at))
    },
    logTail: (x) => slope(above.logTail(clear(x)), below.logTail(clear(x))),
    stopLoss: (x) => slope(above.stopLoss(x), below.stopLoss(x)),
    mass: (x) => slope(above.mass(x), below.mass(x)),
    score: (z) => {
      if (law.mass(z) > 0) return slope(above.mass(z), below.mass(z)) / law.mass(z)
      // A draw that underflows stands for all below that size.
      return z < TINY
        ? slope(logBelow(above), logBelow(below))
        : slope(above.logDensity(clear(z)), below.logDensity(clear(z)))
    },
    isTraced,
    hasScore: isTraced && !moving.some(isSteep),
    isSmooth: isTraced && moving.length === 0,
    edges: moving
      .map(({ at, to, reach, speed }) => ({ at, mass: speed * densityDrop(to, reach) }))
      .filter(({ mass }) => mass !== 0),
    shifts: moving
      .filter(({ to }) => above.mass(to) > 0)
      .map(({ at, from, to, speed }) => ({ at, flow: (speed * (below.mass(from) + above.mass(to))) / 2 })),
  }
}
