import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { exception, type Failure, orThrow } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { type Bounded, combination, halfWidth } from '../../sensitivity/core/method.js'
import {
  type Basis,
  BASES,
  claimsAlone,
  type LossFigures,
  lossFigures,
  onBasis,
} from '../../sensitivity/quantities/losses.js'
import { DEFAULT_LEVEL } from '../../sensitivity/quantities/value-at-risk.js'
import { whyNoTotal } from '../../sensitivity/solvers/book/total.js'
import { optionsFirst } from './guards.js'
import { fraction } from './numbers.js'
import { type RunOptions, withDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { type Running, withRunner } from './task.js'

export interface LossesOptions extends RunOptions {
  /** Of `var` and `tvar`. Default 0.995. */
  readonly level?: number | undefined
}

/** A figure that is infinite is null. */
type ByBasis = Readonly<Record<Basis, Readonly<Record<keyof LossFigures, Estimate | null>>>>

export interface LossesResult extends ByBasis, Provenance {
  readonly level: number
  readonly horizon: number
  /** Each line alone, and its Euler share of `net.tvar`. */
  readonly lines?: Readonly<Record<string, ByBasis & { readonly allocation: Estimate | null }>>
  /** The sum of the lines' own `net.tvar`, less the book's. */
  readonly diversification?: Estimate | null
  readonly converged: boolean
}

/** Bounds are taken this far, whatever is asked for, so that shares add up in all the digits that are printed. */
const FINE = 1e-5

function lossesOf(given: Model, options: Running<LossesOptions>): LossesResult {
  const [book, { level = DEFAULT_LEVEL, relError, runner }] = [claimsAlone(given), options]
  const why = whyNoTotal(book)
  if (why)
    throw exception(
      'method',
      `losses cannot be solved: ${why}. estimate --of var simulates the loss of such a model`,
    )
  let converged = true
  const estimateOf = (bounded: Bounded | undefined, size = bounded?.value ?? 0): Estimate | null => {
    if (!bounded) return null
    const isAccurate = halfWidth(bounded) <= relError * Math.abs(size)
    converged &&= isAccurate
    return {
      value: bounded.value,
      standardError: 0,
      interval: [bounded.low, bounded.high],
      method: 'transform',
      paths: 0,
      converged: isAccurate,
    }
  }
  const solve = (
    model: Model,
  ): { readonly byBasis: ByBasis; readonly net: ReturnType<typeof lossFigures> } => {
    if (runner.isStopped()) throw exception('stopped', `${runner.whyStopped} before all lines were solved`)
    const on = (basis: Basis): ReturnType<typeof lossFigures> =>
      lossFigures(onBasis(model, basis), level, Math.min(FINE, relError))
    const net = on('net')
    const hasTreaty = [model, ...model.lines.map((line) => line.model)].some(({ spec }) => spec.reinsurance)
    const byBasis = BASES.map((basis) => {
      const [figures] = basis === 'net' || (basis === 'gross' && !hasTreaty) ? net : on(basis)
      return [
        basis,
        Object.fromEntries(Object.entries(figures).map(([key, figure]) => [key, estimateOf(figure)])),
      ]
    })
    return { byBasis: Object.fromEntries(byBasis) as ByBasis, net }
  }
  const {
    byBasis,
    net: [{ tvar }, allocations],
  } = solve(book)
  const alone = book.lines.map((line) => solve({ ...book, claims: line.model.claims, lines: [line] }))
  const tails = [tvar, ...alone.map(({ net }) => net[0].tvar)].filter((one) => one !== undefined)
  const ofLines = alone.length > 0 && {
    lines: Object.fromEntries(
      book.lines.map(({ name }, i) => [
        name,
        { ...alone[i].byBasis, allocation: estimateOf(allocations.at(i), tvar?.value) },
      ]),
    ),
    diversification: estimateOf(
      tvar &&
        combination(
          tails.map((_, i) => (i === 0 ? -1 : 1)),
          tails,
        ),
      tvar?.value,
    ),
  }
  const warnings = [
    ...given.warnings,
    ...(converged ? [] : ['the transform cannot bring some bounds as close as was asked for']),
  ]
  const reason = 'inverts the Laplace transform of the total of the claims, with no simulation error'
  return {
    level,
    horizon: book.horizon,
    ...byBasis,
    ...ofLines,
    converged,
    ...provenance(options, reason, warnings),
  }
}

/**
 * The claims of the horizon, or of one year where there is none: gross, ceded and net, by line.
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
        Promise.resolve(lossesOf(orThrow(asRisk('losses', model)), settled)),
      ),
)
