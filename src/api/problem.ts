/** From a model of either kind and a caller's options to a problem, and to what a search needs of a run. */
import * as E from 'fp-ts/lib/Either.js'
import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import type * as t from 'io-ts'
import { type AnyModel, asBuilt, asRisk, isSpatial } from '../../models/any-model.js'
import {
  type Codec,
  decoded,
  isMapping,
  mapping,
  numberThat,
  oneOf,
  real,
} from '../../models/codecs/combinators.js'
import { type Failure, orThrow, toFailure } from '../../models/failure.js'
import { type Estimand, isProbability, type Problem } from '../../optimizers/problem.js'
import { riskProblem } from '../../optimizers/problems/risk.js'
import { QUANTITIES, quantityNamed } from '../../sensitivity/quantities.js'
import { fraction } from './numbers.js'
import { type QuantityOptions, withDefaults } from './options.js'
import { type Running, withRunner } from './task.js'

export const quantityName = oneOf(
  'quantity',
  QUANTITIES.map(({ name }) => name),
)

/** The field of the functions that serve any quantity. */
export const ofField = { of: quantityName, level: fraction }

/** The values that can be asked of a quantity. */
export function targetOf(quantity: Pick<Estimand, 'range' | 'isTwoSided'>): Codec<number> {
  const [low, high] = quantity.range
  if (quantity.isTwoSided) return fraction
  if (isProbability(quantity))
    return numberThat('a probability from 1e-300 to below 1', (x) => x >= 1e-300 && x < 1)
  const ends = [low > -Infinity && `above ${low}`, high < Infinity && `below ${high}`].filter(Boolean)
  return ends.length === 0 ? real : numberThat(`a number ${ends.join(' and ')}`, (x) => x > low && x < high)
}

/** The code for spatial models is loaded only when it is needed. */
async function problemOf(
  model: AnyModel,
  { of, level }: Readonly<Record<string, unknown>>,
): Promise<Problem> {
  orThrow(asBuilt(model))
  if (isSpatial(model) && (of ?? level) === undefined)
    return (await import('../../optimizers/problems/spatial.js')).spatialProblem(model)
  const given = decoded(mapping({}, ofField), { of, level })
  return riskProblem(orThrow(asRisk('of: a quantity by name', model)), quantityNamed(given.of, given.level))
}

/** The options of a function beyond those of a run, and the names of methods that only it takes. */
export interface Fields {
  readonly required?: Record<string, t.Mixed>
  readonly optional?: Record<string, t.Mixed>
  readonly methods?: readonly string[]
}

/** Runs `work` on a model's problem, with the options checked against what that problem allows. */
export const withProblem =
  <O extends QuantityOptions, A>(
    options: O,
    fieldsFor: (problem: Problem) => Fields,
    work: (problem: Problem, options: Running<O>, model: AnyModel) => Promise<A>,
  ) =>
  (model: AnyModel): TaskEither<Failure, A> =>
  async () => {
    const problem = await tryCatch(() => problemOf(model, isMapping(options) ? options : {}), toFailure)()
    if (E.isLeft(problem)) return problem
    const { required = {}, optional, methods = [] } = fieldsFor(problem.right)
    const method = oneOf('method', ['auto', ...methods, ...problem.right.methodNames])
    const checked = withDefaults(options, required, { method, ...optional })
    return withRunner(checked, (settled) => work(problem.right, settled, model))()
  }
