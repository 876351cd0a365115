/** A treaty's terms as parameters. Layers that adjoin stay so: those above move along, and the one below stretches. */
import type { ModelSpec } from '../codecs/model-spec.js'
import type { Model } from '../model.js'
import { type Listed, type Parameter, parameter } from '../parameter.js'
import { replaceAt, valueAt, withChanges } from '../paths.js'
import { MONEY, MONEY_PER_TIME, PURE } from '../units.js'
import { coversOf, type Programme } from './programme.js'
import { adjoin, ascending, type LayerTerms, topOf } from './terms.js'

const SHARE = 'reinsurance.retainedShare'
const COVER = { role: 'cover', kinks: 'atoms' } as const
/** An aggregate deductible near 0 changes little over this share of what a loss to the layer can be. */
const SLIGHT = 0.01

/** The retention and the limit of the layer at a place in the tower. */
function ends(
  tower: readonly LayerTerms[],
  place: number,
  largest: NonNullable<Parameter['plateau']>,
): Listed[] {
  const [layer, below] = [tower[place], tower[place - 1] as LayerTerms | undefined]
  let last = place
  while (last + 1 < tower.length && adjoin(tower[last], tower[last + 1])) last++
  const [above, next] = [tower.slice(place + 1, last + 1), tower.at(last + 1)]
  const room = next ? next.retention - topOf(tower[last]) : Infinity
  const stretched = below && adjoin(below, layer) ? below : undefined
  const [retention, limit] = [`${layer.path}.retention`, `${layer.path}.limit`]
  const shifts = above.map(({ path }) => `${path}.retention`)
  /** The layers above, on top of this one's new end. */
  const stacked = (spec: unknown, top: number): ModelSpec =>
    withChanges(
      spec,
      shifts.map((path, k) => [path, above.slice(0, k).reduce((sum, one) => sum + one.limit, top)]),
    ) as ModelSpec
  const entries = [
    parameter(retention, layer.retention, MONEY, {
      ...COVER,
      low: stretched?.retention ?? (below ? topOf(below) : 0),
      high: layer.retention + room,
      plateau: largest,
      shifts,
      ...(stretched && { stretches: `${stretched.path}.limit` }),
      set: (spec, value) =>
        stacked(
          withChanges(spec, [
            [retention, value],
            ...(stretched ? [[`${stretched.path}.limit`, value - stretched.retention] as const] : []),
          ]),
          value + layer.limit,
        ),
    }),
    parameter(limit, layer.limit, MONEY, {
      ...COVER,
      high: layer.limit + room,
      plateau: (ranges) =>
        layer.reinstatements.length > 0 || layer.aggregateLimit < Infinity || above.length > 0
          ? Infinity
          : largest(ranges) - (ranges[retention]?.[0] ?? (place > 0 ? 0 : layer.retention)),
      shifts,
      set: (spec, value) => stacked(replaceAt(spec, limit, value), layer.retention + value),
    }),
  ]
  return entries.filter(({ value }) => value > 0 && value < Infinity)
}

export function entriesOf(programme: Programme, { spec, losses, calendar }: Model): Listed[] {
  const { retainedShare, share, layers, stopLoss, policy } = programme
  const largest: Parameter['plateau'] = (ranges) =>
    (ranges[SHARE]?.[1] ?? retainedShare) *
    policy.reduce((size, cover) => cover.size(size), calendar.trend.claims > 0 ? Infinity : losses.max)
  const given = (path: string, traits: Partial<Parameter> = {}): Listed[] => {
    const value = valueAt(spec, path)
    return typeof value === 'number' && value > 0
      ? [parameter(path, value, MONEY, { ...COVER, ...traits })]
      : []
  }
  const [tower, covers] = [ascending(layers), coversOf(programme)]
  const priceAt = (path: string): Listed => {
    const own = covers.filter((cover) => cover.path === path)
    const [{ loading, price }, pure] = [own[0], own.reduce((sum, cover) => sum + cover.pure.value, 0)]
    return loading === undefined
      ? parameter(`${path}.price`, price, MONEY_PER_TIME, {
          closed: 0,
          isSmoothAtZero: true,
          tangent: { premium: -1 },
        })
      : parameter(`${path}.loading`, loading, PURE, { low: -1, role: 'loading', tangent: { premium: -pure } })
  }
  return [
    ...(share
      ? [parameter(SHARE, retainedShare, PURE, { ...COVER, high: 1, closed: 1, isRelative: true })]
      : []),
    ...tower.flatMap((layer, place) => [
      ...ends(tower, place, largest),
      ...given(`${layer.path}.aggregateDeductible`, {
        isSmoothAtZero: true,
        scale: () =>
          SLIGHT * (layer.limit < Infinity ? layer.limit : layer.retention || layer.aggregateDeductible),
      }),
      ...given(`${layer.path}.aggregateLimit`),
      ...layer.reinstatements.map((rate, k) =>
        parameter(`${layer.path}.reinstatements.${k}`, rate, PURE, { closed: 0, isSmoothAtZero: true }),
      ),
    ]),
    ...(stopLoss ? ['retention', 'limit'].flatMap((key) => given(`${stopLoss.path}.${key}`)) : []),
    ...[...new Set(covers.map(({ path }) => path))].map(priceAt),
  ]
}
