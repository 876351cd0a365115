/** The quantity and its gradient at a point of the box: by an estimator where there is one, and otherwise by simultaneous perturbation. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow, toFailure } from '../../models/failure.js'
import { type Random, stream } from '../../models/random/stream.js'
import { halfWidth } from '../../sensitivity/core/method.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { asSeen, type Evaluator, evaluatorFor, goOnUntil, measure } from '../problem.js'
import type { Vector } from '../optimiser.js'
import { riskProblem } from '../problems/risk.js'
import { areIndependent, clampTo, heldAbove, modelIn } from './box.js'
import { dot, type Program, type Sample } from './program.js'
import { roomFor, stepsFor } from './spsa-steps.js'

export type Located = Omit<Program, 'gauge'>

/** For the quantity and its derivatives by `paths`. Undefined where the point is beyond the model or the method, or leaves no ruin in doubt. */
function evaluatorAt(program: Located, point: Vector, paths: readonly string[] = []): Evaluator | undefined {
  const model = modelIn(program.box, program.model, point)
  if (E.isLeft(model)) return undefined
  const problem = riskProblem(model.right, program.quantity)
  if (problem.ruinOf && isTrivial(problem.ruinOf)) return undefined
  const derivatives = E.traverseArray((path: string) => problem.derivative(path, 1))(paths)
  const evaluator = E.flatMap(derivatives, (found) => evaluatorFor(program, problem, found))
  return E.isRight(evaluator) ? evaluator.right : undefined
}

async function read(
  program: Program,
  evaluator: Evaluator | undefined,
  label: string,
  paths: number,
): Promise<SampleEstimate | undefined> {
  if (!evaluator) return undefined
  goOnUntil(program, 'a first point was measured')
  const reading = await measure(program, asSeen(evaluator), label, paths)
  return program.gauge.isUseful(reading.values[0], reading.standardErrors[0]) ? reading : undefined
}

/** How large the quantity is around the start, and no less than a small run can tell from 0. */
export async function usualSize(program: Located): Promise<number> {
  let size = Math.abs(program.goal?.target ?? 0)
  for (const step of [0, -0.25, 0.25]) {
    const point = program.box.map(({ start }) => start + step)
    const evaluator = evaluatorAt(program, clampTo(program.box, point))
    const reading = evaluator && (await measure(program, evaluator, 'pilot'))
    if (reading) size = Math.max(size, Math.abs(reading.values[0]), 16 * reading.standardErrors[0])
  }
  return size
}

/*
 * Spall's simultaneous perturbation: a gradient from differences along directions that move every coordinate by ±
 * its step, both sides on common random numbers. The directions are the rows of a Hadamard matrix with random
 * signs, so that the coordinates' effects cancel exactly. Several rounds give the error. The bias is of order step².
 */
export const ROUNDS = 6

/** A noisy function, with random numbers named by `label`. Undefined where it cannot be measured. */
type Noisy = (point: Vector, label: string) => Promise<number | undefined>

interface Perturbed {
  readonly gradient: Vector
  readonly standardErrors: Vector
}

const directionsFor = (size: number): number => 2 ** Math.ceil(Math.log2(size))

const hadamard = (row: number, column: number): number =>
  (row & column).toString(2).replaceAll('0', '').length % 2 === 0 ? 1 : -1

async function perturbedGradient(
  f: Noisy,
  point: Vector,
  steps: Vector,
  rounds: number,
  random: Random,
): Promise<Perturbed | undefined> {
  const directions = directionsFor(point.length)
  const gradients: number[][] = []
  for (let round = 0; round < rounds; round++) {
    const signs = point.map(() => (random.uniform() < 0.5 ? -1 : 1))
    const gradient = point.map(() => 0)
    for (let row = 0; row < directions; row++) {
      const delta = steps.map((step, i) => step * signs[i] * hadamard(row, i))
      const at = (side: number): Vector => point.map((y, i) => y + side * delta[i])
      const [above, below] = [await f(at(1), `${round}/${row}`), await f(at(-1), `${round}/${row}`)]
      if (above === undefined || below === undefined) return undefined
      delta.forEach((step, i) => (gradient[i] += (above - below) / (2 * step * directions)))
    }
    gradients.push(gradient)
  }
  const mean = point.map((_, i) => gradients.reduce((sum, gradient) => sum + gradient[i], 0) / rounds)
  const spread = (i: number): number =>
    gradients.reduce((sum, gradient) => sum + (gradient[i] - mean[i]) ** 2, 0)
  return {
    gradient: mean,
    standardErrors: mean.map((_, i) => Math.sqrt(spread(i) / (rounds * Math.max(1, rounds - 1)))),
  }
}

