import { type Command, InvalidArgumentError } from 'commander'
import { optimize, type OptimizeOptions, type OptimizeResult } from '../api/optimize.js'
import { count, grouped, intervalText, percent, significant, withError } from '../format.js'
import { asking, assignment, commaList, numeric } from './flags.js'
import { perform } from './perform.js'
import { modelCommand, table } from './ruin-commands.js'

/** Parses `PATH=VALUE,...` into a mapping, adding to earlier uses of the flag. */
const byPath =
  <A>(form: string, parse: (text: string) => A) =>
  (text: string, before: Readonly<Record<string, A>> = {}): Record<string, A> =>
    commaList(text).reduce((all, item) => {
      if (!/^[^=]+=./.test(item)) throw new InvalidArgumentError(`Expected ${form}.`)
      const [[path, value]] = assignment(item)
      if (Object.hasOwn(all, path)) throw new InvalidArgumentError(`${path} is given twice.`)
      return { ...all, [path]: parse(value) }
    }, before)

const RANGE = 'PATH=LOW:HIGH, such as capital=0:5000'

function range(text: string): OptimizeOptions['vary'][string] {
  const ends = text.split(':')
  if (ends.length !== 2) throw new InvalidArgumentError(`Expected ${RANGE}.`)
  return [numeric(ends[0]), numeric(ends[1])]
}

export const withLeverFlags = (command: Command): Command =>
  command
    .option(
      '--vary <path=low:high>',
      'a parameter to optimise, and its bounds; may be repeated',
      byPath(RANGE, range),
    )
    .option(
      '--cost <path=weight,...>',
      'a linear cost to minimise, with ψ at most the target',
      byPath('PATH=WEIGHT, such as premium=1,capital=0.06', numeric),
    )
    .option('--minimize <name>', 'a quantity to minimise, in place of a cost')
    .option('--maximize <name>', 'a quantity to maximise, such as profit')

function priceText({ multiplier }: OptimizeResult, target: number): string {
  if (!multiplier) return 'not known'
  if (!(multiplier.value > 0)) return 'none: it does not bind'
  const more = grouped(significant(0.1 * Math.abs(target) * multiplier.value, 2))
  return withError(multiplier) + (target === 0 ? '' : ` (a target 10 % lower costs about ${more} more)`)
}

function optimizeTable(result: OptimizeResult): string {
  const { parameters, objective, achieved, target, confidence, quantity = 'ψ' } = result
  const rows = parameters.map((estimate) => [
    estimate.parameter,
    withError(estimate),
    estimate.bound
      ? `at its ${estimate.bound === 'low' ? 'lower' : 'upper'} bound`
      : estimate.standardError > 0
        ? intervalText(estimate)
        : '',
  ])
  const price =
    target === undefined
      ? []
      : [
          [result.objectiveQuantity ?? 'Cost', withError(objective)],
          [`Target ${quantity}`, count(target)],
          ['Price of the target', priceText(result, target)],
        ]
  return [
    table([['Parameter', 'Best value', result.paths > 0 ? `${percent(confidence)} interval` : ''], ...rows]),
    table([
      ...price,
      [`${quantity} ${achieved.paths > 0 ? 'on fresh paths' : 'there'}`, withError(achieved)],
      ['Method', `${result.method}: ${result.reason}`],
      [
        'Run',
        `${result.trace.length} points, ${count(result.paths)} paths, ${result.seconds.toFixed(2)} s, seed ${JSON.stringify(result.seed)}`,
      ],
    ]),
  ].join('\n\n')
}

export function addOptimizeCommand(program: Command): void {
  const summary = 'the least probability of ruin, or the cheapest way to a target, over several parameters'
  const command = withLeverFlags(modelCommand(program, 'optimize', summary))
    .option('--target <value>', 'the probability of ruin, or the quantity of --of, not to exceed', numeric)
    .hook('preAction', (self) => {
      if (self.getOptionValue('vary') === undefined) self.error(`error: --vary is required: ${RANGE}`)
    })
  const methods = ['robbins-monro', 'spsa', 'or a method of estimate']
  asking(command, methods, [
    'optimize model.yaml --vary reinsurance.retention=1:20',
    'optimize model.yaml --vary premium=6:20 --vary capital=0:1000 --cost premium=1,capital=0.06 --target 0.005',
  ]).action(perform(optimize, optimizeTable))
  for (const option of command.options)
    if (option.long === '--paths') option.description = 'refused here; use --rel-error or --max-seconds'
}
