/**
 * A guard for the estimators that integrate out the largest jump. They assume that one jump causes ruin. Where
 * many small ones do so about as often, as with a light bulk and a rare catastrophe, a sample holds none of
 * those paths, and gives too low a value with a tight error bar.
 *
 * So some paths are drawn with the jumps up to a size B made e^{θz} times as frequent, for a few B, and every path
 * is weighted by its chance under the model over its chance under that mixture.
 * One more boost adds a single large jump, where two together ruin far more often than such a jump is seen.
 * The gain is constant on the cells of a grid, which makes its normaliser exact for any law.
 */
import { positiveRoot, prefixLength } from '../models/numerics/roots.js'
import { Alias } from '../models/random/alias.js'
import type { Random } from '../models/random/stream.js'
import { mixtureWeight, pickLaw } from './defensive.js'

const CELLS_TO_AN_OCTAVE = 4
const MOST_OCTAVES = 24
const MOST_BOOSTS = 6
// A way to ruin needs a boost if it holds this share of ψ, few paths would show it, and it would add this relative variance.
const MATTERS = 1e-3
const SELDOM = 0.02
const VARIANCE = 1
/** A cell that holds this many times the jumps beyond it is where they end, in effect. */
const CLIFF = 4
// A second jump needs one if it is this rare, multiplies a path's value by this much, and holds this share of ψ.
const RARE_PAIR = 2e-3
const SURPRISING = 8
const PAIR_MATTERS = 1e-5
/** With fewer jumps than this on average, too many paths have none. */
const FEW = 0.2

/** The law of a jump. */
export interface Jumps {
  survival(x: number): number
  /** The jump whose survival is p, which lies between two sizes. */
  inverse(p: number, from: number, to: number): number
}

/** Of the jumps up to B under a tilt: Σ P(cell) gain × 1, z and z², and that first sum with no gain. */
export interface Sums {
  readonly mass: number
  readonly first: number
  readonly second: number
  readonly plain: number
}

/** How the jumps of a model add up to ruin. */
export interface Scenario {
  /** The largest jump that is worth boosting, and the size of a typical one. */
  readonly top: number
  readonly typical: number
  /** A path's value when its largest jump has this survival, and that decides. */
  valueAt(survival: number): number
  /** A path's value when it has one jump of this size, roughly. At 0 that is ψ by one jump. */
  valueWith(size: number): number
  /** The same if all goes against ruin, where `valueWith` may overrate what one jump can do. */
  readonly valueAtWorst?: ((size: number) => number) | undefined
  /** The mean number of jumps on a path, and the `extra` that adds about one. */
  readonly count: number
  readonly oneMore: number
  /** The jump that is integrated out is one of the path's own, so a path with none is wasted. */
  readonly usesOwn?: boolean
  /** It rises with the tilt, and is 0 where the tilt makes ruin typical. */
  excess(sums: Sums, theta: number): number
  /** The chance of ruin by these jumps, roughly. */
  chance(theta: number, sums: Sums): number
}

export interface Boost {
  readonly logGains: Float64Array
  /** E gain − 1. */
  readonly extra: number
  /** A jump from the added part. */
  draw(random: Random): number
}

export interface Boosts {
  readonly all: readonly Boost[]
  /** Some are for ruin by many jumps, and not only by two. */
  readonly isTilted: boolean
  /** The cell of a jump. Beyond the grid it is one whose gain is 1. */
  cellOf(size: number): number
  /** The boost for a new path, or undefined for none. */
  pick(random: Random): Boost | undefined
  /** A path's weight, from the log density of each boost over the model's. */
  weight(logRatio: (boost: Boost) => number): number
}

interface Grid {
  readonly edges: readonly number[]
  readonly survivals: readonly number[]
}

const middleOf = ({ edges }: Grid, k: number): number => (edges[k] + edges[k + 1]) / 2
const massOf = ({ survivals }: Grid, k: number): number => Math.max(0, survivals[k] - survivals[k + 1])

function sumsOf(grid: Grid, cells: number, theta: number): Sums {
  let [mass, first, second] = [0, 0, 0]
  for (let k = 0; k < cells; k++) {
    const z = middleOf(grid, k)
    const gained = Math.exp(Math.log(massOf(grid, k)) + theta * z)
    ;[mass, first, second] = [mass + gained, first + gained * z, second + gained * z * z]
  }
  return { mass, first, second, plain: grid.survivals[0] - grid.survivals[cells] }
}

function boostOf(jumps: Jumps, grid: Grid, cells: number, logGain: (cell: number) => number): Boost {
  const { edges, survivals } = grid
  const logGains = Float64Array.from(edges, (_, k) => (k < cells && massOf(grid, k) > 0 ? logGain(k) : 0))
  const added = logGains.slice(0, cells).map((logGain, k) => massOf(grid, k) * Math.expm1(logGain))
  const alias = new Alias(added)
  const draw = (random: Random): number => {
    const k = alias.draw(random)
    const size = jumps.inverse(survivals[k + 1] + random.uniform() * massOf(grid, k), edges[k], edges[k + 1])
    return Math.min(edges[k + 1], Math.max(size, edges[k] * (1 + 1e-15) || Number.MIN_VALUE))
  }
  return { logGains, extra: added.reduce((a, b) => a + b, 0), draw }
}

