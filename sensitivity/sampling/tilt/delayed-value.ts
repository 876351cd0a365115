/**
 * What a wait or a claim adds to the rough value of a path of delayed claims. Each is a broken line in the draw, chosen
 * by the state before it, less its exact mean. So they add up to a martingale, and a poor fit costs variance, never bias.
 */
import type { Model } from '../../../models/model.js'
import type { Measure } from '../../../models/process/measure.js'
import { between, meanTails, solveGrid } from './delayed-grid.js'
import { COLUMNS, place, ROWS, WAITS } from './delayed-pilot.js'

/** The knots in a claim. They are closer than the grid's columns, since the value jumps between two of them. */
const KNOTS = 128

export class DelayedValue {
  // The numbers start as fractions, so that the engine stores them as such.
  /** The net above which the value counts as constant. */
  readonly far: number = 0.5
  private readonly firstRow: number = 0.5
  /** Rows, columns and knots in a unit of money or of time. */
  private readonly perRow: number = 0.5
  private readonly perColumn: number = 0.5
  private readonly perSize: number = 0.5
  private readonly perWait: number = 0.5
  private readonly afterWaits: Float64Array
  private readonly waitMeans: Float64Array
  /** For each row and knot j, at a headroom of j − ½ knots: e^{θ net}, ψ just after a claim, and the mean value after the next. */
  private readonly weights = new Float64Array(ROWS * KNOTS)
  private readonly chances = new Float64Array(ROWS * KNOTS)
  private readonly claimMeans = new Float64Array(ROWS * KNOTS)

  constructor(model: Model, measure: Measure) {
    const grid = solveGrid(model, measure)
    const step = (grid.columnStep * (COLUMNS - 1)) / (KNOTS - 1)
    this.far = grid.far
    this.firstRow = grid.firstRow
    this.perRow = 1 / grid.rowStep
    this.perColumn = 1 / grid.columnStep
    this.perSize = 1 / step
    this.perWait = 1 / grid.waitStep
    this.afterWaits = grid.afterWaits
    this.waitMeans = grid.values
    const { weights, chances, claimMeans } = this
    const larger = meanTails(model.claims, step, KNOTS)
    for (let i = 0, at = 0; i < ROWS; i++) {
      for (let j = 0; j < KNOTS; j++, at++) {
        const headroom = (j - 0.5) * step
        weights[at] = Math.exp(measure.theta * (headroom - grid.firstRow - i * grid.rowStep))
        chances[at] =
          j > 0 && weights[at] > 0 ? between(grid.values, i, headroom * this.perColumn) / weights[at] : 1
        let mean = chances[at]
        for (let k = 0; k < j; k++) mean += larger[k] * (chances[at - k - 1] - chances[at - k])
        claimMeans[at] = mean / measure.mgf
      }
    }
  }

  /** From the state just after a claim. */
  overGap(headroom: number, net: number, gap: number): number {
    const { afterWaits } = this
    const node = this.rowOf(headroom, net) * COLUMNS + place(headroom * this.perColumn + 0.5, COLUMNS)
    const position = Math.min(gap * this.perWait, WAITS - 1)
    const k = place(position, WAITS - 1)
    const at = node * WAITS + k
    return afterWaits[at] + (position - k) * (afterWaits[at + 1] - afterWaits[at]) - this.waitMeans[node]
  }

  /** From the state just before it. `ratio` is e^{−θ size}. It undoes the tilt, so that the law's own stop-loss gives the mean. */
  overClaim(headroom: number, net: number, size: number, ratio: number): number {
    const { chances } = this
    const j = place(headroom * this.perSize + 1, KNOTS)
    const at = this.rowOf(headroom, net) * KNOTS + j
    const position = size * this.perSize
    const k = position | 0
    const chance =
      position < j ? chances[at - k] + (position - k) * (chances[at - k - 1] - chances[at - k]) : 1
    return this.weights[at] * (ratio * chance - this.claimMeans[at])
  }

  private rowOf(headroom: number, net: number): number {
    return place((headroom - net - this.firstRow) * this.perRow + 0.5, ROWS)
  }
}