async function bySpsa(
  program: Program,
  point: Vector,
  label: string,
  size: number,
): Promise<Sample | undefined> {
  const { box, gauge } = program
  const evaluator = evaluatorAt(program, point)
  const centre = await read(program, evaluator, label, size)
  if (!centre || !evaluator) return undefined
  const steps = stepsFor(box, orThrow(modelIn(box, program.model, point)), evaluator)
  const [roomy, middle] = roomFor(program, point, steps)
  const rounds = evaluator.plan.kind === 'solved' ? 1 : ROUNDS
  const paths = Math.max(256, Math.ceil(size / (rounds * directionsFor(box.length))))
  const gaugeAt = async (at: Vector, side: string): Promise<number | undefined> => {
    const there = evaluatorAt({ ...program, box: roomy }, at)
    const reading = await read(program, there, `${label}/${side}`, paths)
    return reading && gauge.at(reading.values[0])
  }
  const found = await perturbedGradient(gaugeAt, middle, steps, rounds, stream(`${program.seed}/${label}`))
  if (!found) return undefined
  const [value] = centre.values
  const [span, own] = [gauge.span(value), (centre.standardErrors[0] / gauge.unit(value)) ** 2]
  const slope = found.gradient.map((x) => x * span)
  const shared = [1, ...slope]
  return {
    point,
    value,
    span,
    slope,
    covariance: shared.map((a, i) =>
      shared.map((b, j) => own * a * b + (i === j && i > 0 ? (found.standardErrors[i - 1] * span) ** 2 : 0)),
    ),
    paths: centre.paths + (rounds === 1 ? 0 : 2 * rounds * directionsFor(box.length) * paths),
    method: evaluator.method.name,
    isPerturbed: true,
  }
}

async function byEstimator(
  program: Program,
  point: Vector,
  label: string,
  paths: number,
): Promise<Sample | undefined> {
  const { box, gauge } = program
  const varied = box.map(({ path }) => path)
  const evaluator = !program.usesSpsa && areIndependent(box) && evaluatorAt(program, point, varied)
  if (!evaluator) return bySpsa(program, point, label, paths)
  const reading = await read(program, evaluator, label, paths)
  if (!reading) return undefined
  const [value] = reading.values
  // Each row turns the outputs into the value, or the slope along a lever, in the gauge's unit.
  const held = heldAbove(box)
  const rows = reading.values.map((_, i) =>
    reading.values.map((_, k) =>
      i === 0
        ? Number(k === 0) / gauge.unit(value)
        : ((Number(k === i) - Number(k > 0 && k === held[i - 1] + 1)) * box[i - 1].stretch(point[i - 1])) /
          gauge.unit(value),
    ),
  )
  const errors = rows.map((row) => row.map((weight, k) => weight * reading.standardErrors[k]))
  const widths = evaluator.plan.kind === 'solved' && evaluator.plan.solve().map(halfWidth)
  return {
    point,
    value,
    span: gauge.span(value),
    slope: rows.slice(1).map((row) => dot(row, reading.values)),
    covariance: errors.map((a) =>
      errors.map((b) =>
        dot(
          a,
          a.map((_, k) => dot(b, reading.correlation[k] ?? b)),
        ),
      ),
    ),
    ...(widths && { halfWidths: rows.map((row) => dot(row.map(Math.abs), widths)) }),
    paths: reading.paths,
    method: evaluator.method.name,
    isPerturbed: false,
  }
}

/** Undefined where ruin is certain or nearly so, too rare for a double, or beyond the method. Throws once the run is stopped. */
export async function sampleAt(
  program: Program,
  point: Vector,
  label: string,
  paths: number,
): Promise<Sample | undefined> {
  const sample = await byEstimator(program, point, label, paths).catch((error: unknown) => {
    if (toFailure(error).kind !== 'method') throw error
    return undefined
  })
  const cost = sample && (await program.goal?.measure(point, label, paths))
  if (!sample || (program.goal && !cost)) return undefined
  const whole = cost ? { ...sample, cost, paths: Math.max(sample.paths, cost.paths) } : sample
  program.onSample(whole)
  return whole
}
