/**
 * Paths of a book, drawn from a mixture of its own law and a proposal. The proposal makes claims of each size more frequent,
 * scales the mixing factors, and gives the noise a drift. The mixture keeps every weight below 1/PLAIN.
 */
import { type Law, tail } from '../../../models/laws/law.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import { prefixLength } from '../../../models/numerics/roots.js'
import { gammas } from '../../../models/random/gamma.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { exponential, normal } from '../../../models/random/ziggurat.js'
import type { Layout } from './layout.js'

/** The share of paths that follow the model's own law. */
export const PLAIN = 0.25
/** Each class of sizes is this much rarer than the one before, down to this chance. */
const [RARER, RAREST] = [4, 1e-14]
/** A class with at least this chance is drawn from by waiting for a plain claim in it. */
const COMMON = 0.04

/** Class k of a law's sizes ends at edge k, and the last has no end. */
export class SizeClasses {
  readonly edges: number[] = []
  readonly masses: readonly number[]
  private readonly tails: readonly number[]

  constructor(private readonly law: Law) {
    for (let p = 1 / RARER; p > RAREST; p /= RARER) {
      const edge = tailQuantile(law, Math.log(p))
      // An atom at the top gets a class of its own.
      const below = edge < law.max ? edge : edge * (1 - 1e-9)
      if (!(below <= (this.edges.at(-1) ?? -1))) this.edges.push(below)
    }
    this.tails = [1, ...this.edges.map((edge) => tail(law, edge)), 0]
    this.masses = this.tails.slice(1).map((beyond, k) => this.tails[k] - beyond)
  }

  classOf(size: number): number {
    let k = 0
    while (k < this.edges.length && size > this.edges[k]) k++
    return k
  }

  draw(k: number, random: Random, plain: Draws): number {
    while (this.masses[k] >= COMMON) {
      const size = plain.next()
      if (this.classOf(size) === k) return size
    }
    return tailQuantile(this.law, Math.log(this.tails[k + 1] + random.uniform() * this.masses[k]))
  }
}

export interface Proposal {
  readonly classes: readonly SizeClasses[]
  /** For each line and class. None is below 1. */
  readonly gains: readonly (readonly number[])[]
  /** The mean of each mixing factor. */
  readonly means: readonly number[]
  /** Of the noise at the horizon, in standard deviations. */
  readonly drift: number
}

export function plainProposal({ lines, factors }: Layout): Proposal {
  const classes = lines.map(({ losses }) => new SizeClasses(losses))
  return {
    classes,
    gains: classes.map(({ masses }) => masses.map(() => 1)),
    means: factors.map(() => 1),
    drift: 0,
  }
}

/** One path, written over by the next. An event is a claim, or the end of a cell, whose line is −1. */
export class BookPath {
  count = 0
  readonly times: number[] = []
  readonly lines: number[] = []
  readonly losses: number[] = []
  /** For the noise before each event: a normal variate and a uniform one. */
  readonly normals: number[] = []
  readonly uniforms: number[] = []
  /** The draws of each factor: one, or one for each year. */
  readonly factors: number[][] = []
  /** For each line, the claims that the model expects given the factors. */
  readonly expected: number[] = []
  /** The noise at the horizon, in standard deviations. */
  noise = 0.5
  worstAt = 0
  jitter = 0.5
  weight = 0.5

  /** The product of the common factor and a line's own at a time. */
  factorOf(line: number, time: number): number {
    const common = this.factors[0]
    const own = this.factors[line + 1]
    return (
      common[Math.min(common.length - 1, Math.floor(time))] * own[Math.min(own.length - 1, Math.floor(time))]
    )
  }
}

export class BookSampler {
  private readonly path = new BookPath()
  private readonly sizes: readonly Draws[]
  private readonly waits: Draws | undefined
  private readonly gammas: readonly (Draws | undefined)[]
  /** For each line, the running sum over its classes of the extra claims for each plain one. */
  private readonly extras: readonly number[][]
  private readonly logGains: readonly number[][]
  private readonly cumulative: number[] = []
  private isProposed = false
  private logRatio = 0.5
  private nextRenewal = 0.5

  constructor(
    private readonly layout: Layout,
    private readonly proposal: Proposal,
    private readonly random: Random,
  ) {
    const { interarrivalTimes } = layout.model.dynamics
    this.sizes = layout.lines.map(({ losses }) => new Draws(losses.sampler(0), random))
    this.waits = interarrivalTimes && new Draws(interarrivalTimes.sampler(0), random)
    this.gammas = layout.factors.map(
      (mixing) => mixing && new Draws(gammas(mixing.cv ** -2, mixing.cv ** 2), random),
    )
    this.logGains = proposal.gains.map((gains) => gains.map(Math.log))
    this.extras = proposal.gains.map((gains, i) => {
      let sum = 0
      return gains.map((gain, k) => (sum += (gain - 1) * proposal.classes[i].masses[k]))
    })
  }

