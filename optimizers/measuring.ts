/** Measurements of a problem: what a pure search needs from the outside world, and how it asks. */
import * as E from 'fp-ts/lib/Either.js'
import { type Failure, failure, RuinwiseError } from '../models/failure.js'
import { FEWEST_PATHS } from '../sensitivity/core/precision.js'
import type { SampleEstimate } from '../sensitivity/core/sample-estimate.js'
import type { Job } from '../sensitivity/job.js'
import type { Filter } from '../sensitivity/methods.js'
import type { Evaluator, Problem, Slope } from './problem.js'

export interface Engine {
  /** It may return fewer paths once `isStopped`. */
  sample(job: Job, paths: number): Promise<SampleEstimate>
  isStopped(): boolean
}

export interface Measuring {
  /** A method's name, or `auto`, with what `auto` may take. */
  readonly method: string
  readonly allows: Filter
  readonly relError: number
  readonly seed: string
  readonly engine: Engine
}

const PILOT_WORK = 2e6

export const evaluatorFor = (
  { method, allows, relError }: Measuring,
  problem: Problem,
  derivatives: readonly Slope[] = [],
): E.Either<Failure, Evaluator> => problem.evaluator(method, { derivatives, relError }, allows)

export const pilotPaths = ({ plan }: Evaluator): number =>
  plan.kind === 'solved'
    ? 0
    : Math.max(
        64,
        Math.ceil(Math.min(FEWEST_PATHS / (plan.estimator.averages ?? 1), PILOT_WORK / plan.estimator.work)),
      )

/** The quantity and then the derivatives. Without `paths`, a simulation is a small one of about a fixed cost. */
export function measure(
  { engine, seed }: Measuring,
  evaluator: Evaluator,
  label: string,
  paths = pilotPaths(evaluator),
): Promise<SampleEstimate> {
  const { plan, estimatorSpec } = evaluator
  if (plan.kind === 'simulated')
    return engine.sample({ estimator: plan.estimator, seed: `${seed}/${label}`, estimatorSpec }, paths)
  const values = plan.solve().map(({ value }) => value)
  const zeros = values.map(() => 0)
  return Promise.resolve({ paths: 0, values, standardErrors: zeros, correlation: [], dominance: zeros })
}

export function goOnUntil({ engine }: Measuring, what: string): void {
  if (engine.isStopped()) throw new RuinwiseError(failure('stopped', `stopped before ${what}`))
}
