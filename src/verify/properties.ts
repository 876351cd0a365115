/** fast-check arbitraries of models, and properties of an estimator of your own. */
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import type * as t from 'io-ts'
import { decoded, flag, mapping, oneOf, satisfying } from '../../models/codecs/combinators.js'
import { badInput, exception, type Failure, orThrow } from '../../models/failure.js'
import { type Model, parseModel } from '../../models/model.js'
import { incompleteBeta } from '../../models/numerics/special.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import { compared, derivativeName, type Run, type Simulation } from '../../sensitivity/identities/check.js'
import { referenceFor } from '../../sensitivity/identities/probes.js'
import { judge } from '../../sensitivity/identities/verdict.js'
import { type Derivative, derivativeBy } from '../../sensitivity/core/question.js'
import { estimandOf } from '../../optimizers/problems/risk.js'
import { ruin } from '../../sensitivity/quantities/ruin.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { anyHeavy, anyLight, specOf, withHorizon } from '../../sensitivity/identities/arbitraries.js'
import type { ModelInFile } from '../files/inline-claims.js'
import { simulated } from '../api/answer.js'
import { wholeNumber } from '../api/numbers.js'
import { DEFAULTS, runFields } from '../api/options.js'
import { derivativeFields } from '../api/sensitivity.js'
import { percent } from '../format.js'
import { Runner } from '../running/runner.js'
import type { Running } from '../api/task.js'
import { measureOn } from './examine.js'
import { describe } from './wording.js'

// fast-check arbitraries of plain data, which `parseModel` takes and a failure prints.
export interface LawOptions {
  /** Default: both. */
  readonly tail?: 'light' | 'heavy' | undefined
}

export interface ModelOptions {
  /** Laws with a finite mean. Default `laws()`. */
  readonly claims?: fc.Arbitrary<LawSpec> | undefined
  /** A horizon of two to eight expected claims. Default false. */
  readonly horizon?: boolean | undefined
}

const arbitrary = satisfying(
  'a fast-check arbitrary',
  (x): x is object => typeof x === 'object' && x !== null && 'generate' in x,
)

/**
 * Claim laws of every family, with a mean of the order of 1.
 *
 * @param options `tail` keeps to the `light` or the `heavy` ones.
 * @returns A fast-check arbitrary of laws as a model file gives them.
 * @example
 * const [law] = fc.sample(laws({ tail: 'heavy' }), 1)
 */
export function laws(options: LawOptions = {}): fc.Arbitrary<LawSpec> {
  const { tail } = decoded(mapping({}, { tail: oneOf('tail', ['light', 'heavy']) }), options)
  return tail === 'light' ? anyLight : tail === 'heavy' ? anyHeavy : fc.oneof(anyLight, anyHeavy)
}

/**
 * Classical models with a loading of 30 to 80 %, and a capital of up to five mean claims.
 *
 * @param options An arbitrary of `claims`, and whether there is a `horizon`.
 * @returns A fast-check arbitrary of data that `parseModel` takes.
 * @example
 * const [data] = fc.sample(models({ horizon: true }), 1)
 */
export function models(options: ModelOptions = {}): fc.Arbitrary<ModelSpec> {
  decoded(mapping({}, { claims: arbitrary, horizon: flag }), options)
  const endless = specOf(options.claims ?? laws())
  return options.horizon ? withHorizon(endless) : endless
}

/** Its outputs are ψ, then the derivatives by `wrt`. `ruinEstimator(options)` is one. */
export type EstimatorFor = (model: Model) => Estimator | E.Either<Failure, Estimator>

export interface PropertyOptions {
  /** Parameters to differentiate by. Default none. */
  readonly wrt?: readonly string[] | undefined
  /** Default 1. */
  readonly order?: number | undefined
  /** For each model. Default 20,000; for `covers`, 1,024 in each run. */
  readonly paths?: number | undefined
  readonly seed?: string | undefined
}

export interface CoverageOptions extends PropertyOptions {
  /** Intervals for each model. Default 400. */
  readonly runs?: number | undefined
  /** Default 0.95. */
  readonly confidence?: number | undefined
}

type Models = fc.Arbitrary<ModelInFile>
type Property = fc.IAsyncProperty<[ModelInFile]>

/** For each model, so that fast-check's usual 100 raise a false alarm once in 10,000 times. */
const FALSE_ALARM = 1e-6
const PATHS = { usual: 20_000, ofAnInterval: 1024 } as const
const RUNS = 400
const COVERAGE_FIELDS = { runs: wholeNumber(20, 1e6), confidence: runFields.confidence }

interface Setting {
  readonly model: Model
  readonly derivatives: readonly Derivative[]
  readonly options: Running
}

function property(
  models: Models,
  given: CoverageOptions,
  extra: Record<string, t.Mixed>,
  test: (setting: Setting) => Promise<void>,
): Property {
  decoded(mapping({}, { ...derivativeFields, paths: runFields.paths, seed: runFields.seed, ...extra }), given)
  const { wrt = [], order = 1, seed = DEFAULTS.seed, confidence = DEFAULTS.confidence } = given
  const options = { ...DEFAULTS, seed, confidence, threads: 1, maxSeconds: Infinity }
  return fc.asyncProperty(models, (spec) => {
    const model = orThrow(parseModel(spec))
    const derivatives = wrt.map((path) => orThrow(derivativeBy(model, order)(path)))
    return test({ model, derivatives, options: { ...options, runner: new Runner(options) } })
  })
}

