/** A rough value function for delayed claims: the mean of e^{θ net} at ruin under the tilt, by value iteration on a grid. */
import { exponential } from '../../../models/laws/exponential.js'
import { type Shape, tail } from '../../../models/laws/law.js'
import type { Model } from '../../../models/model.js'
import type { Measure } from '../../../models/process/measure.js'
import { type Axes, COLUMNS, pilot, ROWS, WAITS } from './delayed-pilot.js'

/** Further sweeps take little more variance off. */
const SWEEPS = 80

export interface Grid extends Axes {
  /** For each node, the value just after a claim. It is the exact mean of the broken line through the node's `afterWaits`. */
  readonly values: Float64Array
  /** For each node and knot, the value just before a claim that comes after that wait. */
  readonly afterWaits: Float64Array
}

/** P(Z > x), averaged between neighbouring knots. Its differences weigh the knots of a broken line into its exact mean. */
export const meanTails = (law: Shape, step: number, cells: number): Float64Array =>
  Float64Array.from(
    { length: cells },
    (_, k) => (law.stopLoss(k * step) - law.stopLoss((k + 1) * step)) / step,
  )

/** For each span between columns, the tilted chance of a claim within it, shared between its two ends. */
function spansOf(
  claims: Shape,
  { theta, mgf }: Measure,
  step: number,
): Record<'tails' | 'lower' | 'upper', Float64Array> {
  const tails = Float64Array.from({ length: COLUMNS }, (_, k) => (k > 0 ? tail(claims, k * step) : 1))
  const means = meanTails(claims, step, COLUMNS - 1)
  const gain = (k: number): number => Math.exp(theta * k * step) / mgf
  const chances = means.map(
    (mean, k) => gain(k) * tails[k] - gain(k + 1) * tails[k + 1] + (gain(k + 1) - gain(k)) * mean,
  )
  const upper = chances.map(
    (chance, k) =>
      chance * Math.max(0, Math.min(1, (means[k] - tails[k + 1]) / (tails[k] - tails[k + 1]) || 0)),
  )
  return { tails, upper, lower: chances.map((chance, k) => chance - upper[k]) }
}

/** Bilinear between the nodes. */
export function between(values: Float64Array, row: number, column: number): number {
  const i = row < ROWS - 1 ? row | 0 : ROWS - 2
  const j = column < COLUMNS - 1 ? column | 0 : COLUMNS - 2
  const at = i * COLUMNS + j
  const low = values[at] + (column - j) * (values[at + 1] - values[at])
  const high = values[at + COLUMNS] + (column - j) * (values[at + COLUMNS + 1] - values[at + COLUMNS])
  return low + (row - i) * (high - low)
}

export function solveGrid(model: Model, measure: Measure): Grid {
  const { toRows, toColumns, ...axes } = pilot(model, measure)
  const { firstRow, rowStep, columnStep, waitStep } = axes
  const { tails, lower, upper } = spansOf(model.claims, measure, columnStep)
  const longer = meanTails(exponential(measure.rate), waitStep, WAITS - 1)
  const weights = Float64Array.from(
    { length: WAITS },
    (_, k) => (k > 0 ? longer[k - 1] : 1) - (k < WAITS - 1 ? longer[k] : 0),
  )
  const ruined = new Float64Array(ROWS * COLUMNS).map((_, node) => {
    const j = node % COLUMNS
    const net = j * columnStep - firstRow - ((node - j) / COLUMNS) * rowStep
    return (Math.exp(measure.theta * net) * tails[j]) / measure.mgf
  })
  const values = new Float64Array(ruined.length).fill(ruined[(ROWS >> 1) * COLUMNS])
  const beforeClaim = values.slice()
  const afterWaits = new Float64Array(toRows.length)
  const update = (node: number): void => {
    let sum = ruined[node]
    for (let k = 0, j = node % COLUMNS; k < j; k++)
      sum += lower[k] * values[node - k] + upper[k] * values[node - k - 1]
    beforeClaim[node] = sum
    let mean = 0
    for (let k = 0, at = node * WAITS; k < WAITS; k++, at++)
      mean += weights[k] * (afterWaits[at] = between(beforeClaim, toRows[at], toColumns[at]))
    values[node] = mean
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) for (let node = 0; node < values.length; node++) update(node)
  return { ...axes, values, afterWaits }
}
