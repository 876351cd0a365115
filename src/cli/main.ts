#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { badInput, failure, toFailure } from '../../models/failure.js'
import { VERSION } from '../version.js'
import { addBatchCommand, addWorkerCommand } from './batch-command.js'
import { addCurveCommand } from './curve-command.js'
import { addExploreCommand } from './explore-command.js'
import { addFitCommand } from './fit-command.js'
import { withExamples, withoutPasswords } from './flags.js'
import { addLossesCommand } from './losses-command.js'
import { addOptimizeCommand } from './optimize-command.js'
import { complain, EXIT, fail } from './perform.js'
import { addReportCommand } from './report-command.js'
import { addRuinCommands } from './ruin-commands.js'
import { addVerifyCommand } from './verify-command.js'

const program = new Command('ruinwise')
  .description(
    "An insurer's probability of ruin, what moves it, and the premium or capital that meets a target.",
  )
  .version(VERSION)
  .exitOverride()
  .configureOutput({ outputError: (message, write) => write(withoutPasswords(message)) })

// Any other argument may be repeated in a message, a result or a report.
program.hook('preAction', (_, command) => {
  const others = Object.entries(command.opts()).filter(([name]) => name !== 'redis')
  if (/rediss?:\/\/[^"]*@/i.test(JSON.stringify([command.args, others])))
    throw badInput('a Redis URL is given in place of a file or a value. It goes after --redis')
})

withExamples(program, [
  'estimate model.yaml',
  'sensitivity model.yaml',
  'calibrate model.yaml --for capital --target 0.005',
])

addRuinCommands(program)
addCurveCommand(program)
addLossesCommand(program)
addOptimizeCommand(program)
addFitCommand(program)
addReportCommand(program)
addExploreCommand(program)
addVerifyCommand(program)
addBatchCommand(program)
addWorkerCommand(program)

// A reader that has seen enough may close the pipe. Any other failure to print must not pass for success.
process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  if (code === 'EPIPE') return
  console.error(`error: cannot write the output: ${message}`)
  process.exitCode = EXIT.fault
})

try {
  await program.parseAsync()
} catch (error) {
  if (!(error instanceof CommanderError)) complain(toFailure(error))
  else if (error.exitCode !== 0)
    fail(failure('input', withoutPasswords(error.message.replace(/^error: /, ''))))
}
