/**
 * With the largest height integrated out, a path gives V = G(max(M, u − S))/(1 − ρ), for the maximum M and the sum S of
 * the others. Where many heights or two large ones ruin, V is large on paths that a plain sample does not hold.
 *
 * So the paths are stratified by the cell that holds M. In a stratum V ≤ C(θ) e^{θS} for any θ, and the tilt θ is finite
 * even under a heavy tail, since no height exceeds M. Each stratum is drawn under the tilt that makes Chernoff's bound
 * C(θ) E e^{θS} least, and as often as that bound is large. Then no weighted path gives much more than the sum of the
 * bounds, in whichever way it is ruined. A gain is constant on a cell, which keeps the likelihood ratio exact for any law.
 */
import { tail } from '../../../models/laws/law.js'
import { layerMean } from '../../../models/laws/layer.js'
import { lossRatio, type Model } from '../../../models/model.js'
import { peakBetween, prefixLength, rootBetween } from '../../../models/numerics/roots.js'
import { Alias } from '../../../models/random/alias.js'
import type { Random } from '../../../models/random/stream.js'
import { MOST_VALUE } from '../largest-claim/threshold.js'

/** So many geometric cells are a tenth wide at a capital of 500 claims, and their tilts are found in milliseconds. */
const CELLS = 96
/** The first cell ends at this share of the mean claim, and so holds at most this share of the heights. */
const SMALLEST = 1 / 16
/** A share of ψ that is below the error bar of a million paths, however little they vary. */
const NEGLIGIBLE = 1e-6
/** Rejection is quicker than inversion, unless the tail falls off within the cell and it fails this often. */
const TRIES = 8

/** Cells of the heights up to the capital. A path with a height beyond them gives no more than one with no others. */
export class Cells {
  readonly edges: number[]
  readonly middles: number[]
  /** ρ P(the height is in the cell). */
  readonly masses: number[]
  /** V where the threshold is at an edge. */
  readonly values: number[]
  private readonly tails: number[]

  constructor(readonly model: Model) {
    const { capital, claims, claimRate, premium } = model
    const top = Math.min(capital, claims.max)
    const span = top > 0 ? SMALLEST * Math.min(1, claims.mean / top) : 0
    const ends = Array.from({ length: CELLS }, (_, k) => top * span ** (1 - k / (CELLS - 1)))
    const edges = (this.edges = [0, ...ends])
    this.middles = ends.map((end, k) => (edges[k] + end) / 2)
    this.masses = ends.map((end, k) => (claimRate / premium) * Math.max(0, layerMean(claims, edges[k], end)))
    this.values = edges.map((x) => ((claimRate / premium) * claims.stopLoss(x)) / (1 - lossRatio(model)))
    this.tails = edges.map((x) => tail(claims, x))
  }

  /** It is CELLS beyond the last. */
  cellOf(height: number): number {
    return prefixLength(CELLS, (k) => this.edges[k + 1] <= height)
  }

  /** A ladder height given that it is in the cell. */
  draw(cell: number, random: Random): number {
    const { edges, tails, model } = this
    const [from, to] = [edges[cell], edges[cell + 1]]
    for (let k = 0; k < TRIES; k++) {
      const height = from + random.uniform() * (to - from)
      const level = random.uniform() * tails[cell]
      if (level < tails[cell + 1] || level < tail(model.claims, height)) return height
    }
    const area = random.uniform() * layerMean(model.claims, from, to)
    return rootBetween((x) => layerMean(model.claims, from, x) - area, from, to, 1e-12)
  }
}

/**
 * Whether plain paths will do. V exceeds MOST_VALUE × ψ only by the ruin in which all heights are below some B. Lundberg's
 * bound for those heights must show that negligible, beside the lower bound V/(1 + V) on ψ from a path with no others.
 */
export function isByOneHeight({ model, edges, masses, values }: Cells): boolean {
  const least = values[CELLS] / (1 + values[CELLS])
  const theta = -Math.log(NEGLIGIBLE * least) / model.capital
  const below = masses.filter((_, k) => values[k] > MOST_VALUE * least)
  return (
    model.capital === 0 || below.reduce((sum, mass, k) => sum + mass * Math.exp(theta * edges[k + 1]), 0) <= 1
  )
}

