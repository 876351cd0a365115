import { Command } from 'commander'
import * as TE from 'fp-ts/lib/TaskEither.js'
import type { AnyModel } from '../../models/any-model.js'
import { shellWord } from '../format.js'
import type { Counterexample, VerifyOptions, VerifyResult } from '../verify/verify.js'
import { describe, HEADER, rowOf, summaryOf } from '../verify/wording.js'
import { numeric, type SharedFlags, withExamples, withRunFlags } from './flags.js'
import { EXIT, perform } from './perform.js'
import { modelCommand, table } from './ruin-commands.js'

type Printed = VerifyResult & { readonly replay: string | null }

/** A longer model, such as one with its claims listed, is shown by its changes alone. */
const LONGEST_MODEL = 2000

/** The command that fails again, on the simplest model alone. */
export function replayOf(
  file: string,
  { set = [], paths }: SharedFlags,
  seed: string,
  { changes, effort }: Pick<Counterexample, 'changes' | 'effort'>,
): string {
  const own = Object.entries(changes).map(([path, value]) => [
    path,
    value === null ? '' : JSON.stringify(value),
  ])
  const kept = set.filter(([path]) => !own.some(([part]) => `${path}.`.startsWith(`${part}.`)))
  return [
    ...['ruinwise', 'verify', file],
    ...[...kept, ...own].flatMap(([path, value]) => ['--set', `${path}=${value}`]),
    ...(paths === undefined ? ['--effort', String(effort)] : ['--paths', String(paths)]),
    ...['--variations', '0', '--seed', seed],
  ]
    .map(shellWord)
    .join(' ')
}

function failureText({ model, check }: Counterexample, replay: string | null): string[] {
  const isShort = JSON.stringify(model).length <= LONGEST_MODEL
  return [
    `Failed: ${describe(check)}`,
    ...(isShort ? [`The simplest model that fails:\n${JSON.stringify(model)}`] : []),
    `To replay it:\n${replay}`,
  ]
}

const verifyTable = (result: Printed): string =>
  [
    ...(result.checks.length > 0 ? [table([HEADER, ...result.checks.map(rowOf)])] : []),
    summaryOf(result).join('\n'),
    ...(result.counterexample ? failureText(result.counterexample, result.replay) : []),
  ].join('\n\n')

async function run(file: string, flags: SharedFlags): Promise<void> {
  const { verify } = await import('../verify/verify.js')
  const failures: Counterexample[] = []
  const withReplay = TE.map((result: VerifyResult): Printed => {
    const { counterexample, seed } = result
    if (counterexample) failures.push(counterexample)
    return { ...result, replay: counterexample && replayOf(file, flags, seed, counterexample) }
  })
  const work = (options: VerifyOptions) => (model: AnyModel) => withReplay(verify(options)(model))
  await perform(work, verifyTable, ({ verdict }) => verdict === 'pass')(file, flags)
  if (failures.length > 0) process.exitCode = EXIT.fault
}

export function addVerifyCommand(program: Command): void {
  const command = modelCommand(
    program,
    'verify',
    'test the methods against identities, solvers and each other',
  )
    .option('--variations <count>', 'models around this one to check too (default: 6)', numeric)
    .option('--effort <factor>', 'four times the effort finds a bias half as large (default: 1)', numeric)
  for (const option of withRunFlags(new Command()).options)
    if (!['relError', 'confidence'].includes(option.attributeName())) command.addOption(option)
  withExamples(command, [
    'verify model.yaml',
    'verify model.yaml --effort 20 --variations 50 --max-seconds 3600',
  ]).action(run)
}
