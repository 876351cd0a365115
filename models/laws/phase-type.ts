/**
 * P(Z > x) = α e^{Tx} 1, with density α e^{Tx} t for the exit rates t = −T1.
 * For any v ≥ 0, a density ∝ e^{θx} α e^{Tx} v is phase-type too: reweight the chain by h = (−T − θI)⁻¹v.
 * v = t gives the tilt, and v = 1 the tilted ladder height.
 */
import { checked, type Complaint, listOf, nonNegative, real } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { brief } from '../wording.js'
import { LuDecomposition, Matrix } from 'ml-matrix'
import { exponentialSeries } from '../numerics/matrix-exponential.js'
import { Alias } from '../random/alias.js'
import { oneByOne, type Sampler } from '../random/sampler.js'
import { exponential } from '../random/ziggurat.js'
import { addsUpToOne, family, LAW_LIMITS, lawOf, shares } from './family.js'
import { type Law, type Phases, smoothOnHalfLine } from './law.js'

type Vector = readonly number[]

const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, i) => sum + x * b[i], 0)

export const exitRates = (rates: Phases['rates']): number[] =>
  rates.map((row) => -row.reduce((a, b) => a + b, 0))

/** The states that a chain can get to from `start`, where `leads` says which moves are possible. */
function reachable(start: readonly boolean[], leads: (from: number, to: number) => boolean): boolean[] {
  const next = start.map((isIn, to) => isIn || start.some((was, from) => was && leads(from, to)))
  return next.some((isIn, i) => isIn !== start[i]) ? reachable(next, leads) : next
}

/** A state that is never visited must not limit the tilt. */
function visited({ prob, rates }: Phases): Phases {
  const isVisited = reachable(
    prob.map((p) => p > 0),
    (from, to) => rates[from][to] > 0,
  )
  const keep = <T>(items: readonly T[]): T[] => items.filter((_, i) => isVisited[i])
  const total = prob.reduce((a, b) => a + b, 0)
  return { prob: keep(prob).map((p) => p / total), rates: keep(rates).map(keep) }
}

/** (−T − θI)⁻¹v, or infinities where that is no longer ∫ e^{θx} e^{Tx} v dx. */
function resolvent(rates: Phases['rates'], theta: number, v: Vector): number[] {
  const lu = new LuDecomposition(rates.map((row, i) => row.map((rate, j) => -rate - (i === j ? theta : 0))))
  const solved = lu.isSingular() ? undefined : lu.solve(new Matrix(v.map((x) => [x, 1])))
  return solved?.getColumn(1).every((x) => x > 0) ? solved.getColumn(0) : v.map(() => Infinity)
}

function decayRate({ rates }: Phases, ones: Vector): number {
  let [low, high] = [0, Math.min(...rates.map((row, i) => -row[i]))]
  for (let i = 0; i < 100 && high - low > 1e-15 * high; i++) {
    const middle = (low + high) / 2
    if (Number.isFinite(resolvent(rates, middle, ones)[0])) low = middle
    else high = middle
  }
  return high
}

function reweightedChain({ prob, rates }: Phases, theta: number, v: Vector): Sampler {
  const h = resolvent(rates, theta, v)
  const start = new Alias(prob.map((p, i) => p * h[i]))
  const moves = rates.map(
    (row, i) => new Alias([...row.map((rate, j) => (j === i ? 0 : rate * h[j])), Math.max(0, v[i])]),
  )
  const stay = rates.map((row, i) => 1 / (-row[i] - theta))
  return oneByOne((random) => {
    let time = 0
    for (let state = start.draw(random); state < prob.length; state = moves[state].draw(random)) {
      time += stay[state] * exponential(random)
    }
    return time
  })
}

