/**
 * A control variate for Algorithm A. Most of its variance comes from the size and the time of the path's own largest
 * claim, whose law is known: P(largest ≤ x) = exp(−λt P(Z > x)), at a uniform time. On a grid of both, the value is
 * forecast as if the other claims ran at their mean, and the forecast's mean is then a finite sum.
 */
import { tail } from '../../../models/laws/law.js'
import type { Model } from '../../../models/model.js'
import { prefixLength } from '../../../models/numerics/roots.js'

const SIZES = 48
const SIZES_TO_AN_OCTAVE = 5
const TIMES = 8

/** The forecast less its mean. `drift` is the premium less the mean flow of small claims. */
export function forecast(
  { claimRate, claims, capital, horizon }: Model,
  drift: number,
): (largest: number, time: number) => number {
  const top = 4 * (capital + Math.max(0, drift) * horizon)
  const edges = Array.from({ length: SIZES }, (_, k) => top * 2 ** ((k + 1 - SIZES) / SIZES_TO_AN_OCTAVE))
  const atMost = [0, ...edges.map((x) => Math.exp(-claimRate * horizon * tail(claims, x))), 1]
  const reserves = Array.from({ length: TIMES }, (_, j) => capital + (drift * horizon * (j + 0.5)) / TIMES)
  const table = Float64Array.from({ length: (SIZES + 1) * TIMES }, (_, index) => {
    const [cell, when] = [Math.floor(index / TIMES), index % TIMES]
    const largest = cell === 0 ? 0 : edges[cell - 1] * 2 ** (0.5 / SIZES_TO_AN_OCTAVE)
    const after = reserves.map((reserve, j) => reserve - (j >= when ? largest : 0))
    return after.reduce(
      (sum, _, j) =>
        sum + tail(claims, Math.max(largest, Math.min(...after) < 0 ? 0 : Math.min(...after.slice(j)))),
      0,
    )
  })
  const mean = table.reduce(
    (sum, value, index) =>
      sum + (value * (atMost[Math.floor(index / TIMES) + 1] - atMost[Math.floor(index / TIMES)])) / TIMES,
    0,
  )
  return (largest, time) =>
    table[
      TIMES * prefixLength(SIZES, (k) => edges[k] < largest) +
        Math.min(TIMES - 1, Math.floor((TIMES * time) / horizon))
    ] - mean
}
