/** Each layer of a book's treaties: its price, what it pays, and the capital that it saves. */
import { type Line, linesOf } from '../../models/book.js'
import { orThrow } from '../../models/failure.js'
import { buildModel, type Model } from '../../models/model.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { typicalClaim } from '../../models/laws/quantiles.js'
import { replaceAt } from '../../models/paths.js'
import type { Approximate } from '../../models/reinsurance/layer-total.js'
import { type Priced, specOf } from '../../models/reinsurance/programme.js'
import type { LayerTerms } from '../../models/reinsurance/terms.js'
import { riskProblem } from '../../optimizers/problems/risk.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { profileEstimator } from '../../sensitivity/job.js'
import { allowedWith } from '../../sensitivity/methods.js'
import { valueAtRisk } from '../../sensitivity/quantities/value-at-risk.js'
import { recoveriesIn } from '../../sensitivity/solvers/book/recoveries.js'
import { runTo } from './answer.js'
import { excessOf, sampledEstimates, simulatedError, solvedEstimate } from './loss-figures.js'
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

async function recovered(
  book: Model,
  [line, index]: readonly [Line, number],
  layer: Priced<LayerTerms>,
  place: number,
  options: Running,
): Promise<Recovered> {
  const { relError } = options
  const solved = recoveriesIn(book, line, layer, [0, 1])
  if (solved) {
    // A remote layer's recoveries are measured against those of a thousandth of a claim.
    const size = Math.max(solved.ceded.value, 1e-3 * typicalClaim(line.model.claims))
    return {
      attachment: estimateOf(solved.attachment, 1, Math.max(OF_A_CHANCE, relError), 1),
      exhaustion: estimateOf(solved.exhaustion, 1, Math.max(OF_A_CHANCE, relError), 1),
      ceded: estimateOf(solved.ceded, 1, relError, size),
      reinstatementPremium: estimateOf(solved.reinstated, layer.price, relError, Math.max(size, layer.price)),
    }
  }
  const profile = {
    layer: place,
    line: book.lines.length > 0 ? index : undefined,
    relError: simulatedError(options),
  }
  const job = {
    estimator: orThrow(profileEstimator(book, profile)),
    estimatorSpec: { model: book.spec, ...profile },
    seed: `${options.seed}/${index}/${layer.path}`,
  }
  const tolerance = ({ values }: SampleEstimate): number[] =>
    [1, 1, values[2] || Infinity, layer.price || Infinity].map((size) => profile.relError * size)
  const [attachment, exhaustion, ceded, reinstatementPremium] = sampledEstimates(
    await runTo(job, tolerance, options),
    tolerance,
    options,
  )
  return { attachment, exhaustion, ceded, reinstatementPremium }
}

/** The value at risk of a model, with its error measured against at least `size`. */
async function atRisk(model: Model, level: number, size: number, options: Running): Promise<Estimate> {
  const [relError, { paths }] = [simulatedError(options), options]
  const problem = riskProblem(model, valueAtRisk(level))
  const { plan, estimatorSpec } = orThrow(
    problem.evaluator('auto', { derivatives: [], relError }, allowedWith(paths)),
  )
  if (plan.kind === 'solved')
    return solvedEstimate(plan.solve()[0], relError, Math.max(size, Math.abs(plan.solve()[0].value)))
  const tolerance = ({ values }: SampleEstimate): number[] => [relError * Math.max(size, Math.abs(values[0]))]
  const job = { ...plan, estimatorSpec, seed: `${options.seed}/${JSON.stringify(model.treaty)}` }
  return sampledEstimates(await runTo(job, tolerance, options), tolerance, options)[0]
}

/** For each line, its layers and then its stop-loss. `size` is that of the book's claims in a bad year. */
export async function layersOf(
  given: Model,
  level: number,
  size: number,
  options: Running,
): Promise<LayerFigures[][]> {
  const book = given.horizon < Infinity ? given : buildModel({ ...given.spec, horizon: 1 })
  let whole: Estimate | undefined
  const all: LayerFigures[][] = []
  for (const [index, line] of linesOf(book).entries()) {
    const [{ programme }, name] = [line.model, book.lines.at(index)?.name]
    const prefix = name === undefined ? '' : `lines.${name}.`
    const own: LayerFigures[] = []
    all.push(own)
    if (!programme) continue
    for (const [place, layer] of [...programme.layers, programme.stopLoss ?? []].flat().entries()) {
      const isStopLoss = layer === programme.stopLoss
      const [retention, limit] = isStopLoss
        ? [layer.aggregateDeductible, layer.aggregateLimit]
        : [layer.retention, layer.limit]
      const price = { value: layer.price, error: (1 + (layer.loading ?? 0)) * layer.pure.error }
      const others = isStopLoss ? { stopLoss: undefined } : { layers: programme.layers.toSpliced(place, 1) }
      const rest = replaceAt(book.spec, `${prefix}reinsurance`, specOf({ ...programme, ...others }))
      whole ??= await atRisk(book, level, size, options)
      const bare = await atRisk(buildModel(rest as ModelSpec), level, size, options)
      own.push({
        path: prefix + layer.path,
        kind: isStopLoss ? 'stopLoss' : 'layer',
        retention,
        limit: limit < Infinity ? limit : null,
        price: estimateOf(
          price,
          1,
          options.relError,
          Math.max(layer.price, 1e-3 * typicalClaim(line.model.claims)),
        ),
        rateOnLine: limit < Infinity ? estimateOf(price, 1 / limit, options.relError, 1) : null,
        ...(await recovered(book, [line, index], layer, place, options)),
        capitalSaved: excessOf([bare], whole, options.confidence),
      })
    }
  }
  return all
}
