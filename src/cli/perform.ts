/** What every command does around its work: load the model, show progress, heed Ctrl-C, print, and set the exit status. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { SingleBar } from 'cli-progress'
import type { AnyModel } from '../../models/any-model.js'
import { blaming, type Failure, orThrow } from '../../models/failure.js'
import type { Progress, RunOptions } from '../api/options.js'
import { loadModel } from '../files/load-model.js'
import { parseText } from '../files/parse-text.js'
import { count, withError } from '../format.js'
import type { Provenance } from '../api/results.js'
import { flagFor } from '../claims/reading.js'
import { type Assignment, isNumeral, numeric, type SharedFlags } from './flags.js'

export const EXIT = { done: 0, fault: 1, badInput: 2, inaccurate: 3, interrupted: 130 } as const

type Outcome = Pick<Provenance, 'warnings'> & { readonly converged?: boolean }

/** The library names an option as `relError`; a user typed `--rel-error`. */
const asFlags = (message: string, options: readonly string[]): string =>
  message.replace(/^(\w+)(?:\.\d+|\.([\w.]+))?:/gm, (whole, name: string, entry?: string) =>
    options.includes(name) ? `${flagFor(name)}${entry ? ` ${entry}` : ''}:` : whole,
  )

/** Sets the exit status. With `--json`, which may not have been parsed, a reader of standard output gets the failure too. */
export function fail({ kind, message }: Failure): void {
  if (process.argv.includes('--json'))
    process.stdout.write(`${JSON.stringify({ error: { kind, message } })}\n`)
  process.exitCode = kind === 'internal' ? EXIT.fault : kind === 'stopped' ? EXIT.inaccurate : EXIT.badInput
}

/** `options` are those that the message may name. */
export function complain({ kind, message }: Failure, options: readonly string[] = []): void {
  console.error(`error: ${asFlags(message, options)}`)
  fail({ kind, message: asFlags(message, options) })
}

export function present(
  result: Outcome,
  json: boolean | undefined,
  table: () => string,
  isAccurate = true,
): void {
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : table()}\n`)
  if (!json) for (const warning of result.warnings) console.error(`warning: ${warning}`)
  process.exitCode = isAccurate ? EXIT.done : EXIT.inaccurate
}

async function valueOf([path, text]: Assignment): Promise<readonly [string, unknown]> {
  if (isNumeral(text.trim().replace(/%$/, ''))) return [path, numeric(text)]
  return [path, (await parseText(text).catch(blaming(`--set ${path}`))) ?? undefined]
}

export const changesOf = async (set: readonly Assignment[] = []): Promise<Record<string, unknown>> =>
  Object.fromEntries(await Promise.all(set.map(valueOf)))

/** A night's work must not end because its log is a closed pipe or a full disk. */
export const surviveClosedLog = (): void => void process.stderr.on('error', () => undefined)

/** The first of these signals asks `work` to end, and a second ends the process. */
export async function untilSignalled<A>(
  work: (signal: AbortSignal) => Promise<A>,
  signals = ['SIGINT', 'SIGTERM'],
): Promise<A> {
  const stop = new AbortController()
  const onSignal = (): void => (stop.signal.aborted ? process.exit(EXIT.interrupted) : stop.abort())
  for (const name of signals) process.on(name, onSignal)
  try {
    return await work(stop.signal)
  } finally {
    for (const name of signals) process.off(name, onSignal)
  }
}

/** A run that ends sooner shows no bar. */
const QUIET_SECONDS = 0.5

interface ProgressBar {
  readonly update: (progress: Progress) => void
  readonly stop: () => void
}

/** A bar on standard error, where that is a terminal. */
async function progressBar(): Promise<ProgressBar | undefined> {
  if (!process.stderr.isTTY) return undefined
  const { default: library } = await import('cli-progress')
  let bar: SingleBar | undefined
  return {
    update: ({ value, standardError, paths, seconds, fraction }) => {
      if (seconds < QUIET_SECONDS) return
      const status = `${withError({ value, standardError, interval: [value, value] })}, ${count(paths)} paths`
      if (!bar) {
        bar = new library.SingleBar({
          format: '[{bar}] {percentage} %  {status}',
          barsize: 24,
          clearOnComplete: true,
          linewrap: true,
        })
        bar.start(1, fraction, { status })
      }
      bar.update(fraction, { status })
    },
    stop: () => bar?.stop(),
  }
}

/** A command's action, from the library function that does its work. */
export const perform =
  <Options extends RunOptions, Result extends Outcome>(
    work: (options: Options) => (model: AnyModel) => TaskEither<Failure, Result>,
    table: (result: Result, model: AnyModel) => string,
    isAccurate = ({ converged }: Result): boolean => converged === true,
  ) =>
  async (file: string, { set, json, ...flags }: SharedFlags): Promise<void> => {
    const model = orThrow(await loadModel(file, { set: await changesOf(set) })())
    const bar = await progressBar()
    const run = (signal: AbortSignal): Promise<E.Either<Failure, Result>> =>
      work({ ...flags, signal, onProgress: bar?.update } as Options)(model)()
    const result = await untilSignalled(run, ['SIGINT']).finally(bar?.stop)
    if (E.isLeft(result)) complain(result.left, Object.keys(flags))
    else present(result.right, json, () => table(result.right, model), isAccurate(result.right))
  }
