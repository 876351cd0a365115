/** A quantity as a function of a model's parameters. It is all that estimation and calibration know of a model of any kind. */
import type { Either } from 'fp-ts/lib/Either.js'
import * as E from 'fp-ts/lib/Either.js'
import { exception, type Failure } from '../models/failure.js'
import type { Model } from '../models/model.js'
import type { Parameter } from '../models/parameters.js'
import type { Bounded, Method, Plan } from '../sensitivity/core/method.js'
import type { Derivative, Question } from '../sensitivity/core/question.js'
import type { SampleEstimate } from '../sensitivity/core/sample-estimate.js'
import type { EstimatorSpec, Job } from '../sensitivity/job.js'
import type { Filter } from '../sensitivity/methods.js'
import type { Quantity } from '../sensitivity/quantities/quantity.js'
import { FEWEST_PATHS } from '../sensitivity/core/precision.js'

/** What it takes to ask for a derivative, and to report it. */
export type Slope = Pick<Derivative, 'order' | 'scale'> & {
  readonly parameter: Pick<Parameter, 'path' | 'value'>
}

export interface Query<D = Slope> extends Pick<Question, 'relError' | 'against'> {
  readonly derivatives: readonly D[]
}

/** The quantity, as far as a search and a result need to know it. */
export interface Estimand extends Pick<Quantity, 'symbol' | 'range'> {
  /** In words, unless it is the probability of ruin. */
  readonly title?: string
  /** A probability whose complement may be as small as itself. */
  readonly isTwoSided?: boolean
  /** A derivative's standard error, from the sample's. One to which no path has contributed is not known to be 0. */
  errorOf(slope: Slope, reading: SampleEstimate, sampled: number): number
  /** `names` say what each output is. */
  warnings(reading: SampleEstimate, names: readonly string[], slopes: readonly Slope[]): string[]
}

/** An exact or a noisy way to the quantity and the derivatives of a query, at one value of the parameters. */
export interface Evaluator {
  readonly query: Query
  readonly method: Pick<Method, 'name' | 'summary'>
  readonly plan: Plan
  readonly estimatorSpec: EstimatorSpec | undefined
  /** Why this method, for a reader. */
  readonly reason: string
  /** What goes with a result. */
  warnings(result: Pick<Bounded, 'value' | 'high'>): string[]
}

/** A parameter that a search moves. */
export interface Variable extends Pick<Parameter, 'path' | 'value' | 'low' | 'high'> {
  /** Its value, or one nearby where that is at an end of its range. */
  readonly start: number
  /** The quantity is known to have valleys or hills in it. */
  readonly hasTurns?: boolean
  /** What a search leaves out of the range, and the words for what it keeps. */
  readonly searched?: { includes(value: number): boolean; readonly words: string }
  /** The problem that the quantity rises to as the parameter grows, where that is cheaper than to go there. */
  readonly limit?: Problem
  readonly warnings: readonly string[]
  at(value: number): Either<Failure, Problem>
}

export interface Problem<D extends Slope = Slope> {
  readonly quantity: Estimand
  readonly methodNames: readonly string[]
  /** The parameters that the model spells out. */
  paths(): readonly string[]
  /** What reading the model brought up. */
  readonly warnings: readonly string[]
  /** The model whose probability of ruin the quantity is, if it is one. */
  readonly ruinOf?: Model
  /** Why the quantity is at the top of its range, where that takes no measuring. */
  readonly whyCertain?: string | undefined
  /** The logarithm of an upper bound that takes no measuring. */
  logBound?(): number | undefined
  /** Bounds that need no simulation, against which one is checked. */
  bounds?(): readonly [low: number, high: number]
  /** The quantity in the nearest model that needs no simulation, where a search on one starts. */
  nearest?(): number
  variable(path: string): Either<Failure, Variable>
  derivative(path: string, order: number): Either<Failure, D>
  /** By the named method, or by `auto`'s choice among those that `allows` leaves. */
  evaluator(method: string, query: Query<D>, allows?: Filter): Either<Failure, Evaluator>
}

export const isProbability = ({ range: [low, high] }: Pick<Estimand, 'range'>): boolean =>
  low === 0 && high === 1

// Measurements of a problem: what a pure search needs from the outside world, and how it asks.
interface Engine {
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

/** For the way to a solution. An allowance for what a sample has not met would hide where a small quantity rises; the solution's own error has it. */
export const asSeen = (evaluator: Evaluator): Evaluator =>
  evaluator.plan.kind === 'solved'
    ? evaluator
    : {
        ...evaluator,
        plan: { ...evaluator.plan, estimator: { ...evaluator.plan.estimator, sizes: undefined } },
      }

export function goOnUntil({ engine }: Measuring, what: string): void {
  if (engine.isStopped()) throw exception('stopped', `stopped before ${what}`)
}
