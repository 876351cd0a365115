import type { Command } from 'commander'
import { orThrow, toFailure } from '../../models/failure.js'
import type { CommandName } from '../batch/commands.js'
import { withDefaults } from '../api/options.js'
import type { BatchFlags } from './batch-run.js'
import { assignment, numeric, withExamples } from './flags.js'
import { complain, surviveClosedLog, untilSignalled } from './perform.js'

const EXAMPLES: Readonly<Record<CommandName, string>> = {
  estimate: 'portfolios/ -o results.csv',
  sensitivity: 'model.yaml --grid capital=500,1000 --wrt premium -o results.jsonl',
  calibrate: 'model.yaml --table scenarios.csv --for capital --target 0.005 -o results.csv',
  optimize: 'model.yaml --grid capital=100:500:5 --vary reinsurance.retention=1:20 -o results.csv',
}

/** Each subcommand takes the flags of the command of its name, which must be there already. */
export function addBatchCommand(program: Command): void {
  const batch = program
    .command('batch')
    .description('one command over many models, a table of scenarios or a grid')
  for (const [name, example] of Object.entries(EXAMPLES)) {
    const single = program.commands.find((command) => command.name() === name) as Command
    const command = batch
      .command(name)
      .description(single.description())
      .argument('<models...>', 'model files, or folders of them')
      .option('--table <file>', 'scenarios in CSV or .xlsx: one a row, under a header of parameter paths')
      .option(
        '--grid <path=values>',
        'a,b,c or FROM:TO:COUNT; may be repeated, for every combination',
        assignment,
      )
      .option('-o, --output <file>', 'the file to write, or to resume (default: standard output)')
      .option('--format <name>', "jsonl or csv (default: by the file's ending, or jsonl)")
      .option('--restart', 'replace the file of results, and do not resume it')
      .option('--sheet <name>', "the table's sheet in a workbook")
      .option('--encoding <name>', "the table's encoding (default: detected)")
      .option('--decimal <mark>', "the table's decimal mark, point or comma (default: detected)")
    for (const option of single.options) if (option.long !== '--json') command.addOption(option)
    withExamples(command, [`batch ${name} ${example}`]).action(async (models: string[], flags: BatchFlags) =>
      (await import('./batch-run.js')).runBatch(name as CommandName, models, flags),
    )
  }
}

async function work(flags: { readonly redis: string; readonly threads?: number }): Promise<void> {
  surviveClosedLog()
  try {
    const { redis, threads } = orThrow(withDefaults(flags, {}, {}))
    const { serve } = await import('../cluster/serve.js')
    await untilSignalled((signal) => serve({ redis, threads, signal, tell: console.error }))
  } catch (error) {
    complain(toFailure(error), Object.keys(flags))
  }
}

export function addWorkerCommand(program: Command): void {
  const command = program
    .command('worker')
    .description('compute jobs from a Redis server, for batches and long runs on other machines')
    .requiredOption('--redis <url>', 'the server, as redis://[user:password@]host[:port][/database]')
    .option('--threads <count>', 'jobs at a time (default: one for each core)', numeric)

  withExamples(command, ['worker --redis redis://HOST:6379']).action(work)
}