/** x ↦ α e^{(T + decay·I)x}, from stored powers of one short step and a Taylor series for the rest. */
function occupancy({ prob, rates }: Phases, decay: number): (x: number) => Vector {
  const generator = new Matrix(rates as number[][]).add(Matrix.eye(prob.length).mul(decay))
  const step = 1 / (64 * Math.max(...rates.map((row, i) => -row[i])))
  const columns = generator.transpose().to2DArray()
  const powers: number[][][] = []
  const power = (k: number): number[][] =>
    (powers[k] ??= exponentialSeries([Matrix.mul(generator, step * 2 ** k)])[0]
      .transpose()
      .to2DArray())
  return (x) => {
    let row = prob
    const rest = x % step
    for (let k = 8; k >= 1; k--) {
      const inner = row
      row = columns.map((column, j) => prob[j] + (dot(inner, column) * rest) / k)
    }
    for (let steps = Math.round((x - rest) / step), k = 0; steps > 0; steps = Math.floor(steps / 2), k++) {
      const inner = row
      if (steps % 2 === 1) row = power(k).map((column) => dot(inner, column))
    }
    return row
  }
}

export function phaseType(given: Phases): Law {
  const phases = visited(given)
  const { prob, rates } = phases
  const ones = prob.map(() => 1)
  const exits = exitRates(rates)
  const remaining = resolvent(rates, 0, ones)
  const tiltLimit = decayRate(phases, ones)
  const at = occupancy(phases, tiltLimit)
  const logForm = (x: number, v: Vector): number =>
    x * tiltLimit > 1e12 ? -x * tiltLimit : Math.log(Math.max(0, dot(at(x), v))) - tiltLimit * x
  const finite = (theta: number, value: () => number): number => {
    const result = theta < tiltLimit ? value() : Infinity
    return Number.isNaN(result) ? Infinity : result
  }
  return {
    ...smoothOnHalfLine,
    mean: dot(prob, remaining),
    phases,
    logTail: (x) => Math.min(0, logForm(x, ones)),
    stopLoss: (x) => Math.exp(logForm(x, remaining)),
    logDensity: (x) => logForm(x, exits),
    tiltLimit,
    tailTransform: (theta) => finite(theta, () => dot(prob, resolvent(rates, theta, ones))),
    mgfSlope: (theta) =>
      finite(theta, () => dot(prob, resolvent(rates, theta, resolvent(rates, theta, exits)))),
    sampler: (theta) => reweightedChain(phases, theta, exits),
    ladderSampler: (theta) => reweightedChain(phases, theta, ones),
  }
}

function isSubGenerator(rates: readonly (readonly number[])[], size: number): Complaint | undefined {
  if (rates.length !== size || rates.some((row) => row.length !== size)) {
    return ['rates', `must be ${size} rows of ${size}, to match prob`]
  }
  const exits = exitRates(rates)
  const rounding = rates.map((row, i) => -1e-12 * row[i])
  for (const [i, row] of rates.entries()) {
    const j = row.findIndex((rate, j) => (j === i ? rate >= 0 : rate < 0))
    if (j >= 0)
      return [
        `rates.${i}.${j}`,
        `expected ${j === i ? 'a negative rate on' : 'a rate of at least 0 off'} the diagonal, found ${row[j]}`,
      ]
    if (exits[i] < -rounding[i])
      return [`rates.${i}`, `a row may add up to at most 0, but this one adds up to ${brief(-exits[i])}`]
  }
  const trapped = reachable(
    exits.map((exit, i) => exit > rounding[i]),
    (to, from) => rates[from][to] > 0,
  ).indexOf(false)
  return trapped < 0
    ? undefined
    : [`rates.${trapped}`, 'no exit can be reached from this phase, so the claim would be infinite']
}

export const phaseTypeFamily = family({
  title: 'phase-type',
  codec: checked(
    lawOf(
      'phaseType',
      {
        prob: listOf(nonNegative, LAW_LIMITS.phases),
        rates: listOf(listOf(real, LAW_LIMITS.phases), LAW_LIMITS.phases),
      },
      {},
    ),
    ({ prob, rates }) => addsUpToOne('prob', prob) ?? isSubGenerator(rates, prob.length),
  ),
  build: phaseType,
  entries: ({ prob, rates }) => {
    const exits = exitRates(rates).map((exit) => Math.max(0, exit))
    const all = rates.flatMap((row, i) =>
      row.map((rate, j) => {
        const traits = { low: i === j ? -Infinity : 0, high: rate + exits[i], isRelative: true }
        return parameter(`rates.${i}.${j}`, rate, { money: -1, time: 0 }, traits)
      }),
    )
    // A rate of 0 is structure.
    return [...shares('prob', prob), ...all.filter(({ value }) => value !== 0)]
  },
})
