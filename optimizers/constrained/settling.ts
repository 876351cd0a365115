/** Robbins-Monro on the conditions of optimality. The solution's covariance is that of the mean signal, through the inverse Jacobian. */
import { isLeft } from 'fp-ts/lib/Either.js'
import { Matrix, pseudoInverse } from 'ml-matrix'
import { type Average, polyakRuppert } from '../averaging.js'
import { clipping, projection } from '../constraints.js'
import { decaying, gain, growing } from '../gain.js'
import { newtonScaling } from '../newton.js'
import { advance, chain, type Observation, type Vector } from '../optimiser.js'
import { localModel, type Near } from './approach.js'
import { clampTo, modelIn } from './box.js'
import { type Conditions, conditions } from './conditions.js'
import { gaugeCurvature } from './curvature.js'
import type { Program, Sample, Square } from './program.js'
import { sampleAt } from './sampling.js'

const LONGEST_STEP = 0.3
const MOST_TRAVELLING = 8
const SURE = 4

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
  const covariance = rows.map((i, a) =>
    rows.map((j, b) => signals[a][1] * signals[b][1] * sample.covariance[i + 1][j + 1]),
  )
  const jacobian = system.jacobianAt(z, sample)
  const pulls = program.box.map(({ low }, i) => {
    const [value, factor] = system.row(i, z, sample)
    return rows.includes(i)
      ? 0
      : (sample.point[i] <= low + 1e-9 ? -value : value) /
          (factor * Math.sqrt(sample.covariance[i + 1][i + 1]))
  })
  const standardError = covariance.map((row, a) => Math.sqrt(row[a]))
  return [
    {
      value: signals.map(([value]) => value),
      standardError,
      jacobian,
      jacobianError: jacobian.map((row) => row.map(() => 0)),
      weight: sample.paths,
    },
    {
      weight: sample.paths,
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
export async function settleAt(
  program: Program,
  near: Near,
  { paths, round, shortfall, onSolution }: Settling,
): Promise<boolean> {
  const { box } = program
  const { curvature } = localModel(
    program,
    near.sample,
    await gaugeCurvature(program, near.sample, 2 * paths, true),
    near.multiplier,
  )
  const system = conditions(program, near, curvature)
  const ends = (end: 'low' | 'high', ofPrice: number): Vector =>
    system.rows.map((i) => (i < 0 ? ofPrice : box[i][end]))
  const optimiser = chain(
    newtonScaling,
    gain(decaying()),
    clipping(LONGEST_STEP),
    projection(ends('low', 0.01), ends('high', Infinity)),
  )
  let [state, average, z] = [
    optimiser.init,
    polyakRuppert.init,
    system.rows.map((i) => near.sample.point[i] ?? 1) as Vector,
  ]
  const batches: Batch[] = []
  for (let size = paths, travelling = 0; travelling < MOST_TRAVELLING;) {
    const sample = await sampleAt(program, system.pointOf(z), `step ${round}/${batches.length}`, size)
    if (!sample) return false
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
