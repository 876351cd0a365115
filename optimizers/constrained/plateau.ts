/** A retention or a limit beyond the largest claim changes nothing. ψ has no slope there to lead a search out, so the box ends where that begins. */
import { brief } from '../../models/wording.js'
import type { Vector } from '../optimiser.js'
import type { Box, Lever } from './box.js'

const lastUseful = (box: Box, { parameter: { plateau } }: Lever): number =>
  plateau && box.every(({ parameter }) => parameter.part !== 'claims')
    ? plateau(Object.fromEntries(box.map(({ path, range }) => [path, range])))
    : Infinity

/** A lever that the cost still rewards out there keeps its range. */
export const withoutPlateaus = (box: Box, cost?: (point: Vector) => number): Box =>
  box.map((lever, i) => {
    const last = lastUseful(box, lever)
    if (!(lever.range[0] < last && last < lever.range[1])) return lever
    const [high, starts] = [lever.toLine(last), box.map(({ start }) => start)]
    if (cost && cost(starts.with(i, lever.high)) < cost(starts.with(i, high))) return lever
    return { ...lever, range: [lever.range[0], last], high, start: Math.min(lever.start, high) }
  })

export const plateauWarnings = (given: Box, box: Box, point: Vector, symbol: string): string[] =>
  box.flatMap(({ path, range, high }, i) =>
    high < given[i].high && point[i] >= high - 1e-9
      ? [
          `${path} reaches the largest claim at ${brief(range[1])}, and any larger value gives the same ${symbol}`,
        ]
      : [],
  )
