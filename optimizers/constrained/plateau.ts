/** A retention or a limit beyond the largest claim changes nothing. ψ has no slope there to lead a search out, so the box ends where that begins. */
import { buildLaw } from '../../models/laws/build.js'
import type { Model } from '../../models/model.js'
import { brief } from '../../models/wording.js'
import type { Vector } from '../optimiser.js'
import type { Box, Lever } from './box.js'

function lastUseful({ spec }: Model, box: Box, { path }: Lever): number {
  const isLayer = path === 'reinsurance.retention' || path === 'reinsurance.limit'
  if (!isLayer || box.some((lever) => lever.path.startsWith('claims.'))) return Infinity
  const rangeOf = (key: string): Lever['range'] | undefined =>
    box.find((lever) => lever.path === `reinsurance.${key}`)?.range
  const share = rangeOf('retainedShare')?.[1] ?? spec.reinsurance?.retainedShare ?? 1
  const retention = rangeOf('retention')?.[0] ?? spec.reinsurance?.retention ?? 0
  return share * buildLaw(spec.claims, 'claims').max - (path === 'reinsurance.limit' ? retention : 0)
}

/** A lever that the cost still rewards out there keeps its range. */
export const withoutPlateaus = (model: Model, box: Box, cost?: (point: Vector) => number): Box =>
  box.map((lever, i) => {
    const last = lastUseful(model, box, lever)
    if (!(lever.range[0] < last && last < lever.range[1])) return lever
    const [high, starts] = [lever.toLine(last), box.map(({ start }) => start)]
    if (cost && cost(starts.with(i, lever.high)) < cost(starts.with(i, high))) return lever
    return { ...lever, range: [lever.range[0], last], high, start: Math.min(lever.start, high) }
  })

export const plateauWarnings = (given: Box, box: Box, point: Vector): string[] =>
  box.flatMap(({ path, range, high }, i) =>
    high < given[i].high && point[i] >= high - 1e-9
      ? [`${path} reaches the largest claim at ${brief(range[1])}, and any larger value gives the same ψ`]
      : [],
  )
