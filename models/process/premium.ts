/** A premium rate b(x) that depends on the reserve. */
import type { PremiumFunction, PremiumSpec } from '../parts/premium.js'
import { badInput } from '../failure.js'

export type PremiumInMoney = Exclude<PremiumSpec, { loading: number }>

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
    throw badInput(`premium: expected a finite rate of at least 0, but b(${reserve}) is ${rate}`)
  }
  return { at, far, eventual: at(far) }
}

export const isConstant = (spec: PremiumSpec): boolean =>
  typeof spec === 'object'
    ? ('loading' in spec || 'rate' in spec) && spec.interest === undefined
    : typeof spec === 'number'

/** The rule of a spec, or undefined where its premium is constant. */
export function premiumRule(spec: PremiumInMoney, far: number): PremiumRule | undefined {
  if (typeof spec === 'function') return custom(spec, far)
  if (typeof spec === 'number' || isConstant(spec)) return undefined
  if ('bands' in spec) return piecewise(spec.bands.map((band) => ({ ...band, slope: 0 })))
  if ('rate' in spec) return piecewise([{ from: 0, rate: spec.rate, slope: spec.interest ?? 0 }])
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

/** The rates that a spec spells out, the first being that at a reserve of 0. */
export function ratesOf(spec: PremiumInMoney): number[] {
  if (typeof spec !== 'object') return [typeof spec === 'number' ? spec : spec(0)]
  return ('rate' in spec ? [spec] : 'bands' in spec ? spec.bands : spec.curve).map(({ rate }) => rate)
}

/** The spec with every rate changed alike. Interest is left as it is. */
export function mapRates(spec: PremiumInMoney, f: (rate: number) => number): PremiumInMoney {
  const change = <T extends { readonly rate: number }>(knot: T): T => ({ ...knot, rate: f(knot.rate) })
  if (typeof spec !== 'object') return typeof spec === 'number' ? f(spec) : (reserve) => f(spec(reserve))
  if ('rate' in spec) return change(spec)
  return 'bands' in spec ? { bands: spec.bands.map(change) } : { curve: spec.curve.map(change) }
}
