/**
 * Rubinstein's cross-entropy method. Short runs on a fixed seed fit the proposal to the paths with the largest shortfall,
 * and so work their way out to the tail in question. Ways to it that they might never meet have tilts of their own, and a last
 * fit shares the paths out among all. A poor fit costs variance, and never bias.
 */
import { stream } from '../../../models/random/stream.js'
import { eventsOf, type Layout } from './layout.js'
import { BookSampler, PLAIN, plainProposal, type Proposal, type Tilt, untilted } from './paths.js'
import type { Shortfall } from './shortfall.js'
import { startingTilts } from './starting-tilts.js'

/** Each stage is fitted to at least this share of its paths. */
const ELITE = 0.1
const MOST_STAGES = 6
/** A stage takes about this many events, within these numbers of paths. */
const [STAGE_WORK, FEWEST, MOST] = [1e5, 400, 1000]
/** A class of sizes with fewer claims than this among the elite takes the gain of the one before. */
const FEWEST_CLAIMS = 4
/** A tilt that accounts for fewer of the elite than this stays as it is. */
const FEWEST_PATHS = 8
/** The share of the tilted paths that is spread evenly over the tilts, whatever each accounts for. */
const EVEN = 0.2

export interface Pilot {
  readonly proposal: Proposal
  /** The shortfall with the tail in question, and the distance over which the tail falls by a factor e there. */
  readonly threshold: number
  readonly scale: number
}

/** What a fit needs of a path. */
interface Drawn {
  readonly value: number
  readonly weight: number
  /** For each tilt, the chance that the path came from it, given that it came from one. */
  readonly origins: readonly number[]
  readonly counts: readonly Int32Array[]
  readonly expected: readonly number[]
  readonly factors: readonly number[]
  readonly noises: readonly number[]
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0)

/** The least shortfall with at most this much weight above it, of some that descend. */
function quantileOf(paths: readonly Pick<Drawn, 'value' | 'weight'>[], weight: number): number {
  let above = 0
  return (paths.find((path) => (above += path.weight) > weight) ?? paths[paths.length - 1]).value
}

/** One step of expectation and maximisation: each tilt is fitted to the paths that it accounts for. */
function fitted({ classes, tilts }: Proposal, elite: readonly Drawn[]): Proposal {
  const whole = sum(elite.map(({ weight }) => weight))
  const refit = (tilt: Tilt, j: number): Tilt => {
    const total = (of: (path: Drawn) => number, isWeighted = true): number =>
      elite.reduce((all, path) => all + (isWeighted ? path.weight : 1) * path.origins[j] * of(path), 0)
    const own = total(() => 1)
    const share = (1 - PLAIN) * (EVEN / tilts.length + ((1 - EVEN) * own) / whole)
    if (tilt.isFixed || !(own > 0) || total(() => 1, false) < FEWEST_PATHS) return { ...tilt, share }
    const gains = classes.map(({ masses }, i) => {
      const expected = total((path) => path.expected[i])
      let gain = 1
      return masses.map((mass, k) => {
        const count = (path: Drawn): number => path.counts[i][k]
        if (mass > 0 && total(count, false) >= FEWEST_CLAIMS)
          gain = Math.max(1, total(count) / (mass * expected))
        return gain
      })
    })
    const means = tilt.means.map((_, f) => Math.max(1, total(({ factors }) => factors[f]) / own))
    return { share, gains, means, drifts: tilt.drifts.map((_, c) => total(({ noises }) => noises[c]) / own) }
  }
  return { classes, tilts: whole > 0 ? tilts.map(refit) : tilts }
}

/** The paths that reach a level. Where most lie exactly on it, those that pass it. */
function reaching(sorted: readonly Drawn[], level: number): readonly Drawn[] {
  const beyond = sorted.filter(({ value }) => value > level)
  return sorted[sorted.length >> 1].value === level && beyond.length > 0
    ? beyond
    : sorted.filter(({ value }) => value >= level)
}

const sizeOf = (layout: Layout): number =>
  Math.ceil(Math.min(MOST, Math.max(FEWEST, STAGE_WORK / eventsOf(layout))))

const descending = <A extends Pick<Drawn, 'value'>>(drawn: A[]): A[] =>
  drawn.sort((a, b) => (a.value === b.value ? 0 : b.value - a.value))

const thresholdOf = (sorted: Parameters<typeof quantileOf>[0], tail: number | undefined): number =>
  tail === undefined ? 0 : quantileOf(sorted, tail * sorted.length)

/** With a `tail`, the threshold is the quantile that has it, from at least `paths` paths. With none it is 0. */
export function located(
  layout: Layout,
  proposal: Proposal,
  shortfall: Shortfall,
  tail?: number,
  paths = 0,
): Pilot {
  const [sampler, count] = [
    new BookSampler(layout, proposal, stream('threshold')),
    Math.max(sizeOf(layout), paths),
  ]
  const sorted = descending(
    Array.from({ length: count }, () => {
      const path = sampler.next()
      return { value: shortfall(path), weight: path.weight }
    }),
  )
  const threshold = thresholdOf(sorted, tail)
  const above = sum(sorted.map(({ value, weight }) => (value > threshold ? weight : 0)))
  // Far below the median, the tail changes over the width of the bulk.
  const bulk =
    above > count / 4 ? quantileOf(sorted, count / 4) - quantileOf(sorted, (3 * count) / 4) : Infinity
  return {
    proposal,
    threshold,
    scale: Math.min(bulk, (quantileOf(sorted, above / 2) - threshold) / Math.LN2),
  }
}

function stageOf(layout: Layout, proposal: Proposal, shortfall: Shortfall, stage: number): Drawn[] {
  const sampler = new BookSampler(layout, proposal, stream('pilot', stage))
  const next = (): Drawn => {
    const path = sampler.next()
    const all = sum(path.likelihoods)
    return {
      value: shortfall(path),
      weight: path.weight,
      origins: path.likelihoods.map((own) => (all > 0 ? own / all : 1 / path.likelihoods.length)),
      counts: path.counts.map((counts) => counts.slice()),
      expected: path.expected.slice(),
      factors: path.factors.map((draws) => sum(draws) / draws.length),
      noises: path.noises.slice(),
    }
  }
  return descending(Array.from({ length: sizeOf(layout) }, next))
}

/** The proposal for a `tail`, or with none for a shortfall above 0. */
export function pilotFor(layout: Layout, shortfall: Shortfall, tail?: number, paths = 0): Pilot {
  let proposal: Proposal = { ...plainProposal(layout), tilts: [untilted(layout, 1 - PLAIN)] }
  let stage = 0
  for (let isThere = false; !isThere && stage <= MOST_STAGES; stage++) {
    const sorted = stageOf(layout, proposal, shortfall, stage)
    const [cut, threshold] = [sorted[Math.floor(ELITE * sorted.length)].value, thresholdOf(sorted, tail)]
    proposal = fitted(proposal, reaching(sorted, Math.min(cut, threshold)))
    isThere = cut >= threshold
  }
  const tilts = [...proposal.tilts, ...startingTilts(layout, proposal.classes)]
  proposal = { ...proposal, tilts: tilts.map((tilt) => ({ ...tilt, share: (1 - PLAIN) / tilts.length })) }
  const mixed = stageOf(layout, proposal, shortfall, stage)
  return located(layout, fitted(proposal, reaching(mixed, thresholdOf(mixed, tail))), shortfall, tail, paths)
}
