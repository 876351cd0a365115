import type { Command } from 'commander'
import { BASES } from '../../sensitivity/quantities/losses.js'
import { DEFAULT_LEVEL } from '../../sensitivity/quantities/value-at-risk.js'
import { losses, type LossesResult } from '../api/losses.js'
import type { Estimate } from '../api/results.js'
import { errorOf, layerName, marked, percent, rounded, significant, withError } from '../format.js'
import { numeric, withExamples, withRunFlags } from './flags.js'
import { perform } from './perform.js'
import { modelCommand, table } from './ruin-commands.js'

/** An error of this share leaves about five digits. */
const SHOWN_TO = 1e-3

const cell = (figure: Estimate | null | undefined): string =>
  figure
    ? marked(rounded(figure.value, Math.max(errorOf(figure), SHOWN_TO * Math.abs(figure.value))), figure)
    : 'infinite'

const share = (figure: Estimate): string => marked(`${significant(100 * figure.value, 3)} %`, figure)

function lossesTable(result: LossesResult): string {
  const { lines = {}, level, horizon, diversification } = result
  const rows = (name: string, figures: Pick<LossesResult, (typeof BASES)[number]>): string[][] =>
    BASES.filter((basis) => basis === 'net' || figures.ceded.mean?.value !== 0).map((basis, k) => [
      k === 0 ? name : '',
      basis,
      ...Object.values(figures[basis]).map(cell),
    ])
  const named = Object.entries(lines)
  const ofTotals = table([
    [
      `Claims up to time ${horizon}`,
      '',
      'Mean',
      'Standard deviation',
      `VaR ${percent(level)}`,
      `TVaR ${percent(level)}`,
    ],
    ...rows('All', result),
    ...named.flatMap(([name, figures]) => rows(name, figures)),
  ])
  const shares = table([
    ['Line', 'Share of the net TVaR'],
    ...named.map(([name, { allocation }]) => [name, cell(allocation)]),
    ['Benefit of diversification', cell(diversification)],
  ])
  const layers = table([
    ['Layer', 'Price', 'On line', 'Recoveries', 'Reinstatements', 'Attaches', 'Used up', 'Capital saved'],
    ...result.layers.map((layer) => [
      layerName(layer),
      cell(layer.price),
      layer.rateOnLine ? share(layer.rateOnLine) : '',
      ...[layer.ceded, layer.reinstatementPremium].map(cell),
      ...[layer.attachment, layer.exhaustion].map(share),
      layer.capitalSaved.paths > 0 ? withError(layer.capitalSaved) : cell(layer.capitalSaved),
    ]),
  ])
  return [ofTotals, result.layers.length > 0 && layers, named.length > 0 && shares]
    .filter(Boolean)
    .join('\n\n')
}

export function addLossesCommand(program: Command): void {
  const command = modelCommand(
    program,
    'losses',
    "gross, ceded and net claims, by line, the layers' prices, and the allocation of capital",
  ).option('--level <share>', `the level of var and tvar (default: ${DEFAULT_LEVEL})`, numeric)
  withExamples(withRunFlags(command), ['losses model.yaml', 'losses model.yaml --level 99% --json']).action(
    perform(losses, lossesTable),
  )
}
