import type { Command } from 'commander'
import { orThrow, toFailure } from '../../models/failure.js'
import { withDefaults } from '../api/options.js'
import { examples, numeric } from './flags.js'
import { asFlags, complain } from './perform.js'
import { surviveClosedLog, untilSignalled } from './signals.js'

async function run(flags: { readonly redis: string; readonly threads?: number }): Promise<void> {
  surviveClosedLog()
  try {
    const { redis, threads } = orThrow(withDefaults(flags, {}, {}))
    const { serve } = await import('../cluster/serve.js')
    await untilSignalled((signal) => serve({ redis, threads, signal, tell: console.error }))
  } catch (error) {
    const { kind, message } = toFailure(error)
    complain({ kind, message: asFlags(message, Object.keys(flags)) })
  }
}

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('compute jobs from a Redis server, for batches and long runs on other machines')
    .requiredOption('--redis <url>', 'the server, as redis://[user:password@]host[:port][/database]')
    .option('--threads <count>', 'jobs at a time (default: one for each core)', numeric)
    .addHelpText('after', examples('worker --redis redis://HOST:6379'))
    .action(run)
}
