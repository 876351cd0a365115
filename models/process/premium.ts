/** A premium rate b(x) that depends on the reserve. */
import type { PremiumFunction, PremiumSpec } from '../codecs/dynamics-spec.js'
import { failure, RuinwiseError } from '../failure.js'

/** b(x) = rate + slope × (x − from), up to the next segment. */
export interface Segment {
  readonly from: number
  readonly rate: number
  readonly slope: number
}

export interface PremiumRule {
  /** Below 0 it is as at 0. */
  at(reserve: number): number
  /** The rate at a very large reserve. It decides whether ruin is certain. */
  readonly eventual: number
  /** They ascend from 0. A user's function has none. */
  readonly segments?: readonly Segment[]
  /** For a function, a reserve from which ruin is out of sight. */
  readonly far?: number
}

export function piecewise(segments: readonly Segment[]): PremiumRule {
  const last = segments[segments.length - 1]
  return {
    segments,
    eventual: last.slope > 0 ? Infinity : last.rate,
    at: (reserve) => {
      let i = segments.length - 1
      while (i > 0 && segments[i].from > reserve) i--
      return segments[i].rate + segments[i].slope * (Math.max(0, reserve) - segments[i].from)
    },
  }
}

function custom(b: PremiumFunction, far: number): PremiumRule {
  const at = (reserve: number): number => {
    const rate = b(Math.max(0, reserve))
    if (rate >= 0 && rate < Infinity) return rate
    throw new RuinwiseError(
      failure('input', `premium: expected a finite rate of at least 0, but b(${reserve}) is ${rate}`),
    )
  }
  return { at, far, eventual: at(far) }
}

/** The rule of a spec, or undefined where its premium is constant. */
export function premiumRule(spec: PremiumSpec, far: number): PremiumRule | undefined {
  if (typeof spec === 'function') return custom(spec, far)
  if (typeof spec === 'number' || 'loading' in spec) return undefined
  if ('bands' in spec) return piecewise(spec.bands.map((band) => ({ ...band, slope: 0 })))
  if ('rate' in spec)
    return spec.interest === undefined
      ? undefined
      : piecewise([{ from: 0, rate: spec.rate, slope: spec.interest }])
  const knots = spec.curve[0].reserve > 0 ? [{ ...spec.curve[0], reserve: 0 }, ...spec.curve] : spec.curve
  return piecewise(
    knots.map(({ reserve, rate }, i) => {
      const next = knots.at(i + 1)
      return { from: reserve, rate, slope: next ? (next.rate - rate) / (next.reserve - reserve) : 0 }
    }),
  )
}

/** The least premium at any reserve from `from` up. A user's function is looked at on a grid that reaches `far`. */
export function leastPremium({ at, segments, far = 0 }: PremiumRule, from: number): number {
  const knots =
    segments?.map((segment) => segment.from) ?? Array.from({ length: 1024 }, (_, k) => far * 0.98 ** k)
  return Math.min(at(from), ...knots.filter((x) => x > from).map(at))
}

/** The spec with every rate raised by the same amount. */
export function raised(
  spec: Exclude<PremiumSpec, { loading: number }>,
  by: number,
): Exclude<PremiumSpec, { loading: number }> {
  const raise = <T extends { readonly rate: number }>(knot: T): T => ({ ...knot, rate: knot.rate + by })
  if (typeof spec === 'number') return spec + by
  if (typeof spec === 'function') return by === 0 ? spec : (reserve) => spec(reserve) + by
  if ('rate' in spec) return raise(spec)
  return 'bands' in spec ? { bands: spec.bands.map(raise) } : { curve: spec.curve.map(raise) }
}
