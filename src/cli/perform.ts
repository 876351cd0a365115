/** What every command does around its work: load the model, show progress, heed Ctrl-C, print, and set the exit status. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { AnyModel } from '../../models/any-model.js'
import { type Failure, failure, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import type { RunOptions } from '../api/options.js'
import { loadModel } from '../files/load-model.js'
import { parseText } from '../files/parse-text.js'
import { type Assignment, isNumeral, numeric, type SharedFlags } from './flags.js'
import { progressBar } from './progress.js'

export const EXIT = { done: 0, fault: 1, badInput: 2, inaccurate: 3, interrupted: 130 } as const

const STATUS: Readonly<Record<Failure['kind'], number>> = {
  input: EXIT.badInput,
  file: EXIT.badInput,
  method: EXIT.badInput,
  target: EXIT.badInput,
  stopped: EXIT.inaccurate,
  internal: EXIT.fault,
}

export interface Presentation<Result, Context extends unknown[] = []> {
  readonly table: (result: Result, ...context: Context) => string
  readonly isAccurate: (result: Result) => boolean
}

/** The library names an option as `relError`; a user typed `--rel-error`. */
export const asFlags = (message: string, options: readonly string[]): string =>
  message.replace(/^(\w+)(?:\.\d+|\.([\w.]+))?:/gm, (whole, name: string, entry?: string) =>
    options.includes(name)
      ? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}${entry ? ` ${entry}` : ''}:`
      : whole,
  )

export function complain({ kind, message }: Failure): void {
  console.error(`error: ${message}`)
  process.exitCode = STATUS[kind]
}

export function present<Result extends { readonly warnings: readonly string[] }>(
  result: Result,
  json: boolean | undefined,
  { table, isAccurate }: Presentation<Result>,
): void {
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : table(result)}\n`)
  if (!json) for (const warning of result.warnings) console.error(`warning: ${warning}`)
  process.exitCode = isAccurate(result) ? EXIT.done : EXIT.inaccurate
}

export async function valueOf([path, text]: Assignment): Promise<readonly [string, unknown]> {
  try {
    return [
      path,
      isNumeral(text.trim().replace(/%$/, '')) ? numeric(text) : ((await parseText(text)) ?? undefined),
    ]
  } catch (error) {
    throw new RuinwiseError(failure('input', `--set ${path}: ${toFailure(error).message}`))
  }
}

/** Runs a task with a progress bar. The first Ctrl-C ends it with the result so far, and a second ends the process. */
export async function attended<Result>(
  task: (hooks: Pick<RunOptions, 'signal' | 'onProgress'>) => TaskEither<Failure, Result>,
): Promise<E.Either<Failure, Result>> {
  const interrupt = new AbortController()
  const onInterrupt = (): void =>
    interrupt.signal.aborted ? process.exit(EXIT.interrupted) : interrupt.abort()
  const bar = await progressBar()
  process.on('SIGINT', onInterrupt)
  try {
    return await task({ signal: interrupt.signal, onProgress: bar?.update })()
  } finally {
    bar?.stop()
    process.off('SIGINT', onInterrupt)
  }
}

/** A command's action, from the library function that does its work. */
export const perform =
  <Options extends RunOptions, Result extends { readonly warnings: readonly string[] }>(
    work: (options: Options) => (model: AnyModel) => TaskEither<Failure, Result>,
    { table, isAccurate }: Presentation<Result, [model: AnyModel]>,
  ) =>
  async (file: string, { set = [], json, ...flags }: SharedFlags): Promise<void> => {
    const model = orThrow(
      await loadModel(file, { set: Object.fromEntries(await Promise.all(set.map(valueOf))) })(),
    )
    const result = await attended((hooks) => work({ ...flags, ...hooks } as Options)(model))
    if (E.isLeft(result))
      complain({ ...result.left, message: asFlags(result.left.message, Object.keys(flags)) })
    else present(result.right, json, { table: (found) => table(found, model), isAccurate })
  }
