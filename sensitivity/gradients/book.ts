/**
 * A neighbour of a book, on the book's own paths. What a parameter does to the rates, the waits, the mixing and the density of the
 * losses goes into a likelihood ratio. What it does to the premium, the terms and the size of a claim goes into the shortfall.
 */
import type { Law } from '../../models/laws/law.js'
import type { Model } from '../../models/model.js'
import { logGamma } from '../../models/numerics/special.js'
import type { Quantity } from '../quantities/quantity.js'
import type { Aggregate } from '../sampling/book/aggregate.js'
import { Kept } from '../sampling/book/kept.js'
import { type Layout, layoutOf } from '../sampling/book/layout.js'
import type { BookPath } from '../sampling/book/paths.js'
import { type Shortfall, shortfallOf } from '../sampling/book/shortfall.js'
import { quantileMap } from './coupling.js'

export interface Neighbour {
  /** Its losses keep their quantiles, since a break of their law moves. */
  readonly isResized: boolean
  logRatio(path: BookPath): number
  readonly shortfall: Shortfall
}

const hasSameBreaks = (a: Law, b: Law): boolean =>
  a.breaks.length === b.breaks.length && a.breaks.every((x, i) => x === b.breaks[i])

function ofRates(centre: Layout, near: Layout): ((path: BookPath) => number) | undefined {
  const changed = centre.lines.flatMap((_, i) =>
    centre.exposures.some((row, cell) => row[i] !== near.exposures[cell][i]) ? [i] : [],
  )
  if (changed.length === 0) return undefined
  const logs = centre.rates.map((row, cell) =>
    row.map((rate, i) => Math.log(near.rates[cell][i] / rate) || 0),
  )
  const forces = centre.lines.map(({ trend }, i) => near.lines[i].trend.claimRate - trend.claimRate)
  return (path) => {
    let sum = 0
    for (let k = 0, cell = 0; k < path.count; k++) {
      const line = path.lines[k]
      if (line >= 0) sum += logs[cell][line] + forces[line] * path.times[k]
      else {
        for (const i of changed)
          sum -= path.factorOf(i, centre.cuts[cell]) * (near.exposures[cell][i] - centre.exposures[cell][i])
        cell++
      }
    }
    return sum
  }
}

/** Below this, a draw may have underflowed. */
const TINY = 1e-200

/** For a law of the waits that has a smooth density. */
function ofWaits(centre: Layout, near: Layout): ((path: BookPath) => number) | undefined {
  const [from, to] = [centre, near].map(({ model }) => model.dynamics.interarrivalTimes)
  if (!from || !to || from === to) return undefined
  return (path) => {
    let [sum, last] = [0, 0]
    for (let k = 0; k < path.count; k++) {
      if (path.lines[k] < 0) continue
      const wait = Math.max(TINY, path.times[k] - last)
      sum += to.logDensity(wait) - from.logDensity(wait)
      last = path.times[k]
    }
    return sum + to.logTail(centre.model.horizon - last) - from.logTail(centre.model.horizon - last)
  }
}

/** Beyond this shape, Stirling's series keeps digits that the gamma function would lose to cancellation. */
const LARGE_SHAPE = 100

const logNormaliser = (k: number): number =>
  k > LARGE_SHAPE
    ? Math.log(k / (2 * Math.PI)) / 2 - 1 / (12 * k) + 1 / (360 * k ** 3)
    : k * Math.log(k) - k - logGamma(k)

const ofFactors = (centre: Layout, near: Layout): ((path: BookPath) => number)[] =>
  centre.factors.flatMap((mixing, f) => {
    const [from, to] = [mixing, near.factors[f]].map((own) => (own?.cv ?? 1) ** -2)
    const constant = logNormaliser(to) - logNormaliser(from)
    return from === to
      ? []
      : [
          (path: BookPath) =>
            path.factors[f].reduce((sum, g) => sum + constant + (to - from) * (Math.log(g) - (g - 1)), 0),
        ]
  })

const ofLosses =
  (line: number, from: Law, to: Law) =>
  (path: BookPath): number => {
    let sum = 0
    for (let k = 0; k < path.count; k++) {
      if (path.lines[k] !== line) continue
      const loss = Math.max(TINY, path.losses[k])
      const mass = from.mass(path.losses[k])
      sum +=
        mass > 0 ? Math.log(to.mass(path.losses[k]) / mass) : to.logDensity(loss) - from.logDensity(loss) || 0
    }
    return sum
  }

export function neighbourOf(
  centre: Layout,
  model: Model,
  aggregates: readonly (Aggregate | undefined)[],
  quantity: Quantity,
): Neighbour {
  const near = layoutOf(model, aggregates, centre)
  const laws = centre.lines.map(({ losses }, i) => [losses, near.lines[i].losses] as const)
  const resizing = laws.map(([from, to]) =>
    from === to || hasSameBreaks(from, to) ? undefined : quantileMap(from, to),
  )
  const parts = [
    (centre.model.dynamics.interarrivalTimes ? ofWaits : ofRates)(centre, near) ?? [],
    ofFactors(centre, near),
    laws.flatMap(([from, to], i) => (from === to || resizing[i] ? [] : [ofLosses(i, from, to)])),
  ].flat()
  return {
    isResized: resizing.some(Boolean),
    logRatio: (path) => parts.reduce((sum, part) => sum + part(path), 0),
    shortfall: shortfallOf(near, quantity, new Kept(near, resizing)),
  }
}
