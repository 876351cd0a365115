/**
 * A short tilted run of delayed claims, which lays a grid over their states and learns how a wait moves each node.
 * Its stream is fixed, so every thread gets the same grid.
 *
 * The net is the reserve less what is unpaid. A column is a headroom, the least claim that would make ruin certain.
 * A row is a depth, how far below 0 the net would be after that claim. So a claim moves the state along its row,
 * and the jump in the chance of ruin lies on the grid's edge.
 */
import type { Model } from '../../../models/model.js'
import { flowOf } from '../../../models/process/dynamics.js'
import type { Flow } from '../../../models/process/flow.js'
import { arrivalsUnder, type Measure } from '../../../models/process/measure.js'
import { Draws } from '../../../models/random/sampler.js'
import { stream } from '../../../models/random/stream.js'

/** The size of the grid, and the knots in a wait. More take longer to solve than they save in a usual run. */
export const ROWS = 16
export const COLUMNS = 40
export const WAITS = 10
/** Enough claims to visit the nodes that matter, and enough visits to a node to average what it leaves out of the state. */
const CLAIMS = 6000
const MOST_VISITS = 6
/** The knots span this many mean waits, which all but e^−5 of them stay within. */
const LONGEST_WAIT = 5
/** At a net of this many size-biased claims, the value hardly depends on the state. */
const FAR = 2
/** θ times the top headroom stays below this, since e to that power magnifies the rounding in a law's stop-loss. */
const MOST_EXPONENT = 8
/** The rows span at least this share of a size-biased claim, since with no delay every depth is 0. */
const LEAST_SPAN = 0.01
/** A share of the tilt, short enough for a difference to give a rough κ″. */
const NUDGE = 0.01

export interface Axes {
  /** The net above which the value counts as constant. */
  readonly far: number
  readonly firstRow: number
  /** The distances between rows, columns and knots. */
  readonly rowStep: number
  readonly columnStep: number
  readonly waitStep: number
}

/** For each node and knot, the row and the column that the wait leads to. */
interface Moves {
  readonly toRows: Float64Array
  readonly toColumns: Float64Array
}

interface State {
  readonly flow: Flow
  readonly headroom: number
  readonly depth: number
}

/** The whole part of a position, kept among `count` places. */
export const place = (position: number, count: number): number =>
  position < count ? (position > 0 ? position | 0 : 0) : count - 1

function stateOf(flow: Flow, premium: number): State {
  const headroom = flow.payout.headroom(flow.reserve, premium)
  return { flow, headroom, depth: headroom - flow.reserve + flow.payout.unpaid }
}

const copyOf = (flow: Flow): Flow => flow.copy?.() ?? flow

/** The states just after each claim. A path starts at a net of `far` and is held below it, so that no time is spent beyond. */
function visit(model: Model, measure: Measure, far: number): State[] {
  const random = stream('delayed pilot')
  const arrivals = arrivalsUnder(model, measure)
  const [gaps, sizes] = [new Draws(arrivals.gaps, random), new Draws(arrivals.sizes, random)]
  const start = flowOf({ ...model, capital: far })
  let flow = start(() => random)
  const states = [stateOf(copyOf(flow), model.premium)]
  for (let n = 0; n < CLAIMS; n++) {
    const isRuined = flow.advance(gaps.next()) < Infinity
    flow.reserve -= flow.payout.add(sizes.next())
    flow.reserve = Math.min(flow.reserve, far + flow.payout.unpaid)
    const state = isRuined || flow.reserve < 0 ? undefined : stateOf(flow, model.premium)
    if (state && state.headroom > 0) states.push(state)
    flow = state && state.headroom > 0 ? copyOf(flow) : start(() => random)
  }
  return states
}

/** The nearest node that was visited, for any node. */
function nearestOf(visits: Int32Array): (node: number) => number {
  const visited = [...visits.keys()].filter((node) => visits[node] > 0)
  return (node) => {
    if (visits[node] > 0) return node
    let nearest = node
    let least = Infinity
    for (const other of visited) {
      const distance =
        Math.abs((node % COLUMNS) - (other % COLUMNS)) +
        Math.abs(Math.floor(node / COLUMNS) - Math.floor(other / COLUMNS))
      if (distance >= least) continue
      nearest = other
      least = distance
    }
    return nearest
  }
}

/** A wait adds its premium to the net, so the mean change in depth says where it leads. This uses up the states' flows. */
function movesOf(
  states: readonly State[],
  { firstRow, rowStep, columnStep, waitStep }: Axes,
  premium: number,
): Moves {
  const visits = new Int32Array(ROWS * COLUMNS)
  const deepened = new Float64Array(visits.length * WAITS)
  for (const { flow, headroom, depth } of states) {
    const node =
      place((depth - firstRow) / rowStep + 0.5, ROWS) * COLUMNS + place(headroom / columnStep + 0.5, COLUMNS)
    if (visits[node] === MOST_VISITS) continue
    visits[node]++
    for (let k = 1; k < WAITS && flow.advance(waitStep) === Infinity; k++)
      deepened[node * WAITS + k] += stateOf(flow, premium).depth - depth
  }
  const nearest = nearestOf(visits)
  const toRows = new Float64Array(deepened.length)
  const toColumns = new Float64Array(deepened.length)
  for (let node = 0; node < visits.length; node++) {
    const like = nearest(node)
    for (let k = 0; k < WAITS; k++) {
      const change = deepened[like * WAITS + k] / visits[like]
      const row = Math.floor(node / COLUMNS) + change / rowStep
      const column = (node % COLUMNS) + (premium * k * waitStep + change) / columnStep
      toRows[node * WAITS + k] = Math.max(0, Math.min(ROWS - 1, row))
      toColumns[node * WAITS + k] = Math.max(0, Math.min(COLUMNS - 1, column))
    }
  }
  return { toRows, toColumns }
}

export function pilot(model: Model, measure: Measure): Axes & Moves {
  const { claims, premium } = model
  const { theta, rate, outflow } = measure
  const nudge = NUDGE * theta
  const curvature = Math.log(claims.mgfSlope(theta) / claims.mgfSlope(theta - nudge)) / nudge
  const biased = Math.max(outflow / rate, curvature || 0)
  const far = FAR * biased
  const states = visit(model, measure, far)
  const least = states.reduce((least, { depth }) => Math.min(least, depth), Infinity)
  const most = states.reduce((most, { depth }) => Math.max(most, depth), least + LEAST_SPAN * biased)
  const axes = {
    far,
    firstRow: least,
    rowStep: (most - least) / (ROWS - 1),
    columnStep: Math.min(far + Math.max(0, most), MOST_EXPONENT / theta) / (COLUMNS - 1),
    waitStep: LONGEST_WAIT / rate / (WAITS - 1),
  }
  return { ...axes, ...movesOf(states, axes, premium) }
}
