/** The flags that commands share. The library checks their values; here they only become numbers and lists. */
import { type Command, InvalidArgumentError } from 'commander'
import { QUANTITIES } from '../../sensitivity/quantities.js'
import { DEFAULT_LEVEL } from '../../sensitivity/quantities/value-at-risk.js'
import { DEFAULTS, type MethodOptions } from '../api/options.js'

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

export const isNumeral = (text: string): boolean => NUMBER.test(text.trim())

/** A number, which may be written as a percentage. */
export function numeric(text: string): number {
  const [, digits, percent] = /^(.*?)(%?)$/s.exec(text.trim()) as RegExpExecArray
  if (!isNumeral(digits)) throw new InvalidArgumentError('Expected a number, such as 0.005, 0.5% or 1e6.')
  return percent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits)
}

export const commaList = (text: string, before: readonly string[] = []): string[] => [
  ...before,
  ...text.split(',').map((item) => item.trim()),
]

export type Assignment = readonly [path: string, value: string]

export function assignment(text: string, before: readonly Assignment[] = []): Assignment[] {
  const at = text.indexOf('=')
  if (at < 1) throw new InvalidArgumentError('Expected PATH=VALUE, such as capital=1000.')
  return [...before, [text.slice(0, at).trim(), text.slice(at + 1)]]
}

export interface SharedFlags extends Omit<MethodOptions, 'signal' | 'onProgress'> {
  readonly set?: readonly Assignment[]
  readonly json?: boolean
}

export const withRunFlags = (command: Command): Command =>
  command
    .option(
      '--rel-error <share>',
      `standard error to reach, over the value (default: ${DEFAULTS.relError})`,
      numeric,
    )
    .option('--paths <count>', 'a fixed number of paths, with no accuracy asked for', numeric)
    .option('--max-seconds <seconds>', `time limit (default: ${DEFAULTS.maxSeconds})`, numeric)
    .option('--seed <text>', `one seed gives the same result at any thread count (default: ${DEFAULTS.seed})`)
    .option('--threads <count>', 'threads to use (default: one for each core)', numeric)
    .option('--redis <url>', 'share the work with the workers of this Redis server')
    .option('--confidence <level>', `level of the intervals (default: ${DEFAULTS.confidence})`, numeric)
    .option('--set <path=value>', 'change an entry of the model; may be repeated', assignment)
    .option('--json', 'print JSON')

const [usual, ...others] = QUANTITIES.map(({ name }) => name)

/** The flags of a command that asks for a quantity by one of these methods, and its examples. */
export function asking(command: Command, methods: readonly string[], examples: readonly string[]): Command {
  command
    .option('--of <name>', `the quantity: ${[`${usual} (default)`, ...others].join(', ')}`)
    .option('--level <share>', `the level of var and tvar (default: ${DEFAULT_LEVEL})`, numeric)
    .option('--method <name>', ['auto (default)', ...methods].join(', '))
  return withExamples(withRunFlags(command), examples)
}

/** Commander repeats a misspelt flag whole, with any URL in it. */
export const withoutPasswords = (message: string): string => message.replace(/(?<=:\/\/).*@/g, '***@')

export const withExamples = (command: Command, lines: readonly string[]): Command =>
  command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ruinwise ${line}`).join('\n')}`)
