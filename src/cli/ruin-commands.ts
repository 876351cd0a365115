/** The commands estimate, sensitivity and calibrate, and their results as short tables for a terminal. */
import type { Command } from 'commander'
import { METHOD_NAMES } from '../../sensitivity/methods.js'
import { type AnyModel, isSpatial } from '../../models/any-model.js'
import {
  type Approximations,
  isBoundByHorizon,
  isOfItsKind,
  isReached,
} from '../../sensitivity/approximations.js'
import { calibrate, type CalibrateResult } from '../api/calibrate.js'
import { estimate, type EstimateResult } from '../api/estimate.js'
import { sensitivity, type SensitivityResult } from '../api/sensitivity.js'
import type { Estimate, Provenance } from '../api/results.js'
import { count, errorOf, intervalText, percent, rounded, significant, withError } from '../format.js'
import { asking, commaList, numeric } from './flags.js'
import { perform } from './perform.js'

type Row = readonly string[]

const RUIN = 'Ruin probability'

export function table(rows: readonly Row[]): string {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => (column < row.length - 1 ? row[column].length : 0)))
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

const APPROXIMATIONS: Readonly<Record<keyof Approximations, string>> = {
  adjustmentCoefficient: 'Adjustment coefficient',
  lundbergBound: "Lundberg's bound",
  decayRate: 'Decay rate ∫γ dx',
  cramerLundberg: 'Cramér-Lundberg approx.',
  claimRateDerivative: 'Large-capital ∂ψ/∂claimRate',
  subexponential: 'No-horizon approx.',
  longHorizon: 'Long-horizon approx.',
  shortHorizon: 'Short-horizon approx.',
}

type Key = keyof Approximations

const BOUNDS: readonly Key[] = ['adjustmentCoefficient', 'lundbergBound', 'decayRate']
const LIMITS: readonly Key[] = ['cramerLundberg', 'subexponential', 'longHorizon', 'shortHorizon']

/** Those of `keys` whose assumptions hold, beside the estimate of what they approximate. */
function approximationRows(
  all: Approximations,
  keys: readonly Key[],
  beside: Estimate,
  model: AnyModel,
): Row[] {
  if (isSpatial(model)) return []
  return keys.flatMap((key) => {
    const value = all[key]
    const holds =
      value && (BOUNDS.includes(key) || (isOfItsKind(model, key) && isReached(value, beside.interval)))
    if (!holds) return []
    const label =
      key === 'lundbergBound' && isBoundByHorizon(model) ? 'Finite-horizon bound' : APPROXIMATIONS[key]
    return [[label, significant(value, 4)]]
  })
}

const intervalName = ({ standardError }: Estimate, { confidence }: Provenance): string =>
  standardError > 0 ? `${percent(confidence)} interval` : 'Bounds'

const valueRows = (name: string, estimate: Estimate, run: Provenance): Row[] => [
  [name, withError(estimate)],
  ...(errorOf(estimate) > 0 ? [[intervalName(estimate, run), intervalText(estimate)]] : []),
]

const runRows = ({ method, paths }: Estimate, { reason, seconds, seed }: Provenance, extra = ''): Row[] => [
  ['Method', `${method}: ${reason}`],
  ...(paths > 0
    ? [['Run', `${extra}${count(paths)} paths, ${seconds.toFixed(2)} s, seed ${JSON.stringify(seed)}`]]
    : []),
]

export const estimateTable = (result: EstimateResult, model: AnyModel): string =>
  table([
    ...valueRows(result.quantity ?? RUIN, result, result),
    ...(result.causes
      ? [
          ['  by a claim', withError(result.causes.byClaim)],
          ['  by oscillation', withError(result.causes.byOscillation)],
        ]
      : []),
    ...(result.treatyCost
      ? [['Price of the treaty', rounded(result.treatyCost, 1e-4 * result.treatyCost)]]
      : []),
    ...approximationRows(result.approximations, [...BOUNDS, ...LIMITS], result, model),
    ...runRows(result, result),
  ])

function sensitivityTable(result: SensitivityResult, model: AnyModel): string {
  const { estimate, derivatives } = result
  const { order } = derivatives[0]
  const hasErrors = derivatives.some((derivative) => errorOf(derivative) > 0)
  const rows = derivatives.map((derivative) => [
    derivative.parameter,
    rounded(derivative.at, 0),
    withError(derivative),
    ...(hasErrors ? [intervalText(derivative)] : []),
    derivative.elasticityError > 0
      ? rounded(derivative.elasticity, derivative.elasticityError)
      : significant(derivative.elasticity, 4),
  ])
  const header = [
    'Parameter',
    'Value',
    order === 1 ? 'Derivative' : `Derivative of order ${order}`,
    ...(hasErrors ? [intervalName(estimate, result)] : []),
    'Elasticity',
  ]
  const byRate = order === 1 && derivatives.find(({ parameter }) => parameter === 'claimRate')
  return [
    table(valueRows(result.quantity ?? RUIN, estimate, result)),
    table([header, ...rows]),
    table([
      ...(byRate ? approximationRows(result.approximations, ['claimRateDerivative'], byRate, model) : []),
      ...runRows(estimate, result),
    ]),
  ].join('\n\n')
}

const calibrateTable = (result: CalibrateResult): string =>
  table([
    ...valueRows(result.parameter, result, result),
    [`Target ${result.quantity ?? 'ψ'}`, count(result.target)],
    [
      `${result.quantity ?? 'ψ'} ${result.achieved.paths > 0 ? 'on fresh paths' : 'there'}`,
      withError(result.achieved),
    ],
    ...runRows(result, result, `${result.iterations} iterations, `),
  ])

const DERIVATIVE_METHODS = [...METHOD_NAMES, 'pivotal-count', 'pivotal-volume']
const SEARCH_METHODS = ['robbins-monro', 'or a method of estimate']

export const modelCommand = (program: Command, name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .argument('<model>', 'a JSON or YAML model file, or - for standard input')

const areConverged = ({ estimate, derivatives }: SensitivityResult): boolean =>
  [estimate, ...derivatives].every(({ converged }) => converged)

export function addRuinCommands(program: Command): void {
  const value = "the probability of ruin, or the mean of a geometric model's functional"
  asking(modelCommand(program, 'estimate', value), METHOD_NAMES, [
    'estimate model.yaml',
    'estimate model.yaml --set capital=1000 --set horizon=1',
    'estimate model.yaml --method recursion --rel-error 0.001 --json',
  ]).action(perform(estimate, estimateTable))

  const slopes = modelCommand(
    program,
    'sensitivity',
    'derivatives and elasticities of the probability of ruin',
  )
    .option('--wrt <paths>', 'parameters, separated by commas (default: all)', commaList)
    .option('--order <n>', 'order of the derivatives (default: 1)', numeric)
  asking(slopes, DERIVATIVE_METHODS, [
    'sensitivity model.yaml',
    'sensitivity model.yaml --wrt premium,capital',
    'sensitivity model.yaml --wrt claimRate --order 2 --method asmussen-rubinstein',
  ]).action(perform(sensitivity, sensitivityTable, areConverged))

  const root = modelCommand(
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
  asking(root, SEARCH_METHODS, [
    'calibrate model.yaml --for capital --target 0.005',
    'calibrate model.yaml --for premium.loading --target 1% --method robbins-monro',
  ]).action(perform(calibrate, calibrateTable))
}
