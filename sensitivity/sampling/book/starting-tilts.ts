/** Ways to a large loss that a pilot might never meet, since the shortfall does not rise on the way to them. */
import { paidOf } from '../../../models/book.js'
import { positiveRoot } from '../../../models/numerics/roots.js'
import type { LayerTerms } from '../../../models/reinsurance/terms.js'
import { keptUnder } from '../../../models/treaty.js'
import { expectedOf, type Layout } from './layout.js'
import { type Tilt, untilted } from './paths.js'
import type { SizeClasses } from './size-classes.js'

/** One claim that is rare. All classes of which a path seldom has a claim become equally frequent, so a far claim weighs next to nothing. */
function byOneClaim(layout: Layout, classes: readonly SizeClasses[]): Tilt {
  const counts = classes.map(({ masses }, i) => masses.map((mass) => mass * expectedOf(layout, i)))
  const rare = counts.flat().filter((count) => count > 0 && count < 1).length
  const gains = counts.map((own) =>
    own.map((count) => (count > 0 && rare > 0 ? Math.max(1, 1 / rare / count) : 1)),
  )
  return { ...untilted(layout, 0), gains, isFixed: true }
}

/** Cover is out of reach where Chernoff's bound on using it up is below e to this power. */
const OUT_OF_REACH = -40
/** A tilt takes a mixing factor at most this far toward the end of its transform. */
const OF_THE_POLE = 0.9

/** Running out of cover. This is Esscher's tilt of a year's losses to the layer, under which they are expected to use it up. */
function byExhaustion(layout: Layout, classes: SizeClasses, i: number, layer: LayerTerms): Tilt[] {
  const { lines, model, factors, apart } = layout
  const [line, top] = [lines[i], layer.aggregateDeductible + layer.aggregateLimit]
  if (!line.yearly || top === Infinity) return []
  const isStopLoss = layer === line.yearly.stopLoss
  const before = keptUnder(line.yearly.retainedShare, isStopLoss ? line.yearly.layers : [])
  const years = Math.max(1, model.horizon)
  const counts = classes.masses.map((mass) => (mass * expectedOf(layout, i)) / years)
  const losses = counts.map((_, k) => {
    const loss = classes.sizeOf(k)
    const size =
      loss <= line.threshold ? Number(isStopLoss) * line.small[0].size : before.size(paidOf(line, loss, 0))
    return Math.min(Math.max(0, size - layer.retention), layer.limit, top)
  })
  const [mean, variance] = (['mean', 'variance'] as const).map((key) =>
    isStopLoss ? line.small.reduce((sum, cell) => sum + cell[key], 0) / years : 0,
  )
  const f = (factors[0]?.cv ?? 0) > (factors[i + 1]?.cv ?? 0) ? 0 : i + 1
  const spread = (factors[f]?.cv ?? 0) ** 2
  const sum = (of: (loss: number) => number): number =>
    counts.reduce((all, count, k) => all + count * of(losses[k]), 0)
  const exponent = (theta: number): number =>
    theta * (mean + (theta * variance) / 2) + sum((loss) => Math.expm1(theta * loss))
  const factorAt = (theta: number): number =>
    1 / (1 - Math.min(OF_THE_POLE, spread && spread * exponent(theta)))
  const excess = (theta: number): number =>
    Math.min(
      top,
      factorAt(theta) * (mean + theta * variance + sum((loss) => loss * Math.exp(theta * loss))) - top,
    )
  if (!(excess(0) < 0 && excess(0) > -top)) return []
  const theta = positiveRoot(excess, 1 / top, Infinity, 1e-3)
  if (!((spread ? Math.log(factorAt(theta)) / spread : exponent(theta)) - theta * top > OUT_OF_REACH))
    return []
  const plain = untilted(layout, 0)
  const gains = lines.map((_, own) => (own === i ? losses.map((loss) => Math.exp(theta * loss)) : undefined))
  const drifts = plain.drifts.with(1 + apart.indexOf(i), theta * Math.sqrt(variance * years))
  return [{ ...plain, gains, means: plain.means.with(f, factorAt(theta)), drifts }]
}

/** Their shares are not yet set. */
export const startingTilts = (layout: Layout, classes: readonly SizeClasses[]): Tilt[] => [
  byOneClaim(layout, classes),
  ...layout.lines.flatMap(({ yearly }, i) =>
    [...(yearly?.layers ?? []), yearly?.stopLoss ?? []]
      .flat()
      .flatMap((layer) => byExhaustion(layout, classes[i], i, layer)),
  ),
]