/** The paths whose M is in one cell, under a tilt. */
interface Stratum {
  readonly cell: number
  readonly theta: number
  /** ρ E(gain; the height is below the cell), and the same with the cell: the ratios of geometric runs of such heights. */
  readonly below: number
  readonly within: number
  /** log E(the product of the gains; M is in the cell), and the log of Chernoff's bound on the stratum's part of ψ. */
  readonly logNormaliser: number
  readonly logBound: number
}

function stratumOf({ model, edges, middles, masses, values }: Cells, cell: number): Stratum {
  const logValues = values.map(Math.log)
  const logNoOthers = 2 * Math.log1p(-lossRatio(model))
  const at = (theta: number): Stratum => {
    let [below, logC] = [0, -Infinity]
    for (let k = 0; k < cell; k++) below += masses[k] * Math.exp(theta * middles[k])
    // C starts a cell early, and so covers the slope of V too, which at a retention is large where V is nearly 0.
    for (let k = Math.max(0, cell - 1); k <= CELLS; k++)
      logC = Math.max(logC, logValues[k] + theta * (edges[k] - model.capital))
    const own = masses[cell] * Math.exp(theta * middles[cell])
    const within = below + own
    // The others are two runs, so this is (1 − ρ)² times 1/(1 − within)² − 1/(1 − below)².
    const logNormaliser =
      logNoOthers + Math.log((own * (2 - within - below)) / ((1 - within) * (1 - below)) ** 2)
    return {
      cell,
      theta,
      below,
      within,
      logNormaliser,
      logBound: within < 1 ? logC + logNormaliser : Infinity,
    }
  }
  return at(peakBetween((theta) => -at(theta).logBound, 0, -Math.log(masses[cell]) / middles[cell]))
}

export class Strata {
  /** The sum of the bounds. */
  readonly bound: number
  /** The mean number of heights on a path, or a little more. */
  readonly length: number
  private readonly all: readonly Stratum[]
  private readonly chances: readonly number[]
  private readonly alias: Alias
  /** For each stratum, the running sum of its tilted masses. */
  private readonly cumulative: readonly number[][]

  constructor(private readonly cells: Cells) {
    const { masses, middles, values } = cells
    const count = prefixLength(CELLS, (k) => masses[k] > 0 && values[k] > 0)
    const all = (this.all = Array.from({ length: count }, (_, cell) => stratumOf(cells, cell)))
    const most = Math.max(...all.map(({ logBound }) => logBound))
    const bounds = all.map(({ logBound }) => Math.exp(logBound - most))
    const total = bounds.reduce((a, b) => a + b, 0)
    this.bound = total * Math.exp(most)
    this.chances = bounds.map((bound) => bound / total)
    this.alias = new Alias(bounds)
    this.length = all.reduce((sum, { within }, k) => sum + (3 * this.chances[k]) / (1 - within), 0)
    this.cumulative = all.map(({ cell, theta }) => {
      let sum = 0
      return masses.slice(0, cell + 1).map((mass, k) => (sum += mass * Math.exp(theta * middles[k])))
    })
  }

  /** Writes the other heights of a path, and returns their number. The first that is in M's cell breaks one of the two runs. */
  draw(random: Random, heights: number[]): number {
    const { cell, below, within } = this.all[this.alias.draw(random)]
    const cumulative = this.cumulative[cell]
    let count = 0
    const run = (ratio: number): void => {
      for (let level = random.uniform(); level < ratio; level = random.uniform())
        heights[count++] = this.cells.draw(
          prefixLength(cell, (k) => cumulative[k] <= level),
          random,
        )
    }
    const isInFirst = random.uniform() * (2 - within - below) < 1 - below
    run(below)
    if (!isInFirst) run(below)
    heights[count++] = this.cells.draw(cell, random)
    run(within)
    if (isInFirst) run(within)
    return count
  }

  /** The density of a path under the strata, over that under the model. */
  density(heights: readonly number[], count: number, largest: number): number {
    const cell = this.cells.cellOf(largest)
    if (count === 0 || cell >= this.all.length) return 0
    let sum = 0
    for (let k = 0; k < count; k++) sum += this.cells.middles[this.cells.cellOf(heights[k])]
    const { theta, logNormaliser } = this.all[cell]
    return Math.exp(Math.log(this.chances[cell]) + theta * sum - logNormaliser)
  }
}
