/**
 * The reserve between claims, in closed form: x′ = b(x) − r e^{−qt}, for a piecewise linear premium b
 * and payments at a rate that is constant or decays. Payments never speed up, so the reserve falls first
 * and then rises. At a downward step of b it may stick, earning too little above and too much below.
 */
import { rootBetween } from '../numerics/roots.js'
import type { Segment } from './premium.js'

/** ∫₀ᵗ e^{sv} dv. */
export function grown(s: number, t: number): number {
  const x = s * t
  // Most steps are short, and the series is then as exact as expm1 and far quicker.
  if (Math.abs(x) > 0.03) return Math.expm1(x) / s
  return t * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x / 5040))))))
}

/** The t at which that is `amount`; infinite if it never is. */
export const timeToGrow = (s: number, amount: number): number =>
  s === 0 ? amount : s * amount > -1 ? Math.log1p(s * amount) / s : Infinity

const rateIn = ({ from, rate, slope }: Segment, x: number): number => rate + slope * (x - from)

/** Where the reserve is after a time t within one segment. */
function position(segment: Segment, x: number, payout: number, decay: number, t: number): number {
  const { slope } = segment
  if (decay === 0 || payout === 0) return x + (rateIn(segment, x) - payout) * grown(slope, t)
  const paid =
    slope + decay > 0
      ? Math.exp(slope * t) * grown(-slope - decay, t)
      : Math.exp(-decay * t) * grown(slope + decay, t)
  return x + rateIn(segment, x) * grown(slope, t) - payout * paid
}

/** When it reaches `level`, which it does once between two times. */
function passage(
  segment: Segment,
  x: number,
  payout: number,
  decay: number,
  level: number,
  from: number,
  to: number,
): number {
  if (decay === 0 || payout === 0)
    return Math.min(to, timeToGrow(segment.slope, (level - x) / (rateIn(segment, x) - payout)))
  return rootBetween((t) => position(segment, x, payout, decay, t) - level, from, to, 1e-11)
}

/** Moves `state.reserve` on by `duration`. Returns the time at which it falls below 0, or Infinity. */
export function drift(
  segments: readonly Segment[],
  state: { reserve: number },
  payoutAtStart: number,
  decay: number,
  duration: number,
): number {
  let [x, payout, time] = [state.reserve, payoutAtStart, 0]
  let i = segments.length - 1
  while (i > 0 && segments[i].from > x) i--
  for (;;) {
    const left = duration - time
    if (i > 0 && x === segments[i].from && segments[i].rate < payout) {
      if (rateIn(segments[i - 1], x) < payout) i--
      else {
        const stuck = decay > 0 ? Math.log(payout / segments[i].rate) / decay : Infinity
        if (stuck >= left) break
        ;[time, payout] = [time + stuck, segments[i].rate]
        continue
      }
    }
    const segment = segments[i]
    const deficit = payout - rateIn(segment, x)
    const falling =
      deficit <= 0
        ? 0
        : Math.min(left, decay > 0 ? timeToGrow(-segment.slope - decay, deficit / (decay * payout)) : left)
    const lowest = falling > 0 ? position(segment, x, payout, decay, falling) : x
    const isDown = lowest < segment.from
    const level = isDown ? segment.from : i + 1 < segments.length ? segments[i + 1].from : Infinity
    const end = isDown || falling === left ? lowest : position(segment, x, payout, decay, left)
    if (!isDown && !(end > level)) {
      x = Math.max(end, segment.from)
      break
    }
    const taken = passage(segment, x, payout, decay, level, isDown ? 0 : falling, isDown ? falling : left)
    ;[x, time, payout] = [level, time + taken, payout * Math.exp(-decay * taken)]
    if (isDown && i === 0) {
      state.reserve = 0
      return time
    }
    // It got here falling, whatever rounding makes of the payments' rate.
    if (isDown && payout <= segment.rate) payout = segment.rate * (1 + 1e-15)
    if (!isDown) payout = Math.min(payout, rateIn(segments[i++], x))
  }
  state.reserve = x
  return Infinity
}