function runOf(name: string, estimatorFor: EstimatorFor, { model, derivatives }: Setting): Run & Simulation {
  const made = estimatorFor(model)
  const estimator = '_tag' in made ? orThrow(made) : made
  if (estimator.outputs !== 1 + derivatives.length) {
    const message = `${name} has ${estimator.outputs} outputs; expected ${1 + derivatives.length}: ψ, then one for each entry of wrt`
    throw badInput(message)
  }
  return { name, method: name, derivatives, job: { estimator } }
}

function truthOf({ model, derivatives }: Setting): Run {
  const reference = referenceFor(model, derivatives)
  if (reference) return reference
  throw exception('method', 'no method gives a reference for this model; compare two estimators with agree')
}

async function expectSame(
  run: Run,
  other: Run,
  setting: Setting,
  paths: number = PATHS.usual,
): Promise<void> {
  const { model, options } = setting
  const measure = measureOn(model, () => paths, options)
  const slopes = run.derivatives.length > 0 ? compared('agreement', run, other) : []
  const [psi] = compared('agreement', { ...run, derivatives: [] }, other)
  for (const check of [psi, ...slopes]) {
    const finding = await judge(check, measure, FALSE_ALARM / (1 + slopes.length))
    if (finding.verdict === 'fail') throw new Error(describe(finding))
    if (finding.verdict === 'inconclusive')
      throw new Error(`${paths} paths are too few to tell. ${describe(finding)}`)
  }
}

/**
 * The estimator's means are those of a formula, of the recursion, or else of Ruinwise's best simulation.
 *
 * @param models An arbitrary of model data.
 * @param estimator From a model to an estimator of ψ and the derivatives by `wrt`.
 * @param options `wrt`, `order`, `paths` and `seed`.
 * @returns An asynchronous fast-check property.
 * @example
 * await fc.assert(unbiased(models(), ruinEstimator()), { numRuns: 1, seed: 1 })
 */
export const unbiased = (models: Models, estimator: EstimatorFor, options: PropertyOptions = {}): Property =>
  property(models, options, {}, (setting) =>
    expectSame(runOf('the estimator', estimator, setting), truthOf(setting), setting, options.paths),
  )

/**
 * Two estimators have the same means.
 *
 * @param models An arbitrary of model data.
 * @param first From a model to an estimator of ψ and the derivatives by `wrt`.
 * @param second Another such function.
 * @param options `wrt`, `order`, `paths` and `seed`.
 * @returns An asynchronous fast-check property.
 * @example
 * const [tilt, ladder] = ['tilt', 'ladder'].map((method) => ruinEstimator({ method }))
 * await fc.assert(agree(models({ claims: laws({ tail: 'light' }) }), tilt, ladder), { numRuns: 1, seed: 1 })
 */
export const agree = (
  models: Models,
  first: EstimatorFor,
  second: EstimatorFor,
  options: PropertyOptions = {},
): Property =>
  property(models, options, {}, (setting) =>
    expectSame(
      runOf('the first', first, setting),
      runOf('the second', second, setting),
      setting,
      options.paths,
    ),
  )

/**
 * The estimator's intervals hold the truth no less often than they claim.
 *
 * @param models An arbitrary of model data.
 * @param estimator From a model to an estimator of ψ and the derivatives by `wrt`.
 * @param given The number of `runs` and their `confidence`, with `wrt`, `order`, `paths` and `seed`.
 * @returns An asynchronous fast-check property.
 * @example
 * await fc.assert(covers(models(), ruinEstimator(), { runs: 20 }), { numRuns: 1, seed: 1 })
 */
export const covers = (models: Models, estimator: EstimatorFor, given: CoverageOptions = {}): Property =>
  property(models, given, COVERAGE_FIELDS, async (setting) => {
    const { model, derivatives, options } = setting
    const { runs = RUNS, paths = PATHS.ofAnInterval } = given
    const { job } = runOf('the estimator', estimator, setting)
    const { outputs } = await measureOn(model, () => runs * paths, options)(truthOf(setting), 1)
    const fixed = { ...options, paths }
    const hits = outputs.map(() => 0)
    for (let i = 0; i < runs; i++) {
      const seeded = { ...job, seed: `${options.seed}/${i}` }
      const { estimates } = await simulated(seeded, setting, 'the estimator', fixed, estimandOf(ruin))
      outputs.forEach(({ value, slack, standardError }, k) => {
        const [[low, high], doubt] = [estimates[k].interval, slack + standardError]
        hits[k] += Number(low - doubt <= value && value <= high + doubt)
      })
    }
    const fewest = Math.min(...hits)
    // The binomial chance of so few hits.
    const chance = fewest === runs ? 1 : incompleteBeta(1 - options.confidence, runs - fewest, fewest + 1)
    if (chance > FALSE_ALARM / hits.length) return
    const worst = derivatives[hits.indexOf(fewest) - 1] as Derivative | undefined
    const name = worst ? derivativeName(worst.parameter.path, worst.order) : 'ψ'
    throw new Error(
      `only ${fewest} of ${runs} intervals at ${percent(options.confidence)} hold the true ${name}`,
    )
  })
