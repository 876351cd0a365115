/** What a treaty does to each claim, with no regard to its yearly terms. The quota share comes first, and the layers cover the share that is kept. */
import type { Law } from './laws/law.js'
import { type Layer, retained } from './laws/layer.js'
import { type LinearPiece, piecewiseLinear, valueOn } from './laws/piecewise-linear.js'
import { scaled } from './laws/scaled.js'
import { keeping } from './lazy.js'
import { adjoin, ascending, topOf } from './reinsurance/terms.js'

/** Policy terms or a treaty: what is left of a claim, as a law and as a size. */
export interface Cover {
  law(before: Law): Law
  size(before: number): number
}

/** Layers that adjoin are one. */
const merged = (layers: readonly Layer[]): Layer[] =>
  ascending(layers).reduce<Layer[]>((all, { retention, limit }) => {
    const last = all.at(-1)
    return last && adjoin(last, { retention, limit })
      ? all.with(-1, { ...last, limit: last.limit + limit })
      : [...all, { retention, limit }]
  }, [])

/** What is kept and what is ceded of a claim. */
function piecesOf(share: number, layers: readonly Layer[]): readonly [LinearPiece[], LinearPiece[]] {
  const [kept, ceded] = [[{ from: 0, value: 0, slope: share }], [{ from: 0, value: 0, slope: 1 - share }]]
  let below = 0
  for (const layer of layers) {
    const [from, to, value] = [layer.retention / share, topOf(layer) / share, layer.retention - below]
    kept.push({ from, value, slope: 0 }, { from: to, value, slope: share })
    ceded.push({ from, value: from - value, slope: 1 }, { from: to, value: to - value, slope: 1 - share })
    below += layer.limit
  }
  const isProper = ({ from }: LinearPiece, k: number, all: LinearPiece[]): boolean =>
    from < (all[k + 1]?.from ?? Infinity)
  return [kept.filter(isProper), ceded.filter(isProper)]
}

/** A change of the capital or the premium must leave the very same law, so that paths can be shared. */
const [shares, keptLaws] = [keeping<Law>(16), keeping<Law>(16)]

export const shareOf = (gross: Law, share: number): Law => shares(gross, [share], () => scaled(gross, share))

export function keptUnder(share: number, given: readonly Layer[]): Cover {
  const layers = merged(given)
  const [pieces] = piecesOf(1, layers)
  const law = (before: Law): Law =>
    layers.length === 0
      ? before
      : layers.length === 1 && layers[0].retention > 0
        ? retained(before, layers[0])
        : piecewiseLinear(before, pieces)
  const key = [share, ...layers.flatMap(({ retention, limit }) => [retention, limit])]
  return {
    law: (gross) => keptLaws(gross, key, () => law(shareOf(gross, share))),
    size: (size) => valueOn(pieces, share * size),
  }
}

export function cededUnder(share: number, layers: readonly Layer[]): Cover {
  const [, pieces] = piecesOf(share, merged(layers))
  return { law: (gross) => piecewiseLinear(gross, pieces), size: (size) => valueOn(pieces, size) }
}
