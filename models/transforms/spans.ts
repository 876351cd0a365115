/** Lattices on or near which claims lie. The total of such claims keeps to the lattice, and ψ then has ripples of that span. */
import type { Law } from '../laws/law.js'
import { tailQuantile } from '../laws/quantiles.js'

/** Ripples of a finer lattice, as a share of the commonest claim, are below any accuracy on offer. */
const FINEST = 1e-5
const ROUNDING = 1e-11

function commonDivisor(a: number, b: number, least: number): number {
  for (let [larger, smaller] = [a, b]; smaller >= least;) {
    const rest = Math.abs(larger - smaller * Math.round(larger / smaller))
    if (rest <= ROUNDING * Math.max(a, b) * (b / smaller)) return b / Math.round(b / smaller)
    ;[larger, smaller] = [smaller, rest]
  }
  return 0
}

/** The commonest size, its common divisors with ever more of the others, the median, and the largest size. */
export function spansOfSample(sample: Float64Array): number[] {
  const counts: { size: number; count: number }[] = []
  for (const size of sample) {
    if (size === counts.at(-1)?.size) counts[counts.length - 1].count++
    else if (size > 0) counts.push({ size, count: 1 })
  }
  if (counts.length === 0) return []
  const ends = [counts[counts.length >> 1].size, sample[sample.length - 1]]
  const spans = [counts.sort((a, b) => b.count - a.count)[0].size]
  for (const { size } of counts) {
    const last = spans[spans.length - 1]
    const span = commonDivisor(size, last, FINEST * spans[0])
    if (span === 0) break
    if (span < last) spans.push(span)
  }
  return [...new Set([...spans, ...ends])]
}

/** These spans, and their common divisors with ever more of them. */
export function withDivisors(spans: readonly number[]): number[] {
  const divisors = spans.slice(0, 1)
  for (const span of spans) {
    const divisor = commonDivisor(span, divisors[divisors.length - 1], FINEST * spans[0])
    if (divisor === 0) break
    divisors.push(divisor)
  }
  return [...new Set([...spans, ...divisors])]
}

/** Its atoms, and its median if the quartiles lie within half of that. */
export function spansOfLaw(law: Law): number[] {
  const [lower, median, upper] = [0.75, 0.5, 0.25].map((p) => tailQuantile(law, Math.log(p)))
  const atoms = law.breaks.filter((x) => x > 0 && law.mass(x) > 0)
  return [...new Set(upper - lower < median / 2 ? [...atoms, median] : atoms)]
}