  next(): BookPath {
    const { path, layout, random } = this
    this.isProposed = random.uniform() > PLAIN
    this.logRatio = path.count = path.noise = 0
    path.jitter = random.uniform()
    layout.lines.forEach((_, i) => (path.expected[i] = 0))
    this.drawFactors()
    this.nextRenewal = this.waits?.next() ?? 0
    for (let cell = 0; cell < layout.rates.length; cell++) {
      if (this.waits) this.drawRenewals(cell, this.waits)
      else this.drawPoisson(cell)
      this.add(layout.cuts[cell + 1], -1, 0)
    }
    const { drift } = this.proposal
    path.weight = 1 / (PLAIN + (1 - PLAIN) * Math.exp(this.logRatio + drift * (path.noise - drift / 2)))
    return path
  }

  private extraOf(line: number): number {
    return this.extras[line][this.extras[line].length - 1]
  }

  private drawFactors(): void {
    this.layout.factors.forEach((mixing, f) => {
      const [draws, mean, own] = [this.gammas[f], this.proposal.means[f], (this.path.factors[f] ??= [1])]
      if (!mixing || !draws) return
      for (let year = 0; year < (mixing.persistent ? 1 : this.layout.model.horizon); year++) {
        own[year] = Math.max(Number.MIN_VALUE, draws.next() * (this.isProposed ? mean : 1))
        this.logRatio += (own[year] * (1 - 1 / mean) - Math.log(mean)) / mixing.cv ** 2
      }
    })
  }

  /** At each line's highest rate in the cell, thinned to its trend. */
  private drawPoisson(cell: number): void {
    const { layout, path, random, cumulative } = this
    const { lines, cuts } = layout
    const [from, to] = [cuts[cell], cuts[cell + 1]]
    let rate = 0
    for (let i = 0; i < lines.length; i++) {
      const factor = path.factorOf(i, from)
      const force = lines[i].trend.claimRate
      const expected = factor * layout.exposures[cell][i]
      path.expected[i] += expected
      this.logRatio -= expected * this.extraOf(i)
      cumulative[i] = rate +=
        factor *
        layout.rates[cell][i] *
        Math.exp(force * (force > 0 ? to : from)) *
        (this.isProposed ? 1 + this.extraOf(i) : 1)
    }
    for (let time = from + exponential(random) / rate; time < to; time += exponential(random) / rate) {
      const line = lines.length > 1 ? this.lineAt(random.uniform() * rate) : 0
      const force = lines[line].trend.claimRate
      if (force === 0 || random.uniform() < Math.exp(force * (time - (force > 0 ? to : from))))
        this.addClaim(time, line)
    }
  }

  private lineAt(level: number): number {
    return prefixLength(this.cumulative.length - 1, (i) => this.cumulative[i] <= level)
  }

  /** The waits stay as they are, so the gains are normalised for each claim. One that is due at a cut comes before it. */
  private drawRenewals(cell: number, waits: Draws): void {
    for (
      const to = this.layout.cuts[cell + 1];
      this.nextRenewal <= to * (1 + 1e-12);
      this.nextRenewal += waits.next()
    ) {
      this.addClaim(Math.min(to, this.nextRenewal), 0)
      this.path.expected[0]++
      this.logRatio -= Math.log1p(this.extraOf(0))
    }
  }

  private addClaim(time: number, line: number): void {
    const { random } = this
    const extras = this.extras[line]
    const classes = this.proposal.classes[line]
    const level = this.isProposed ? random.uniform() * (1 + extras[extras.length - 1]) - 1 : -1
    let extra = -1
    if (level >= 0) for (extra = 0; extra < extras.length - 1 && extras[extra] <= level;) extra++
    const loss = extra < 0 ? this.sizes[line].next() : classes.draw(extra, random, this.sizes[line])
    this.logRatio += this.logGains[line][extra < 0 ? classes.classOf(loss) : extra]
    this.add(time, line, loss)
  }

  private add(time: number, line: number, loss: number): void {
    const { path, random, layout } = this
    const k = path.count++
    path.times[k] = time
    path.lines[k] = line
    path.losses[k] = loss
    if (!layout.isNoisy) return
    const share = Math.sqrt((time - (k > 0 ? path.times[k - 1] : 0)) / layout.model.horizon)
    path.normals[k] = normal(random) + (this.isProposed ? this.proposal.drift * share : 0)
    path.uniforms[k] = random.uniform()
    path.noise += share * path.normals[k]
  }
}
