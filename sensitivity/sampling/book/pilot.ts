/**
 * Rubinstein's cross-entropy method. Short runs on a fixed seed fit the proposal to the paths with the largest shortfall,
 * and so work their way out to the tail in question. A poor fit costs variance, and never bias.
 */
import { stream } from '../../../models/random/stream.js'
import { eventsOf, type Layout } from './layout.js'
import { BookSampler, plainProposal, type Proposal } from './paths.js'
import type { Shortfall } from './shortfall.js'

/** Each stage is fitted to at least this share of its paths. */
const ELITE = 0.1
const MOST_STAGES = 6
/** A stage takes about this many events, within these numbers of paths. */
const [STAGE_WORK, FEWEST, MOST] = [4e5, 300, 3000]
/** A class of sizes with fewer claims than this among the elite takes the gain of the one before. */
const FEWEST_CLAIMS = 4

export interface Pilot {
  readonly proposal: Proposal
  /** The shortfall with the tail in question, and the distance over which the tail falls by a factor e there. */
  readonly threshold: number
  readonly scale: number
}

type Weighted = readonly [shortfall: number, weight: number]

/** The least shortfall with at most this much weight above it, of some that descend. */
function quantileOf(paths: readonly Weighted[], weight: number): number {
  let above = 0
  return (paths.find(([, own]) => (above += own) > weight) ?? paths[paths.length - 1])[0]
}

function fitted(
  layout: Layout,
  before: Proposal,
  sampler: BookSampler,
  isElite: readonly boolean[],
): Proposal {
  const { classes } = before
  const [claims, counts] = [0, 1].map(() => classes.map(({ masses }) => masses.map(() => 0)))
  const [expected, factors] = [classes.map(() => 0), layout.factors.map(() => 0)]
  let [whole, noise] = [0, 0]
  for (const isKept of isElite) {
    const path = sampler.next()
    if (!isKept) continue
    const { weight } = path
    ;[whole, noise] = [whole + weight, noise + weight * path.noise]
    path.expected.forEach((own, i) => (expected[i] += weight * own))
    path.factors.forEach(
      (draws, f) => (factors[f] += (weight * draws.reduce((a, b) => a + b)) / draws.length),
    )
    for (let k = 0; k < path.count; k++) {
      const line = path.lines[k]
      if (line < 0) continue
      const size = classes[line].classOf(path.losses[k])
      claims[line][size] += weight
      counts[line][size]++
    }
  }
  if (!(whole > 0)) return before
  const gains = classes.map(({ masses }, i) => {
    let gain = 1
    return masses.map(
      (mass, k) =>
        (gain =
          counts[i][k] < FEWEST_CLAIMS || !(mass > 0)
            ? gain
            : Math.max(1, claims[i][k] / (mass * expected[i]))),
    )
  })
  return { classes, gains, means: factors.map((sum) => Math.max(1, sum / whole)), drift: noise / whole }
}

/** With a `tail`, the threshold is the quantile that has it, from at least `paths` paths. With none it is 0. */
export function pilotFor(layout: Layout, shortfall: Shortfall, tail?: number, paths = 0): Pilot {
  const size = Math.ceil(Math.min(MOST, Math.max(FEWEST, STAGE_WORK / eventsOf(layout))))
  let proposal = plainProposal(layout)
  let isLast = false
  for (let stage = 0; ; stage++) {
    const start = (): BookSampler => new BookSampler(layout, proposal, stream('pilot', stage))
    const sampler = start()
    const count: number = isLast ? Math.max(size, paths) : size
    const drawn = Array.from({ length: count }, (): Weighted => {
      const path = sampler.next()
      return [shortfall(path), path.weight]
    })
    const sorted = drawn.toSorted(([a], [b]) => (a === b ? 0 : b - a))
    const threshold = tail === undefined ? 0 : quantileOf(sorted, tail * count)
    if (isLast) {
      const above = sorted.reduce((sum, [value, weight]) => sum + (value > threshold ? weight : 0), 0)
      // Far below the median, the tail changes over the width of the bulk.
      const bulk =
        above > count / 4 ? quantileOf(sorted, count / 4) - quantileOf(sorted, (3 * count) / 4) : Infinity
      return {
        proposal,
        threshold,
        scale: Math.min(bulk, (quantileOf(sorted, above / 2) - threshold) / Math.LN2),
      }
    }
    const cut = sorted[Math.floor(ELITE * count)][0]
    proposal = fitted(
      layout,
      proposal,
      start(),
      drawn.map(([value]) => value >= Math.min(cut, threshold)),
    )
    isLast = cut >= threshold || stage === MOST_STAGES
  }
}
