/** Reinsurance, as a change of the claim law and of the premium. The quota share comes first, and the layer covers the share that is kept. */
import type { TreatySpec } from './parts/treaty.js'
import { badInput } from './failure.js'
import type { Law } from './laws/law.js'
import { layerMean, retained } from './laws/layer.js'
import { piecewiseLinear } from './laws/piecewise-linear.js'
import { scaled } from './laws/scaled.js'

export interface Ceding {
  /** The law of what is kept of a claim. */
  readonly kept: Law
  /** The mean of what is ceded. */
  readonly ceded: number
}

function cede(gross: Law, { retainedShare = 1, retention, limit = Infinity }: TreatySpec): Ceding {
  const share = scaled(gross, retainedShare)
  const ceded =
    (retainedShare !== 1 ? (1 - retainedShare) * gross.mean : 0) +
    (retention === undefined ? 0 : layerMean(share, retention, retention + limit))
  if (ceded === Infinity) {
    throw badInput('reinsurance: the mean claim is infinite, so only a layer with a limit has a price')
  }
  return { kept: retention === undefined ? share : retained(share, { retention, limit }), ceded }
}

/** What is kept of one claim. */
export function keptOf(
  size: number,
  { retainedShare = 1, retention = Infinity, limit = Infinity }: TreatySpec,
): number {
  const share = retainedShare * size
  return share <= retention ? share : share - limit > retention ? share - limit : retention
}

/** The law of what is ceded of a claim. */
export function cededOf(
  gross: Law,
  { retainedShare: share = 1, retention = Infinity, limit = Infinity }: TreatySpec,
): Law {
  const [from, to, slope] = [retention / share, (retention + limit) / share, 1 - share]
  const pieces = [
    { from: 0, value: 0, slope },
    { from, value: slope * from, slope: 1 },
    { from: to, value: slope * to + limit, slope },
  ]
  return piecewiseLinear(
    gross,
    pieces.filter((piece) => piece.from < Infinity),
  )
}

/** A change of the capital or the premium must leave the very same law, so that paths can be shared. */
const latest = new WeakMap<Law, Map<string, Ceding>>()
const MOST_KEPT = 16

export function ceding(gross: Law, treaty: TreatySpec): Ceding {
  const known = latest.get(gross) ?? new Map<string, Ceding>()
  const key = [treaty.retainedShare, treaty.retention, treaty.limit].join()
  const found = known.get(key) ?? cede(gross, treaty)
  known.delete(key)
  if (known.size >= MOST_KEPT) known.delete([...known.keys()][0])
  latest.set(gross, known.set(key, found))
  return found
}
