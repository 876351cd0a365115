/** The commands that a batch can run, with the options that they take as plain data. */
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type * as t from 'io-ts'
import type { AnyModel } from '../../models/any-model.js'
import { decoded, mapping, oneOf, real, text } from '../../models/codecs/combinators.js'
import type { Failure } from '../../models/failure.js'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { calibrate } from '../api/calibrate.js'
import { estimate } from '../api/estimate.js'
import { objectiveFields, optimize, optimizeFields, SPSA } from '../api/optimize.js'
import { runFields } from '../api/options.js'
import { ofField } from '../api/problem.js'
import { ROBBINS_MONRO } from '../api/searching.js'
import { derivativeFields, sensitivity } from '../api/sensitivity.js'

export type CommandName = 'estimate' | 'sensitivity' | 'calibrate' | 'optimize'
export type Options = Readonly<Record<string, unknown>>

interface Command {
  readonly run: (options: never) => (model: AnyModel) => TaskEither<Failure, object>
  readonly required?: Record<string, t.Mixed>
  readonly optional?: Record<string, t.Mixed>
}

const { relError, paths, maxSeconds, seed, confidence } = runFields
/** Whether a method suits a row's model is that row's affair. */
const method = oneOf('method', [
  'auto',
  ...METHOD_NAMES,
  ROBBINS_MONRO,
  SPSA,
  'pivotal-count',
  'pivotal-volume',
])

const COMMANDS: Readonly<Record<CommandName, Command>> = {
  estimate: { run: estimate, optional: { paths } },
  sensitivity: { run: sensitivity, optional: { paths, ...derivativeFields } },
  calibrate: { run: calibrate, required: { for: text }, optional: { paths, target: real } },
  optimize: {
    run: optimize,
    required: { vary: optimizeFields.vary },
    optional: { ...objectiveFields, cost: optimizeFields.cost, target: real },
  },
}

export const CommandName = oneOf('command', Object.keys(COMMANDS) as CommandName[])

/** Throws for options that could suit no model. Threads and Redis are not among them. */
export function checkOptions(name: CommandName, options: unknown): Options {
  const { required = {}, optional } = COMMANDS[name]
  const shared = { method, ...ofField, relError, maxSeconds, seed, confidence }
  return decoded(mapping(required, { ...shared, ...optional }), options)
}

export const runCommand = (
  name: CommandName,
  options: unknown,
  threads: number,
): ReturnType<Command['run']> => COMMANDS[name].run({ ...checkOptions(name, options), threads } as never)
