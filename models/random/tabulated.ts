/**
 * An exact sampler for any bounded density e^{θx} g(x), where g is monotone between known knots.
 *
 * On each cell the density lies between two bounds that come from the cell's ends. The rectangle under the
 * lower bound needs no test; in the cap above it, the true density decides. Cells are halved until the caps
 * hold little. Each rectangle then gets as many slots of a look-up table as it fills, so that most draws take
 * one random word. What is left over, and the caps, go through an alias table.
 */
import { Alias } from './alias.js'
import type { Sampler } from './sampler.js'
import type { Random } from './stream.js'

const CAP_SHARE = 0.006
const MOST_CELLS = 4096
const SLOT_BITS = 14
const SLOTS = 2 ** SLOT_BITS
/** Keeps an end's evaluation on the cell's own side of a jump. */
const INSIDE = 2 ** -50

interface Cell {
  readonly from: number
  readonly to: number
  /** log g at the ends. */
  readonly atFrom: number
  readonly atTo: number
  readonly low: number
  readonly high: number
}

type MakeCell = (from: number, to: number, atFrom: number, atTo: number) => Cell

export interface Table {
  /** log g. It needs no normalising. */
  readonly logG: (x: number) => number
  /** They ascend from one end of the tabulated range to the other. */
  readonly knots: readonly number[]
  readonly theta?: number
  /** Mass outside that range, over the mass e^{θx} g(x) dx, and how to draw from it. NaN rejects a draw. */
  readonly outside?: { readonly mass: number; readonly draw: (random: Random) => number }
}

const rectangle = ({ from, to, low }: Cell): number => (to - from) * low
const cap = ({ from, to, low, high }: Cell): number => (to - from) * (high - low)
const sum = (terms: readonly number[]): number => terms.reduce((a, b) => a + b, 0)

function refine(cells: readonly Cell[], logG: Table['logG'], makeCell: MakeCell): readonly Cell[] {
  const caps = sum(cells.map(cap))
  if (caps <= CAP_SHARE * sum(cells.map(rectangle)) || cells.length >= MOST_CELLS) return cells
  const finer: Cell[] = []
  for (const cell of cells) {
    if (cap(cell) < (0.5 * caps) / cells.length) {
      finer.push(cell)
      continue
    }
    const middle = (cell.from + cell.to) / 2
    const atMiddle = logG(middle)
    finer.push(
      makeCell(cell.from, middle, cell.atFrom, atMiddle),
      makeCell(middle, cell.to, atMiddle, cell.atTo),
    )
  }
  return finer.length > cells.length ? refine(finer, logG, makeCell) : cells
}

export function tabulated({ logG, knots, theta = 0, outside }: Table): Sampler {
  const ends = knots
    .slice(1)
    .map((to, i) => [knots[i], to, logG(knots[i] * (1 + INSIDE)), logG(to * (1 - INSIDE))])
  const logHigh = (from: number, to: number, atFrom: number, atTo: number): number =>
    Math.max(atFrom, atTo) + Math.max(theta * from, theta * to)
  const top = Math.max(...ends.map(([from, to, atFrom, atTo]) => logHigh(from, to, atFrom, atTo)))
  const makeCell: MakeCell = (from, to, atFrom, atTo) => ({
    from,
    to,
    atFrom,
    atTo,
    low: Math.exp(Math.min(atFrom, atTo) + Math.min(theta * from, theta * to) - top),
    high: Math.exp(logHigh(from, to, atFrom, atTo) - top),
  })
  const cells = refine(
    ends.map(([from, to, atFrom, atTo]) => makeCell(from, to, atFrom, atTo)),
    logG,
    makeCell,
  )

  const beyond = outside ? outside.mass * Math.exp(-top) : 0
  const quantum = (sum(cells.map(rectangle)) + sum(cells.map(cap)) + beyond) / SLOTS
  const slots = new Int16Array(SLOTS).fill(-1)
  let filled = 0
  const leftOver = cells.map((cell, i) => {
    const whole = Math.floor(rectangle(cell) / quantum)
    slots.fill(i, filled, (filled += whole))
    return Math.max(0, rectangle(cell) - whole * quantum)
  })
  const rest = new Alias([...leftOver, ...cells.map(cap), beyond])
  const geometry = Float64Array.from(
    cells.flatMap(({ from, to }) => [from, (to - from) * 2 ** (SLOT_BITS - 32)]),
  )

  const heights = Float64Array.from(cells.flatMap(({ low, high }) => [low, high - low]))
  const count = cells.length

  /** NaN if the draw is rejected. */
  const drawRest = (random: Random): number => {
    const piece = rest.draw(random)
    if (piece === 2 * count) return outside ? outside.draw(random) : NaN
    const at = 2 * (piece < count ? piece : piece - count)
    const x = geometry[at] + random.uniform() * geometry[at + 1] * 2 ** (32 - SLOT_BITS)
    return piece < count ||
      heights[at] + random.uniform() * heights[at + 1] < Math.exp(logG(x) + theta * x - top)
      ? x
      : NaN
  }

  return (random, out) => {
    for (let i = 0; i < out.length;) {
      const bits = random.bits()
      const cell = slots[bits & (SLOTS - 1)]
      if (cell >= 0) out[i++] = geometry[2 * cell] + ((bits >>> SLOT_BITS) + 0.5) * geometry[2 * cell + 1]
      else if ((out[i] = drawRest(random)) >= 0) i++
    }
  }
}
