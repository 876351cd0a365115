/** The quantity and its gradient at a point of the box: by an estimator where there is one, and otherwise by simultaneous perturbation. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow, toFailure } from '../../models/failure.js'
import { stream } from '../../models/random/stream.js'
import { halfWidth } from '../../sensitivity/core/method.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { evaluatorFor, goOnUntil, measure } from '../measuring.js'
import type { Vector } from '../optimiser.js'
import type { Evaluator } from '../problem.js'
import { riskProblem } from '../problems/risk.js'
import { areIndependent, clampTo, modelIn } from './box.js'
import type { Program, Sample } from './program.js'
import { roomFor, stepsFor } from './spsa-steps.js'
import { directionsFor, perturbedGradient, ROUNDS } from './spsa.js'

type Located = Omit<Program, 'gauge'>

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
  const reading = await measure(program, evaluator, label, paths)
  return program.gauge.isUseful(reading.values[0], reading.standardErrors[0]) ? reading : undefined
}

/** How large the quantity is around the start, and no less than a small run can tell from 0. */
export async function usualSize(program: Located): Promise<number> {
  let size = Math.abs(program.goal?.target ?? 0)
  for (const step of [0, -0.25, 0.25]) {
    const evaluator = evaluatorAt(
      program,
      clampTo(
        program.box,
        program.box.map(({ start }) => start + step),
      ),
    )
    const reading = evaluator && (await measure(program, evaluator, 'pilot'))
    if (reading) size = Math.max(size, Math.abs(reading.values[0]), 16 * reading.standardErrors[0])
  }
  return size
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
    const reading = await read(
      program,
      evaluatorAt({ ...program, box: roomy }, at),
      `${label}/${side}`,
      paths,
    )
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
  const evaluator =
    !program.usesSpsa &&
    areIndependent(box) &&
    evaluatorAt(
      program,
      point,
      box.map(({ path }) => path),
    )
  if (!evaluator) return bySpsa(program, point, label, paths)
  const reading = await read(program, evaluator, label, paths)
  if (!reading) return undefined
  const [value] = reading.values
  const inUnits = (x: number, i: number): number =>
    (x / gauge.unit(value)) * (i === 0 ? 1 : box[i - 1].stretch(point[i - 1]))
  const errors = reading.standardErrors.map(inUnits)
  return {
    point,
    value,
    span: gauge.span(value),
    slope: reading.values.map(inUnits).slice(1),
    covariance: errors.map((a, i) => errors.map((b, j) => a * b * (reading.correlation[i]?.[j] ?? 0))),
    ...(evaluator.plan.kind === 'solved' && {
      halfWidths: evaluator.plan.solve().map(halfWidth).map(inUnits),
    }),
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
  if (sample) program.onSample(sample)
  return sample
}
