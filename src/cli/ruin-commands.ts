import type { Command } from 'commander'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { calibrate } from '../api/calibrate.js'
import { estimate } from '../api/estimate.js'
import { sensitivity } from '../api/sensitivity.js'
import { commaList, examples, numeric, withQuestionFlags, withRunFlags } from './flags.js'
import { perform } from './perform.js'
import { calibrateTable, estimateTable, sensitivityTable } from './tables.js'

export const modelCommand = (program: Command, name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .argument('<model>', 'a JSON or YAML model file, or - for standard input')

function addEstimate(program: Command): void {
  const command = modelCommand(
    program,
    'estimate',
    "the probability of ruin, or the mean of a geometric model's functional",
  )
  withRunFlags(withQuestionFlags(command, METHOD_NAMES))
    .addHelpText(
      'after',
      examples(
        'estimate model.yaml',
        'estimate model.yaml --set capital=1000 --set horizon=1',
        'estimate model.yaml --method recursion --rel-error 0.001 --json',
      ),
    )
    .action(perform(estimate, { table: estimateTable, isAccurate: ({ converged }) => converged }))
}

function addSensitivity(program: Command): void {
  const command = modelCommand(
    program,
    'sensitivity',
    'derivatives and elasticities of the probability of ruin',
  )
    .option('--wrt <paths>', 'parameters, separated by commas (default: all)', commaList)
    .option('--order <n>', 'order of the derivatives (default: 1)', numeric)
  withRunFlags(withQuestionFlags(command, [...METHOD_NAMES, 'pivotal-count', 'pivotal-volume']))
    .addHelpText(
      'after',
      examples(
        'sensitivity model.yaml',
        'sensitivity model.yaml --wrt premium,capital',
        'sensitivity model.yaml --wrt claimRate --order 2 --method asmussen-rubinstein',
      ),
    )
    .action(
      perform(sensitivity, {
        table: sensitivityTable,
        isAccurate: (result) => [result.estimate, ...result.derivatives].every(({ converged }) => converged),
      }),
    )
}

function addCalibrate(program: Command): void {
  const command = modelCommand(
    program,
    'calibrate',
    'the value of a parameter that meets a target probability of ruin',
  )
    .option(
      '--for <path>',
      'the parameter: premium, premium.loading, capital, claimRate, intensity, ... (required)',
    )
    .option(
      '--target <value>',
      "the probability of ruin, the quantity of --of, or a geometric model's mean, to meet (required)",
      numeric,
    )
    .hook('preAction', (self) => {
      const missing = ['for', 'target'].find((flag) => self.getOptionValue(flag) === undefined)
      // Commander's own check comes before the one for unknown flags, and would hide a misspelling.
      if (missing) self.error(`error: --${missing} is required, as in --for capital --target 0.005`)
    })
  withRunFlags(withQuestionFlags(command, ['robbins-monro', 'or a method of estimate']))
    .addHelpText(
      'after',
      examples(
        'calibrate model.yaml --for capital --target 0.005',
        'calibrate model.yaml --for premium.loading --target 1% --method robbins-monro',
      ),
    )
    .action(perform(calibrate, { table: calibrateTable, isAccurate: ({ converged }) => converged }))
}

export function addRuinCommands(program: Command): void {
  addEstimate(program)
  addSensitivity(program)
  addCalibrate(program)
}
