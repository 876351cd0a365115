/** ψ and its gradient at a point of the box: by an estimator where there is one, and otherwise by simultaneous perturbation. */
import * as E from 'fp-ts/lib/Either.js'
import { failure, RuinwiseError, toFailure } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { stream } from '../../models/random/stream.js'
import { halfWidth } from '../../sensitivity/core/method.js'
import type { Choice } from '../../sensitivity/methods.js'
import { derivativeBy, type Question } from '../../sensitivity/core/question.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { choiceFor, measure, psiOnly } from '../measuring.js'
import type { Vector } from '../optimiser.js'
import { areIndependent, modelIn } from './box.js'
import type { Problem, Sample } from './problem.js'
import { roomFor, stepsFor } from './spsa-steps.js'
import { directionsFor, perturbedGradient, ROUNDS } from './spsa.js'

/** Closer to 1 than this, ψ says too little about the way down. */
const FLAT = 0.999

const isUseful = ({ values: [psi], standardErrors: [error] }: SampleEstimate): boolean =>
  psi > 1e-290 && psi < FLAT && error < psi

interface Batch {
  readonly label: string
  readonly paths: number
}

async function read(
  problem: Problem,
  model: Model,
  question: Question,
  choice: Choice,
  { label, paths }: Batch,
): Promise<SampleEstimate | undefined> {
  if (problem.engine.isStopped())
    throw new RuinwiseError(failure('stopped', 'stopped before a first point was measured'))
  const reading = await measure(problem, model, question, choice, label, paths)
  return isUseful(reading) ? reading : undefined
}

function usableAt(problem: Problem, point: Vector): Model | undefined {
  const model = modelIn(problem.box, problem.model, point)
  return E.isRight(model) && !isTrivial(model.right) ? model.right : undefined
}

async function bySpsa(
  problem: Problem,
  model: Model,
  point: Vector,
  batch: Batch,
): Promise<Sample | undefined> {
  const choice = choiceFor(problem, model)
  const centre = E.isRight(choice)
    ? await read(problem, model, psiOnly(problem), choice.right, batch)
    : undefined
  if (!centre || E.isLeft(choice)) return undefined
  const { box } = problem
  const steps = stepsFor(box, model, choice.right)
  const [roomy, middle] = roomFor(problem, point, steps)
  const rounds = choice.right.plan.kind === 'solved' ? 1 : ROUNDS
  const paths = Math.max(256, Math.ceil(batch.paths / (rounds * directionsFor(box.length))))
  const logRuin = async (at: Vector, label: string): Promise<number | undefined> => {
    const there = usableAt({ ...problem, box: roomy }, at)
    const chosen = there && choiceFor(problem, there)
    const reading =
      chosen &&
      E.isRight(chosen) &&
      (await read(problem, there, psiOnly(problem), chosen.right, {
        label: `${batch.label}/${label}`,
        paths,
      }))
    return reading ? Math.log(-Math.log(reading.values[0])) : undefined
  }
  const found = await perturbedGradient(
    logRuin,
    middle,
    steps,
    rounds,
    stream(`${problem.seed}/${batch.label}`),
  )
  if (!found) return undefined
  const [psi, own] = [centre.values[0], (centre.standardErrors[0] / centre.values[0]) ** 2]
  const slope = found.gradient.map((x) => x * Math.log(psi))
  const shared = [1, ...slope]
  return {
    point,
    psi,
    slope,
    covariance: shared.map((a, i) =>
      shared.map(
        (b, j) => own * a * b + (i === j && i > 0 ? (found.standardErrors[i - 1] * Math.log(psi)) ** 2 : 0),
      ),
    ),
    paths: centre.paths + (rounds === 1 ? 0 : 2 * rounds * directionsFor(box.length) * paths),
    method: choice.right.method.name,
    isPerturbed: true,
  }
}

async function byEstimator(
  problem: Problem,
  model: Model,
  point: Vector,
  question: Question,
  choice: Choice,
  batch: Batch,
): Promise<Sample | undefined> {
  const reading = await read(problem, model, question, choice, batch)
  if (!reading) return undefined
  const [psi] = reading.values
  const units = [1, ...problem.box.map(({ stretch }, i) => stretch(point[i]))]
  const errors = reading.standardErrors.map((error, i) => (error / psi) * units[i])
  return {
    point,
    psi,
    slope: reading.values.slice(1).map((value, i) => (value / psi) * units[i + 1]),
    covariance: errors.map((a, i) => errors.map((b, j) => a * b * (reading.correlation[i]?.[j] ?? 0))),
    ...(choice.plan.kind === 'solved' && {
      halfWidths: choice.plan.solve().map((bounded, i) => (halfWidth(bounded) / psi) * units[i]),
    }),
    paths: choice.plan.kind === 'solved' ? 0 : reading.paths,
    method: choice.method.name,
    isPerturbed: false,
  }
}

/** Undefined where ruin is certain or nearly so, too rare for a double, or beyond the method. Throws once the run is stopped. */
export async function sampleAt(
  problem: Problem,
  point: Vector,
  label: string,
  paths: number,
): Promise<Sample | undefined> {
  const model = usableAt(problem, point)
  if (!model) return undefined
  const derivatives = E.traverseArray(derivativeBy(model, 1))(problem.box.map(({ path }) => path))
  if (E.isLeft(derivatives)) return undefined
  const question = { ...psiOnly(problem), derivatives: derivatives.right }
  const choice =
    problem.usesSpsa || !areIndependent(problem.box) ? undefined : choiceFor(problem, model, question)
  const sample = await (
    choice && E.isRight(choice)
      ? byEstimator(problem, model, point, question, choice.right, { label, paths })
      : bySpsa(problem, model, point, { label, paths })
  ).catch((error: unknown) => {
    if (toFailure(error).kind !== 'method') throw error
    return undefined
  })
  if (sample) problem.onSample(sample)
  return sample
}
