/** Robbins-Monro on the conditions of optimality. The solution's covariance is that of the mean signal, through the inverse Jacobian. */
import { isLeft } from 'fp-ts/lib/Either.js'
import { Matrix, pseudoInverse } from 'ml-matrix'
import { type Average, polyakRuppert } from '../averaging.js'
import {
  advance,
  chain,
  clipping,
  decaying,
  gain,
  growing,
  type Observation,
  projection,
  type Vector,
} from '../optimiser.js'
import { newtonScaling } from '../newton.js'
import { localModel, type Near } from './approach.js'
import { clampTo, isAtBound, modelIn } from './box.js'
import { trustedCurvatures } from './curvature.js'
import { costGradient, gaugeSlope, type Program, type Sample, type Square } from './program.js'
import { sampleAt } from './sampling.js'

/*
 * The conditions of optimality, with the binding bounds held. For a cost f and a multiplier μ of G, the signals are
 * ∇f + μ∇ψ̂/(ψ₀ℓ) and (ψ̂/ψ₀ − 1)/ℓ, with ψ₀ the target and ℓ = −log ψ₀. Both are linear in the estimates, and so
 * unbiased. Where ψ is minimised, the first alone remains, with f = 0 and μ = 1. Another quantity has its own
 * gauge's unit and span for ψ₀ and ℓ.
 */
/** The unknowns z are the free coordinates and then, under a target that binds, μ over its first value. */
interface Conditions {
  /** The coordinate that each unknown and each signal belongs to; −1 for the target. */
  readonly rows: readonly number[]
  pointOf(z: Vector): Vector
  priceOf(z: Vector): number
  /** A signal, and its derivatives by the one relative estimate and the one slope of the cost that it holds. Any coordinate has one, bound or not. */
  row(i: number, z: Vector, sample: Sample): readonly [value: number, factor: number, ofCost: number]
  jacobianAt(z: Vector, sample: Sample): Square
}

export function conditions(
  program: Program,
  { sample: anchor, multiplier }: Near,
  curvature: Square,
): Conditions {
  const { goal, box, gauge } = program
  const free = [...box.keys()].filter((i) => !isAtBound(box[i], anchor.point[i]))
  const level = goal?.target ?? anchor.value
  const [unit, ell] = [gauge.unit(level), gauge.span(level)]
  const pointOf = (z: Vector): Vector => anchor.point.map((y, i) => z[free.indexOf(i)] ?? y)
  const priceOf = (z: Vector): number => multiplier * (z[free.length] ?? 1)
  const row: Conditions['row'] = (i, z, sample) => {
    const ratio = gauge.unit(sample.value) / unit / ell
    if (i < 0) return [sample.value / unit / ell - level / unit / ell, ratio, 0]
    const own = costGradient(sample)[i]
    return [
      (own + priceOf(z) * ratio * sample.slope[i]) / curvature[i][i],
      (priceOf(z) * ratio) / curvature[i][i],
      1 / curvature[i][i],
    ]
  }
  const rows = goal && multiplier > 0 ? [...free, -1] : free
  const jacobianAt = (z: Vector, sample: Sample): Square => {
    const g = gaugeSlope(sample).map((x) => (x * gauge.unit(sample.value) * sample.span) / (unit * ell))
    const across = (i: number, j: number): number =>
      j < 0 ? multiplier * g[i] : curvature[i][j] + (goal ? priceOf(z) * gauge.bend(level) * g[i] * g[j] : 0)
    return rows.map((i) => rows.map((j) => (i < 0 ? (j < 0 ? 0 : g[j]) : across(i, j) / curvature[i][i])))
  }
  return { rows, pointOf, priceOf, row, jacobianAt }
}

const LONGEST_STEP = 0.3
const MOST_TRAVELLING = 8
const SURE = 4
/** A curvature serves this far from where it was measured. Beyond that it is measured again, at most so many times. */
const [FARTHEST, MOST_LEGS] = [0.45, 5]

export interface Solution {
  readonly point: Vector
  /** Of the point and then the multiplier. A coordinate at a binding bound has none. */
  readonly covariance: Square
  readonly multiplier: number
  /** The Lagrangian's curvature, by which an error in the point costs. */
  readonly curvature: Square
  /** The standard error of the quantity over the averaged batches, in the gauge's unit. */
  readonly quantityError: number
  readonly hasSettled: boolean
}

/** The signals' covariance in one batch, and how hard each bound that is held pulls inward, in standard errors. */
interface Batch {
  readonly weight: number
  readonly covariance: Matrix
  readonly variance: number
  readonly pull: number
}

