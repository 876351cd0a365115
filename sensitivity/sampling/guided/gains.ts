/**
 * Doob's transform by an importance function h makes a claim z at reserve x more frequent by the gain h(x − z)/h(x), and gives
 * the noise the drift σ|∂ log h/∂x|. With h = ψ, every path is ruined, in each way as often as that way's share of ψ, and
 * all have the same weight. Here a gain is constant on cells of the size, the reserve and the time left, which keeps the
 * likelihood ratio exact for any law.
 */
import { type Law, tail } from '../../../models/laws/law.js'
import { tailQuantile, typicalClaim } from '../../../models/laws/quantiles.js'
import { keeping, lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { prefixLength } from '../../../models/numerics/roots.js'
import type { Draws } from '../../../models/random/sampler.js'
import type { Random } from '../../../models/random/stream.js'
import { nearestLevy, shareInTime, solvablePremium } from '../../solvers/nearest.js'
import { type Importance, importanceOf, unitOf } from './importance.js'

/** Cells of the size and of the reserve, and of the time left, to an octave. */
const [OF_MONEY, OF_TIME] = [8, 4]
/** Reserves beyond about a million times the capital share the last cell. Interest can take them beyond any bound. */
const TOP_LEVEL = 28 * OF_MONEY
/** Claims below this share of a typical one share the first cell. */
const SMALLEST = 2 ** -4
/** A cell's gain is that at its middle, but at most e to this power below that at its end, where h may climb steeply. */
const UNDERSHOOT = 0.5
/** Paths are guided as if the horizon were this much later, or as much as raises h by a tenth, so that some are ruined just after it. */
const [LATER, RISE] = [0.035, 0.1]
/** The variance of the log likelihood ratio of the noise that may build up before its drift is chosen afresh. */
const NOISE_STEP = 0.4
/** A cell with at least this chance is drawn from by waiting for a plain claim in it, which is quicker than inversion. */
const COMMON = 0.01
/** No gain is so large that a rate could overflow. */
const MOST_LOG_GAIN = 600

/** The proposal in one cell of the reserve and the time left. */
export interface Gains {
  /** log h there. */
  readonly logImportance: number
  /** For each cell of the size. The last stands for all that is larger. */
  readonly logGains: Float64Array
  /** The running sum over those cells of P(cell) × (gain − 1), and its total: extra claims for each plain one. */
  readonly cumulative: Float64Array
  readonly extra: number
  readonly girsanovDrift: number
  /** For how long that drift will do. */
  readonly noiseStep: number
  /** Where the cell ends: at this reserve above, and at this time left. */
  readonly upTo: number
  readonly downTo: number
}

/** Calibration asks for many models that differ only in their capital. They share h, and the gains by the time left and the reserve. */
const tables = keeping<{ readonly importance: Importance; readonly rows: Gains[][] }>(4)

export class Guide {
  /** The share of a claim by which it counts toward the reserve that h reads. */
  readonly share: number
  /** What a delay adds to that reserve. */
  readonly float: number
  /** How much later than the model's horizon the time left runs out, and h at the start. */
  readonly start: () => { readonly later: number; readonly logPsi: number }
  private readonly importance: Importance
  private readonly duration: number
  private readonly law: Law
  /** Cell k of the sizes ends at `first` × 2^{k/OF_MONEY}. */
  private readonly first: number
  private readonly edges: number[] = []
  private readonly tails: number[] = []
  private readonly rows: Gains[][]

  constructor(private readonly model: Model) {
    const levy = nearestLevy(model)
    this.law = model.claims
    this.share = shareInTime(model)
    this.float = levy.capital - model.capital
    const { claimRate, horizon, dynamics } = levy
    const key = [
      claimRate,
      solvablePremium(levy),
      horizon,
      dynamics.volatility,
      model.dynamics.volatility,
      unitOf(levy),
      this.share,
    ]
    const { importance, rows } = tables(model.claims, key, () => ({
      importance: importanceOf(levy),
      rows: [],
    }))
    ;[this.importance, this.rows] = [importance, rows]
    this.duration = levy.horizon
    const smallest = Math.min(
      this.importance.unit,
      2 ** Math.floor(Math.log2(SMALLEST * typicalClaim(levy.claims))),
    )
    this.first = smallest / this.share
    this.start = lazy(() => {
      const [logPsi, sooner] = [1, 0.5].map((share) => this.importance.at(levy.capital, share * levy.horizon))
      return {
        later: levy.horizon * Math.min(LATER, (RISE * Math.LN2) / Math.max(0, logPsi - sooner)),
        logPsi,
      }
    })
  }

  /** The cell of the sizes that holds this one. */
  cellOf(size: number): number {
    const cell = size > this.first ? Math.ceil(OF_MONEY * Math.log2(size / this.first)) : 0
    return cell > 0 && size <= this.edge(cell - 1) ? cell - 1 : size > this.edge(cell) ? cell + 1 : cell
  }

  logGain({ logGains }: Gains, size: number): number {
    const last = logGains.length - 1
    return logGains[last === 0 || size > this.edge(last - 1) ? last : this.cellOf(size)]
  }

  /** The time left is above 0. */
  at(reserve: number, timeLeft: number): Gains {
    const { unit } = this.importance
    const level =
      reserve < 0
        ? 0
        : reserve < unit
          ? 1
          : Math.min(TOP_LEVEL, 2 + Math.floor(OF_MONEY * Math.log2(reserve / unit)))
    const stage =
      timeLeft >= this.duration ? 0 : 1 + Math.floor(OF_TIME * Math.log2(this.duration / timeLeft))
    return ((this.rows[stage] ??= [])[level] ??= this.gainsFor(level, stage))
  }

  /** One of the extra claims. `plain` draws from the law itself. */
  drawExtra({ cumulative, extra }: Gains, random: Random, plain: Draws): number {
    const uniform = random.uniform() * extra
    const last = cumulative.length - 1
    const cell = prefixLength(last, (k) => cumulative[k] <= uniform)
    this.edge(cell)
    const from = cell === 0 ? -Infinity : this.edges[cell - 1]
    const to = cell === last ? Infinity : this.edges[cell]
    const beyond = cell === last ? 0 : this.tails[cell]
    const mass = (cell === 0 ? 1 : this.tails[cell - 1]) - beyond
    while (mass >= COMMON) {
      const size = plain.next()
      if (size > from && size <= to) return size
    }
    const size = tailQuantile(this.law, Math.log(beyond + random.uniform() * mass))
    return Math.min(to, Math.max(size, from * (1 + Number.EPSILON)))
  }

  private edge(cell: number): number {
    for (let k = this.edges.length; k <= cell; k++) {
      this.edges.push(this.first * 2 ** (k / OF_MONEY))
      this.tails.push(tail(this.law, this.edges[k]))
    }
    return this.edges[cell]
  }

  private gainsFor(level: number, stage: number): Gains {
    const { importance, share, duration, model } = this
    const { unit } = importance
    const timeLeft = duration * 2 ** (-Math.max(0, stage - 0.5) / OF_TIME)
    const logAt = (reserve: number): number => importance.at(reserve, timeLeft)
    const [reserve, upTo] =
      level < 2 ? [level - 1, level * unit] : [2, 1].map((k) => unit * 2 ** ((level - k) / OF_MONEY))
    // Within the first cell, the gains are those from its middle.
    const from = level === 1 ? unit / 2 : reserve
    const here = logAt(from)
    const cells = level === 0 ? 0 : 1 + this.cellOf((from / share) * (1 - 1e-9))
    const [logGains, cumulative] = [new Float64Array(cells + 1), new Float64Array(cells + 1)]
    let extra = 0
    for (let k = 0; k <= cells && level > 0; k++) {
      const [low, high] = [k === 0 ? 0 : this.edge(k - 1), this.edge(k)]
      const after = (size: number): number => logAt(Math.max(0, from - share * size))
      const logH = k === cells ? 0 : Math.max(after((low + high) / 2), after(high) - UNDERSHOOT)
      const mass = Math.max(0, (k === 0 ? 1 : this.tails[k - 1]) - (k === cells ? 0 : this.tails[k]))
      logGains[k] = mass > 0 ? Math.min(MOST_LOG_GAIN, Math.max(0, logH - here)) : 0
      cumulative[k] = extra += mass * Math.expm1(logGains[k])
    }
    const { volatility } = model.dynamics
    const slope = level === 0 || volatility === 0 ? 0 : (here - logAt(upTo)) / (upTo - from)
    const steepest =
      level === 0 || volatility === 0 ? 0 : Math.max(slope, (2 * (logAt(from / 2) - here)) / from)
    return {
      logImportance: here,
      logGains,
      cumulative,
      extra,
      girsanovDrift: volatility * slope,
      noiseStep: NOISE_STEP / (volatility * steepest) ** 2,
      upTo: level < TOP_LEVEL ? upTo : Infinity,
      downTo: duration * 2 ** (-stage / OF_TIME),
    }
  }
}
