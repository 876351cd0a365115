/**
 * Paths of a book, drawn from a mixture of its own law and some tilts. A tilt makes claims of each size more frequent,
 * scales the mixing factors, and gives the noise a drift. The mixture keeps every weight below 1/PLAIN.
 */
import { prefixLength } from '../../../models/numerics/roots.js'
import { gammas } from '../../../models/random/gamma.js'
import { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { exponential, normal } from '../../../models/random/ziggurat.js'
import type { Layout } from './layout.js'
import { SizeClasses } from './size-classes.js'

/** The share of paths that follow the model's own law. */
export const PLAIN = 0.25
/** A likelihood ratio is cut off at e to this power, short of overflow. */
const MOST_LOG = 700

export interface Tilt {
  /** Of the paths. */
  readonly share: number
  /** A fit leaves it as it is, but for its share. */
  readonly isFixed?: boolean
  /** For each line and class. None is below 1, and a line that is left alone has none. */
  readonly gains: readonly (readonly number[] | undefined)[]
  /** The mean of each mixing factor. */
  readonly means: readonly number[]
  /** Of each noise at the horizon, in standard deviations. */
  readonly drifts: readonly number[]
}

export interface Proposal {
  readonly classes: readonly SizeClasses[]
  /** The paths that they leave are plain. */
  readonly tilts: readonly Tilt[]
}

export const untilted = ({ factors, apart }: Layout, share: number): Tilt => ({
  share,
  gains: [],
  means: factors.map(() => 1),
  drifts: [0, ...apart.map(() => 0)],
})

export const plainProposal = ({ lines }: Layout): Proposal => ({
  classes: lines.map(({ losses }) => new SizeClasses(losses)),
  tilts: [],
})

/** One path, written over by the next. An event is a claim, or the end of a cell, whose line is −1. */
export class BookPath {
  count = 0
  readonly times: number[] = []
  readonly lines: number[] = []
  readonly losses: number[] = []
  /** For the noise before each event: a normal variate for each noise, and a uniform one. */
  readonly normals: number[] = []
  readonly uniforms: number[] = []
  /** The draws of each factor: one, or one for each year. */
  readonly factors: number[][] = []
  /** For each line, the claims that the model expects given the factors. */
  readonly expected: number[] = []
  /** For each line, the claims in each class. */
  readonly counts: Int32Array[] = []
  /** For each tilt, its share times its likelihood ratio. */
  readonly likelihoods: number[] = []
  /** Each noise at the horizon, in standard deviations. */
  readonly noises: number[] = []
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

/** A tilt, ready to draw from. */
interface Prepared extends Tilt {
  /** The lines that it tilts. */
  readonly tilted: readonly number[]
  /** For each line: the running sum over its classes of the extra claims for each plain one, and the total. */
  readonly extras: readonly (readonly number[])[]
  readonly extra: readonly number[]
  readonly logGains: readonly Float64Array[]
}

function prepared(classes: readonly SizeClasses[], tilt: Tilt): Prepared {
  const extras = classes.map(({ masses }, i) => {
    let sum = 0
    return (tilt.gains[i] ?? []).map((gain, k) => (sum += (gain - 1) * masses[k]))
  })
  return {
    ...tilt,
    tilted: classes.flatMap((_, i) => (tilt.gains[i] ? [i] : [])),
    extras,
    extra: extras.map((sums) => sums.at(-1) ?? 0),
    logGains: classes.map((_, i) => Float64Array.from(tilt.gains[i] ?? [], Math.log)),
  }
}

export class BookSampler {
  private readonly path = new BookPath()
  private readonly sizes: readonly Draws[]
  private readonly waits: Draws | undefined
  private readonly gammas: readonly (Draws | undefined)[]
  private readonly classes: readonly SizeClasses[]
  private readonly tilts: readonly Prepared[]
  private readonly plain: Prepared
  /** The one that the present path is drawn under. */
  private tilt: Prepared
  private readonly forces: Float64Array
  private readonly cumulative: number[] = []
  private nextRenewal = 0.5

  constructor(
    private readonly layout: Layout,
    { classes, tilts }: Proposal,
    private readonly random: Random,
  ) {
    const { interarrivalTimes } = layout.model.dynamics
    this.sizes = layout.lines.map(({ losses }) => new Draws(losses.sampler(0), random))
    this.waits = interarrivalTimes && new Draws(interarrivalTimes.sampler(0), random)
    this.gammas = layout.factors.map(
      (mixing) => mixing && new Draws(gammas(mixing.cv ** -2, mixing.cv ** 2), random),
    )
    this.classes = classes
    this.tilts = tilts.map((tilt) => prepared(classes, tilt))
    this.tilt = this.plain = prepared(
      classes,
      untilted(
        layout,
        tilts.reduce((left, { share }) => left - share, 1),
      ),
    )
    this.path.factors.push(...layout.factors.map(() => [1]))
    this.forces = Float64Array.from(layout.lines, ({ trend }) => trend.claimRate)
    this.path.counts.push(...classes.map(({ masses }) => new Int32Array(masses.length)))
  }

  next(): BookPath {
    const { path, layout, random, tilts } = this
    let chosen = 0
    for (let level = random.uniform(); chosen < tilts.length && (level -= tilts[chosen].share) >= 0;) chosen++
    this.tilt = chosen < tilts.length ? tilts[chosen] : this.plain
    path.count = 0
    for (let c = 0; c <= layout.apart.length; c++) path.noises[c] = 0
    path.jitter = random.uniform()
    for (let i = 0; i < layout.lines.length; i++) {
      path.expected[i] = 0
      path.counts[i].fill(0)
    }
    this.drawFactors()
    this.nextRenewal = this.waits?.next() ?? 0
    for (let cell = 0; cell < layout.rates.length; cell++) {
      if (this.waits) this.drawRenewals(cell, this.waits)
      else this.drawPoisson(cell)
      this.add(layout.cuts[cell + 1], -1, 0)
    }
    let whole = this.plain.share
    for (let j = 0; j < tilts.length; j++)
      whole += path.likelihoods[j] = tilts[j].share * Math.exp(Math.min(MOST_LOG, this.logRatio(tilts[j])))
    path.weight = 1 / whole
    return path
  }

  /** Of a tilt to the model's own law. Renewal waits stay as they are, so the gains are then normalised for each claim. */
  private logRatio({ tilted, extra, logGains, means, drifts }: Prepared): number {
    const { path, layout } = this
    let sum = 0
    for (let c = 0; c < drifts.length; c++) sum += drifts[c] * (path.noises[c] - drifts[c] / 2)
    for (let j = 0; j < tilted.length; j++) {
      const i = tilted[j]
      const counts = path.counts[i]
      const logs = logGains[i]
      sum -= path.expected[i] * (this.waits ? Math.log1p(extra[i]) : extra[i])
      for (let k = 0; k < counts.length; k++) if (counts[k] > 0) sum += counts[k] * logs[k]
    }
    for (let f = 0; f < means.length; f++) {
      if (means[f] === 1) continue
      const shape = (layout.factors[f]?.cv ?? Infinity) ** -2
      for (const draw of path.factors[f]) sum += shape * (draw * (1 - 1 / means[f]) - Math.log(means[f]))
    }
    return sum
  }

  private drawFactors(): void {
    const { layout, path, gammas, tilt } = this
    for (let f = 0; f < gammas.length; f++) {
      const draws = gammas[f]
      const years = !draws ? 0 : layout.factors[f]?.persistent ? 1 : layout.model.horizon
      for (let year = 0; draws && year < years; year++)
        path.factors[f][year] = Math.max(Number.MIN_VALUE, draws.next() * tilt.means[f])
    }
  }

  /** At each line's highest rate in the cell, thinned to its trend. */
  private drawPoisson(cell: number): void {
    const { layout, path, random, cumulative, forces } = this
    const { lines, cuts } = layout
    const from = cuts[cell]
    const to = cuts[cell + 1]
    let rate = 0
    for (let i = 0; i < lines.length; i++) {
      const factor = path.factorOf(i, from)
      const force = forces[i]
      path.expected[i] += factor * layout.exposures[cell][i]
      cumulative[i] = rate +=
        factor *
        layout.rates[cell][i] *
        (force === 0 ? 1 : Math.exp(force * (force > 0 ? to : from))) *
        (1 + this.tilt.extra[i])
    }
    for (let time = from + exponential(random) / rate; time < to; time += exponential(random) / rate) {
      const line = lines.length > 1 ? this.lineAt(random.uniform() * rate) : 0
      const force = forces[line]
      if (force === 0 || random.uniform() < Math.exp(force * (time - (force > 0 ? to : from))))
        this.addClaim(time, line)
    }
  }

  private lineAt(level: number): number {
    return prefixLength(this.cumulative.length - 1, (i) => this.cumulative[i] <= level)
  }

  /** A claim that is due at a cut comes before it. */
  private drawRenewals(cell: number, waits: Draws): void {
    for (
      const to = this.layout.cuts[cell + 1];
      this.nextRenewal <= to * (1 + 1e-12);
      this.nextRenewal += waits.next()
    ) {
      this.addClaim(Math.min(to, this.nextRenewal), 0)
      this.path.expected[0]++
    }
  }

  private addClaim(time: number, line: number): void {
    const { random } = this
    const extras = this.tilt.extras[line]
    const classes = this.classes[line]
    const level = extras.length > 0 ? random.uniform() * (1 + extras[extras.length - 1]) - 1 : -1
    let extra = -1
    if (level >= 0) for (extra = 0; extra < extras.length - 1 && extras[extra] <= level;) extra++
    const loss = extra < 0 ? this.sizes[line].next() : classes.draw(extra, random, this.sizes[line])
    this.path.counts[line][extra < 0 ? classes.classOf(loss) : extra]++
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
    const { drifts } = this.tilt
    for (let c = 0; c < drifts.length; c++)
      path.noises[c] += share * (path.normals[k * drifts.length + c] = normal(random) + drifts[c] * share)
    path.uniforms[k] = random.uniform()
  }
}
