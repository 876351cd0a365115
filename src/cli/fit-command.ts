import type { Command } from 'commander'
import { toFailure } from '../../models/failure.js'
import type { Candidate } from '../../sensitivity/fitting/candidates.js'
import type { LineRecord } from '../../models/codecs/fit-spec.js'
import type { LineFit } from '../fitting/fit-line.js'
import type { FitOptions, FitResult } from '../fitting/fit.js'
import { flagFor } from '../claims/reading.js'
import { count, rounded, significant } from '../format.js'
import { isNumeral, numeric, withExamples } from './flags.js'
import { complain, present } from './perform.js'
import { table } from './ruin-commands.js'

const MOST_ROWS_LISTED = 5

const amountOrColumn = (text: string): string | number => (isNumeral(text) ? Number(text) : text)

const plusMinus = (value: number, error: number): string =>
  `${rounded(value, error)} ± ${significant(error, 2)}`

const candidateRow = ({ law, aic, andersonDarling, fits, mean, estimates = [] }: Candidate): string[] => [
  fits === false ? `${law} (rejected)` : law,
  aic?.toFixed(1) ?? '',
  andersonDarling?.toFixed(2) ?? '',
  mean === undefined ? 'infinite' : significant(mean, 4),
  estimates
    .map(({ parameter, value, standardError }) => {
      const name = parameter.replace(/^claims\.(components\.1\.)?/, '').replace('weights.1', 'tail share')
      return `${name} ${plusMinus(value, standardError)}`
    })
    .join(', '),
]

function lineTables(line: LineFit, record: LineRecord, years: number, heading: string[][]): string[] {
  const { candidates } = line
  const { claimRate = line.count / years, claimRateError, trend, mixing, censored } = record
  const period = `${Number(years.toFixed(3))} year${years === 1 ? '' : 's'}`
  const atLimit = censored === undefined ? '' : `, ${count(censored)} at their limit`
  return [
    table([
      ...heading,
      ['Claims', `${count(line.count)} in ${period}, mean ${significant(line.mean, 4)}${atLimit}`],
      ['Claim rate', `${plusMinus(claimRate, claimRateError)} a year`],
      ...(trend
        ? [['Trend', `${plusMinus(100 * trend.claimRate, 100 * trend.standardError)} % a year`]]
        : []),
      ...(mixing
        ? [
            [
              'Mixing',
              `cv ${significant(mixing.cv, 3)}; its square is ${plusMinus(mixing.cv ** 2, mixing.varianceError)}`,
            ],
          ]
        : []),
      ['Law', `${line.law}: ${line.reason}`],
    ]),
    table([
      ['Candidate', 'AIC', 'Tail misfit', 'Mean', 'Parameters'],
      ...candidates.filter(({ failure }) => !failure).map(candidateRow),
    ]),
    candidates.flatMap(({ law, failure }) => (failure ? [`No ${law} fit: ${failure}.`] : [])).join('\n'),
  ]
}

function fitTable(result: FitResult): string {
  const {
    years,
    leftOut,
    lines,
    amountColumn,
    model: { fit },
  } = result
  const column = amountColumn === undefined ? [] : [['Column', amountColumn]]
  const skipped = leftOut
    .slice(0, MOST_ROWS_LISTED)
    .map(
      ({ line, sheet, reason }) =>
        `Left out row ${line}${sheet === undefined ? '' : ` of ${sheet}`}: ${reason}.`,
    )
  return [
    ...(fit && !lines ? lineTables(result, fit, years, column) : []),
    ...Object.entries(fit?.lines ?? {}).flatMap(([name, record]) =>
      lines ? lineTables(lines[name], record, years, [['Line', name], ...column]) : [],
    ),
    [
      ...skipped,
      ...(leftOut.length > skipped.length ? ['--json lists more such rows.'] : []),
      ...result.notes,
    ].join('\n'),
  ]
    .filter((part) => part !== '')
    .join('\n\n')
}

async function run(
  file: string,
  { json, ...options }: FitOptions & { readonly json?: boolean },
): Promise<void> {
  try {
    const { fitClaims } = await import('../fitting/fit-claims.js')
    const result = await fitClaims(file, options, flagFor)
    present(result, json, () => fitTable(result))
  } catch (error) {
    const fault = toFailure(error)
    complain(fault, fault.kind === 'input' ? Object.keys(options) : [])
  }
}

export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description('a model from a file of claims')
    .argument('<claims>', 'a CSV, TSV or .xlsx file, or - for standard input')
    .option('-o, --output <file>', 'the model file to write, YAML or .json')
    .option('--years <count>', 'the years that the claims cover (default: from their dates)', numeric)
    .option('--from <date>', 'the first day, month or year of the period, such as 2019-04-01')
    .option('--to <date>', 'the last day, month or year of the period')
    .option('--inflation <rate>', 'the yearly growth of claim sizes, such as 3%', numeric)
    .option('--exposure <file>', "years and their exposures; the claim rate is that at the last year's")
    .option('--mixing', 'fit mixing.cv to the yearly counts')
    .option('--trend', 'fit a log-linear trend to the yearly counts')
    .option('--by <column>', 'one line for each value of this column')
    .option(
      '--limit <amount or column>',
      'the policy limit, or none; claims at it are censored',
      amountOrColumn,
    )
    .option('--above <amount>', 'claims were recorded only from this amount up', numeric)
    .option(
      '--law <name>',
      'exponential, gamma, weibull, lognormal, pareto, burr, inverseGaussian, spliced or empirical (default: the best)',
    )
    .option('--tail-from <amount>', 'where the Pareto tail of the spliced law starts', numeric)
    .option('--loading <share>', 'the premium over the expected claims, less 1 (default: 0.1)', numeric)
    .option('--premium <amount>', 'the premium a year, in place of a loading', numeric)
    .option('--capital <amount>', "(default: about a year's claims)", numeric)
    .option('--horizon <years>', '(default: for ever, or 1 with mixing or a trend)', numeric)
    .option('--amount <column>', 'the column of amounts, by header or number')
    .option('--date <column>', 'the column of dates, by header or number')
    .option('--claim-id <column>', 'the column that names the claim of each row, or none')
    .option('--count <column>', 'the column that says how many claims a row stands for, or none')
    .option(
      '--negative <treatment>',
      'net or drop: set negative amounts against their claim, or leave them out',
    )
    .option('--sheet <sheets>', 'the sheet of a workbook, by name or number, or several as A,B')
    .option('--decimal <mark>', 'point or comma')
    .option('--date-order <order>', 'dmy, mdy or ymd')
    .option('--separator <character>', 'one character, or tab, semicolon, comma, space or none')
    .option('--encoding <name>', 'such as windows-1250')
    .option('--json', 'print JSON')

  withExamples(command, [
    'fit claims.xlsx --loading 0.1 --capital 800 -o model.yaml',
    'fit claims.csv --by Line --inflation 3% --exposure policies.csv --mixing',
    'fit large-losses.csv --above 500 --years 12 --law pareto',
  ]).action(run)
}