/** The ways to ruin by jumps up to each B, as the tilt that shows them. */
function ways(
  grid: Grid,
  scenario: Scenario,
): { readonly cells: number; readonly theta: number; readonly chance: number }[] {
  const found = []
  for (let cells = grid.edges.length - 1 - CELLS_TO_AN_OCTAVE; cells > 0; cells -= CELLS_TO_AN_OCTAVE) {
    const excess = (theta: number): number => scenario.excess(sumsOf(grid, cells, theta), theta)
    const limit = 600 / grid.edges[cells]
    if (!(excess(0) < 0 && excess(limit) > 0)) continue
    const theta = positiveRoot(excess, 1 / scenario.top, limit, 1e-4)
    found.push({ cells, theta, chance: scenario.chance(theta, sumsOf(grid, cells, theta)) })
  }
  return found
}

/** Adds a jump in proportion to what it does for ψ, if a sample would miss those that matter; and an ordinary one, if it is wanted. */
function secondJump(jumps: Jumps, grid: Grid, { valueWith, count, oneMore, usesOwn }: Scenario): Boost[] {
  const cells = grid.edges.length - 1
  const alone = valueWith(0)
  const factors = Array.from({ length: cells }, (_, k) =>
    massOf(grid, k) > 0
      ? Math.min(
          1e100,
          Math.max(...[grid.edges[k], middleOf(grid, k), grid.edges[k + 1]].map(valueWith)) / alone,
        )
      : 0,
  )
  let [chance, total, isNeeded] = [0, 0, false]
  for (let k = cells - 1; k >= 0; k--) {
    if (!(factors[k] > 2)) continue
    total += massOf(grid, k) * factors[k]
    chance += count * massOf(grid, k)
    const share = count * total
    isNeeded ||=
      chance < RARE_PAIR && share > SURPRISING * chance && share > PAIR_MATTERS * Math.sqrt(1 + count)
  }
  const ofAny = usesOwn && count < FEW ? 1 : 0
  const logGain = (k: number): number =>
    Math.log1p(oneMore * (ofAny + (isNeeded && factors[k] > 2 ? factors[k] / total : 0)))
  return isNeeded || ofAny > 0 ? [boostOf(jumps, grid, cells, logGain)] : []
}

/** The cell of a path's largest jump, when those of the first cells ruin: near the last, or at a cliff such as a retention. */
function largestIn(grid: Grid, cells: number): number {
  const cliff = grid.survivals.findLastIndex(
    (_, k) => k < cells && massOf(grid, k) > CLIFF * grid.survivals[k + 1],
  )
  return Math.max(0, Math.min(cells - CELLS_TO_AN_OCTAVE / 2, cliff > 0 ? cliff : cells))
}

/** Undefined where the plain estimator sees all that matters. */
export function boostsFor(jumps: Jumps, scenario: Scenario): Boosts | undefined {
  const { top, typical, valueWith, valueAtWorst, valueAt } = scenario
  if (!(top > 0 && top < Infinity)) return undefined
  const count =
    CELLS_TO_AN_OCTAVE * Math.min(MOST_OCTAVES, Math.max(2, Math.ceil(Math.log2((8 * top) / typical))))
  const edges = Array.from({ length: count + 2 + CELLS_TO_AN_OCTAVE }, (_, k) =>
    k === 0 ? 0 : top * 2 ** ((k - count - 1) / CELLS_TO_AN_OCTAVE),
  )
  const grid = { edges, survivals: edges.map((x) => jumps.survival(x)) }
  const candidates = ways(grid, scenario)
  const psi = Math.max(valueWith(0), ...candidates.map(({ chance }) => chance / 4))
  // A B that adds little to the chance with the next smaller one shows nothing new.
  const matter = candidates.filter(
    ({ chance }, i) => chance >= MATTERS * psi && !(candidates[i + 1]?.chance > 0.9 * chance),
  )
  const isNeeded = matter.some(({ cells, chance }) => {
    const value = valueAt(grid.survivals[largestIn(grid, cells)])
    return chance < SELDOM * value && chance * value > VARIANCE * psi * psi
  })
  const tilts = isNeeded ? matter.slice(-MOST_BOOSTS) : []
  const all = [
    ...tilts.map(({ cells, theta }) => boostOf(jumps, grid, cells, (k) => theta * middleOf(grid, k))),
    ...secondJump(jumps, grid, scenario),
    ...(valueAtWorst
      ? secondJump(jumps, grid, { ...scenario, valueWith: valueAtWorst, usesOwn: false })
      : []),
  ]
  if (all.length === 0) return undefined
  return {
    all,
    isTilted: tilts.length > 0,
    cellOf: (size) => (size > 0 ? prefixLength(edges.length, (k) => edges[k] < size) : edges.length) - 1,
    pick: (random) => pickLaw(all, random.uniform()),
    weight: (logRatio) => mixtureWeight(all, logRatio),
  }
}

export function logGainOf({ logGains }: Boost, cells: readonly number[], count: number): number {
  let sum = 0
  for (let k = 0; k < count; k++) sum += logGains[cells[k]]
  return sum
}
