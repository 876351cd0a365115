import { peakBetween } from './roots.js'

/** Mass below e^−45 of the whole is finer than a uniform variate resolves. */
const NEGLIGIBLE = 45
const RATIO = Math.SQRT2

export interface Span {
  readonly from: number
  /** May be infinite. */
  readonly to: number
  /** A typical distance over which the function changes. */
  readonly scale: number
  /** Points where the function jumps or has a corner. */
  readonly breaks: readonly number[]
}

const ascending = (points: readonly number[]): number[] => [...new Set(points)].sort((a, b) => a - b)

function scan(logF: (x: number) => number, { from, to, scale, breaks }: Span): number[] {
  const inner = breaks.filter((x) => x > from && x < to)
  const lastBreak = inner.reduce((a, b) => Math.max(a, b), from)
  const points = [from, ...inner]
  let top = -Infinity
  for (let offset = scale / 1024; from + offset < to; offset *= RATIO) {
    const x = from + offset
    const mass = logF(x) + Math.log(offset)
    points.push(x)
    top = Math.max(top, mass)
    if (to === Infinity && x > lastBreak && !(mass >= top - NEGLIGIBLE)) break
  }
  return ascending(to < Infinity ? [...points, to] : points)
}

/**
 * Knots between which exp(logF) is monotone, reaching as far as it has mass.
 * Its turning points must lie a factor √2 apart, as they do for a tilted unimodal law.
 */
export function landmarks(logF: (x: number) => number, span: Span): number[] {
  const points = scan(logF, span)
  const values = points.map(logF)
  const turns = points.flatMap((_, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, points.length - 1)]
    if (values[before] === values[after] && values[i] === values[after]) return []
    const isEnd = before === i || after === i
    return [1, -1]
      .filter((sign) => sign * values[i] >= sign * values[before] && sign * values[i] >= sign * values[after])
      .filter((sign) => sign === 1 || !isEnd)
      .map((sign) => peakBetween((x) => sign * logF(x), points[before], points[after]))
  })
  return ascending([...points, ...turns])
}