function observe(
  program: Program,
  system: Conditions,
  z: Vector,
  sample: Sample,
): readonly [Observation, Batch] {
  const { rows } = system
  const signals = rows.map((i) => system.row(i, z, sample))
  const between = (i: number, j: number): number => {
    const [a, b] = [i, j].map((k) => system.row(k, z, sample))
    return (
      a[1] * b[1] * sample.covariance[i + 1][j + 1] +
      a[2] * b[2] * (sample.cost?.covariance?.[i + 1][j + 1] ?? 0)
    )
  }
  const covariance = rows.map((i) => rows.map((j) => between(i, j)))
  const jacobian = system.jacobianAt(z, sample)
  const pulls = program.box.map(({ low }, i) => {
    const [value] = system.row(i, z, sample)
    return rows.includes(i) ? 0 : (sample.point[i] <= low + 1e-9 ? -value : value) / Math.sqrt(between(i, i))
  })
  // A solved signal has no noise of its own, but the iterates carry that of the others.
  const standardError = covariance.map((row, a) => Math.sqrt(row[a]) || program.relError)
  const [value, weight] = [signals.map(([signal]) => signal), sample.paths]
  return [
    { value, standardError, jacobian, jacobianError: jacobian.map((row) => row.map(() => 0)), weight },
    {
      weight,
      covariance: new Matrix(covariance),
      variance: sample.covariance[0][0],
      pull: Math.max(...pulls),
    },
  ]
}

function solutionOf(
  system: Conditions,
  average: Average,
  batches: readonly Batch[],
  curvature: Square,
): Solution {
  const { rows } = system
  const { value, jacobian, weight } = average.observation
  const share = (batch: Batch): number => (batch.weight / weight) ** 2
  const pooled = batches.reduce(
    (sum, batch) => sum.add(Matrix.mul(batch.covariance, share(batch))),
    Matrix.zeros(rows.length, rows.length),
  )
  const inverse = pseudoInverse(new Matrix(jacobian as number[][]))
  const correction = inverse.mmul(Matrix.columnVector([...value])).getColumn(0)
  const z = average.point.map((x, a) => x - correction[a])
  const spread = inverse.mmul(pooled).mmul(inverse.transpose())
  const places = [...curvature.keys(), -1].map((i) => ({
    at: rows.indexOf(i),
    unit: i < 0 ? system.priceOf(z.map(() => 1)) : 1,
  }))
  return {
    point: system.pointOf(z),
    covariance: places.map((a) =>
      places.map((b) => (a.at < 0 || b.at < 0 ? 0 : spread.get(a.at, b.at) * a.unit * b.unit)),
    ),
    multiplier: system.priceOf(z),
    curvature,
    quantityError: Math.sqrt(batches.reduce((sum, batch) => sum + share(batch) * batch.variance, 0)),
    hasSettled: average.hasArrived && average.iterations >= 2,
  }
}

export interface Settling {
  readonly paths: number
  readonly round: number
  /** How many times the present paths the solution needs: at most 1 when it is good enough. */
  shortfall(solution: Solution): number
  onSolution(solution: Solution): void
}

/** False where the bounds that bind, or the curvature, turn out not to be those of the approach. */
export async function settleAt(program: Program, near: Near, settling: Settling, leg = 0): Promise<boolean> {
  const [{ box }, { paths, round, shortfall, onSolution }] = [program, settling]
  const label = leg === 0 ? `step ${round}` : `step ${round}.${leg}`
  const bends = await trustedCurvatures(program, near.sample, near.multiplier, 2 * paths)
  const { curvature } = localModel(near.sample, bends, near.multiplier)
  const system = conditions(program, near, curvature)
  const ends = (end: 'low' | 'high', ofPrice: number): Vector =>
    system.rows.map((i) => (i < 0 ? ofPrice : box[i][end]))
  const optimiser = chain(
    newtonScaling,
    gain(decaying()),
    clipping(LONGEST_STEP),
    projection(ends('low', 0.01), ends('high', Infinity)),
  )
  let [state, average] = [optimiser.init, polyakRuppert.init]
  let z: Vector = system.rows.map((i) => near.sample.point[i] ?? 1)
  const batches: Batch[] = []
  for (let size = paths, travelling = 0; travelling < MOST_TRAVELLING;) {
    const sample = await sampleAt(program, system.pointOf(z), `${label}/${batches.length}`, size)
    if (!sample) return false
    // Along a remote limit the curvature falls fast. A stale one would stall the steps and shrink the error bars.
    if (leg < MOST_LEGS && sample.point.some((y, i) => Math.abs(y - near.sample.point[i]) > FARTHEST))
      return settleAt(program, { ...near, sample, multiplier: system.priceOf(z) }, settling, leg + 1)
    const [observation, batch] = observe(program, system, z, sample)
    batches.push(batch)
    average = advance(polyakRuppert, average, z, observation)[0] as Average
    ;[state, z] = advance(optimiser, state, z, observation)
    if (!average.hasArrived) travelling++
    if (!average.hasArrived) continue

    const solution = solutionOf(system, average, batches.slice(-average.iterations), curvature)
    const inside = clampTo(box, solution.point)
    if (isLeft(modelIn(box, program.model, inside)) || solution.multiplier < 0) return false
    onSolution({ ...solution, point: inside })
    const isOutside = solution.point.some(
      (y, i) => Math.abs(y - inside[i]) > SURE * Math.sqrt(solution.covariance[i][i]) + 1e-9,
    )
    if (isOutside || batch.pull > 2 * SURE) return false
    const wanted = shortfall(solution)
    if (solution.hasSettled && wanted <= 1) return true
    size = Math.min(
      growing(paths, 2)(average.iterations),
      Math.max(paths, Math.ceil(average.observation.weight * (1.05 * wanted - 1))),
    )
  }
  return false
}
