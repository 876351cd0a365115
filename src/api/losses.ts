import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { type Failure, orThrow } from '../../models/failure.js'
import { hasHorizon, type Model } from '../../models/model.js'
import type { Basis } from '../../sensitivity/quantities/losses.js'
import { DEFAULT_LEVEL } from '../../sensitivity/quantities/value-at-risk.js'
import { stopWarning } from './answer.js'
import { optionsFirst } from './guards.js'
import { type LayerFigures, layersOf } from './layers.js'
import { excessOf, type Figures, figuresFor, type Found, simulatedError } from './loss-figures.js'
import { fraction } from './numbers.js'
import { type RunOptions, withDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { type Running, withRunner } from './task.js'

export interface LossesOptions extends RunOptions {
  /** Of `var` and `tvar`. Default 0.995. */
  readonly level?: number | undefined
}

type ByBasis = Readonly<Record<Basis, Figures>>

export interface LossesResult extends ByBasis, Provenance {
  readonly level: number
  readonly horizon: number
  /** Each layer and then any stop-loss, line by line. */
  readonly layers: readonly LayerFigures[]
  /** Each line alone, and its Euler share of `net.tvar`. */
  readonly lines?: Readonly<
    Record<
      string,
      ByBasis & { readonly allocation: Estimate | null; readonly layers: readonly LayerFigures[] }
    >
  >
  /** The sum of the lines' own `net.tvar`, less the book's. */
  readonly diversification?: Estimate | null
  readonly converged: boolean
}

async function lossesOf(model: Model, options: Running<LossesOptions>): Promise<LossesResult> {
  const { level = DEFAULT_LEVEL, confidence } = options
  const all: Estimate[] = []
  const ofLine = async (line?: number): Promise<readonly [ByBasis, Found]> => {
    const on = async (basis: Basis): Promise<Found> => {
      const found = await figuresFor(model, { basis, line }, level, options)
      all.push(...Object.values(found.figures).filter((one) => one !== null), ...found.allocations)
      return found
    }
    const ceding =
      line === undefined ? [model, ...model.lines.map((one) => one.model)] : [model.lines[line].model]
    const net = await on('net')
    const gross = ceding.some(({ spec }) => spec.reinsurance) ? await on('gross') : net
    return [{ gross: gross.figures, ceded: (await on('ceded')).figures, net: net.figures }, net]
  }
  const [byBasis, { allocations }] = await ofLine()
  const alone: ByBasis[] = []
  for (const line of model.lines.keys()) alone.push((await ofLine(line))[0])
  const layers = await layersOf(model, level, byBasis.gross.var?.value ?? 0, options)
  for (const { price, ceded, attachment, exhaustion, capitalSaved } of layers.flat())
    all.push(price, ceded, attachment, exhaustion, capitalSaved)
  const ofLines = alone.length > 0 && {
    lines: Object.fromEntries(
      model.lines.map(({ name }, i) => [
        name,
        { ...alone[i], allocation: allocations.at(i) ?? null, layers: layers[i] },
      ]),
    ),
    diversification:
      byBasis.net.tvar &&
      excessOf(
        alone.flatMap(({ net }) => net.tvar ?? []),
        byBasis.net.tvar,
        confidence,
      ),
  }
  const short = all.filter(({ converged }) => !converged)
  const isSimulated = all.some(({ paths }) => paths > 0)
  const warnings = [
    ...model.warnings,
    ...(short.some(({ paths }) => paths === 0)
      ? ['the transform cannot bring some bounds as close as was asked for']
      : []),
    ...(short.some(({ paths }) => paths > 0) ? [stopWarning(options)] : []),
    ...(isSimulated && options.paths === undefined && options.relError < simulatedError(options)
      ? [
          `the simulated figures are taken to a relative error of ${simulatedError(options)} only. A number of paths takes them further`,
        ]
      : []),
  ]
  const reason = isSimulated
    ? 'simulates whole years for the figures that the transform cannot give'
    : 'inverts the Laplace transform of the total of the claims, with no simulation error'
  return {
    level,
    horizon: hasHorizon(model) ? model.horizon : 1,
    ...byBasis,
    layers: layers.flat(),
    ...ofLines,
    converged: short.length === 0,
    ...provenance(options, reason, warnings),
  }
}

/**
 * The claims of the horizon, or of one year where there is none: gross, ceded and net, by line, and each layer's price and recoveries.
 *
 * @param options `level`, and the options of a run.
 * @returns A function from a model to a task of the mean, the standard deviation, `var` and `tvar` on each basis.
 * @example
 * const { net } = await toPromise(losses({ level: 0.99 })(model))
 */
export const losses = optionsFirst(
  'losses',
  (options: LossesOptions = {}) =>
    (model: AnyModel): TaskEither<Failure, LossesResult> =>
      withRunner(withDefaults(options, {}, { level: fraction }), (settled) =>
        lossesOf(orThrow(asRisk('losses', model)), settled),
      ),
)
