/** Each layer of a book's treaties: its price, what it pays, and the capital that it saves. */
import { isRight } from 'fp-ts/lib/Either.js'
import { linesOf } from '../../models/book.js'
import { typicalClaim } from '../../models/laws/quantiles.js'
import { buildModel, type Model } from '../../models/model.js'
import type { Approximate } from '../../models/reinsurance/layer-total.js'
import { layersIn, type Placed, prefixOf, withoutLayer } from '../../models/reinsurance/variants.js'
import { type Bounded, combination } from '../../sensitivity/core/method.js'
import { valueAtRisk } from '../../sensitivity/quantities/value-at-risk.js'
import { recoveriesIn } from '../../sensitivity/solvers/book/recoveries.js'
import { bookSolver } from '../../sensitivity/solvers/book/solver.js'
import { FINE, simulatedError, simulatedEstimates, solvedEstimate } from './loss-figures.js'
import type { Estimate } from './results.js'
import type { Running } from './task.js'

/** The figures are those of the first year. */
export interface LayerFigures {
  /** Of its terms in the model file. */
  readonly path: string
  readonly kind: 'layer' | 'stopLoss'
  readonly retention: number
  /** Null where it has none. */
  readonly limit: number | null
  readonly price: Estimate
  /** The price over the limit. */
  readonly rateOnLine: Estimate | null
  /** The expected recoveries, and the expected premiums for reinstatement. */
  readonly ceded: Estimate
  readonly reinstatementPremium: Estimate
  /** The chances that it pays anything, and all that it can. */
  readonly attachment: Estimate
  readonly exhaustion: Estimate
  /** By how much the book's value at risk would rise without it and its price. */
  readonly capitalSaved: Estimate
}

type Recovered = Pick<LayerFigures, 'attachment' | 'exhaustion' | 'ceded' | 'reinstatementPremium'>

/** The lattice's chances are of the first order in its step, and are asked to be within this. */
const OF_A_CHANCE = 2e-3

/** Its error is measured against `size`. */
const estimateOf = (
  { value, error }: Approximate,
  factor: number,
  relError: number,
  size?: number,
): Estimate =>
  solvedEstimate(
    { value: factor * value, low: factor * Math.max(0, value - error), high: factor * (value + error) },
    relError,
    size,
  )

/** A remote layer's amounts are measured against this share of a claim. */
const OF_A_CLAIM = 1e-3

const leastOf = (book: Model, { line }: Placed): number =>
  OF_A_CLAIM * typicalClaim(linesOf(book)[line].model.claims)

async function recovered(book: Model, placed: Placed, options: Running): Promise<Recovered> {
  const [{ relError }, { line, place, layer }] = [options, placed]
  const solved = recoveriesIn(book, linesOf(book)[line], layer, [0, 1])
  if (solved) {
    const size = Math.max(solved.ceded.value, leastOf(book, placed))
    return {
      attachment: estimateOf(solved.attachment, 1, Math.max(OF_A_CHANCE, relError), 1),
      exhaustion: estimateOf(solved.exhaustion, 1, Math.max(OF_A_CHANCE, relError), 1),
      ceded: estimateOf(solved.ceded, 1, relError, size),
      reinstatementPremium: estimateOf(solved.reinstated, layer.price, relError, Math.max(size, layer.price)),
    }
  }
  const [attachment, exhaustion, ceded, reinstatementPremium] = await simulatedEstimates(
    book,
    { layer: place, line: book.lines.length > 0 ? line : undefined, relError: simulatedError(options) },
    (values) => [1, 1, values[2] || Infinity, layer.price || Infinity],
    options,
  )
  return { attachment, exhaustion, ceded, reinstatementPremium }
}

async function savings(book: Model, level: number, size: number, options: Running): Promise<Estimate[]> {
  const solver = bookSolver(book, valueAtRisk(level))
  if (!isRight(solver) || options.paths !== undefined) {
    const profile = { savings: true, level, relError: simulatedError(options) } as const
    return simulatedEstimates(book, profile, (values) => values.map(() => size), options)
  }
  const atRisk = (model: Model): Bounded => solver.right(model, Math.min(FINE, options.relError))
  const whole = atRisk(book)
  return layersIn(book).map((placed) =>
    solvedEstimate(combination([1, -1], [atRisk(withoutLayer(book, placed)), whole]), options.relError, size),
  )
}

/** For each line, its layers and then its stop-loss. The capital saved is measured against `size`, the book's claims in a bad year. */
export async function layersOf(
  given: Model,
  level: number,
  size: number,
  options: Running,
): Promise<LayerFigures[][]> {
  const book = given.horizon < Infinity ? given : buildModel({ ...given.spec, horizon: 1 })
  const all = linesOf(book).map((): LayerFigures[] => [])
  const saved = layersIn(book).length > 0 ? await savings(book, level, size, options) : []
  for (const [k, placed] of layersIn(book).entries()) {
    const { line, layer, isStopLoss } = placed
    const [retention, limit] = isStopLoss
      ? [layer.aggregateDeductible, layer.aggregateLimit]
      : [layer.retention, layer.limit]
    const price = { value: layer.price, error: (1 + (layer.loading ?? 0)) * layer.pure.error }
    all[line].push({
      path: prefixOf(book, line) + layer.path,
      kind: isStopLoss ? 'stopLoss' : 'layer',
      retention,
      limit: limit < Infinity ? limit : null,
      price: estimateOf(price, 1, options.relError, Math.max(layer.price, leastOf(book, placed))),
      rateOnLine: limit < Infinity ? estimateOf(price, 1 / limit, options.relError, 1) : null,
      ...(await recovered(book, placed, options)),
      capitalSaved: saved[k],
    })
  }
  return all
}
