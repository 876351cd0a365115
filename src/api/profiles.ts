/** ψ over a grid, and the laws of the time to ruin and of the deficit at ruin, each from one run. */
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { EXPONENT, has } from '../../models/capabilities.js'
import { listOf, nonNegative, positive } from '../../models/codecs/combinators.js'
import { badInput, exception, type Failure, orThrow } from '../../models/failure.js'
import { isHeavy } from '../../models/laws/law.js'
import { isBounded, type Model } from '../../models/model.js'
import type { Bounded } from '../../sensitivity/core/method.js'
import { areAccurate } from '../../sensitivity/core/precision.js'
import { type Profile, profileEstimator } from '../../sensitivity/job.js'
import { allowedWith, lastResort, solution } from '../../sensitivity/methods.js'
import { asProbability, type Figure, figureOf, ratio } from '../../sensitivity/core/ratio.js'
import { type CurvePoint, modelAtPoint } from '../../sensitivity/quantities/curve.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { solvedDeficits } from '../../sensitivity/solvers/transform/ruin.js'
import { modelWarnings, sampleWarnings } from '../../sensitivity/warnings.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { runTo, stopWarning } from './answer.js'
import { type RunOptions, withDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { type Running, withRunner } from './task.js'
import { optionsFirst } from './guards.js'
import type { Fields } from './problem.js'

export type ProfilePoint = Pick<Estimate, 'value' | 'standardError' | 'interval'> & {
  /** The capital, horizon, time or deficit. */
  readonly at: number
}

export interface ProfileResult extends Provenance, Pick<Estimate, 'paths' | 'converged'> {
  readonly points: readonly ProfilePoint[]
}

/** Give one of the two grids. */
export interface CurveOptions extends RunOptions {
  readonly capitals?: readonly number[] | undefined
  readonly horizons?: readonly number[] | undefined
}

type TimeOptions = RunOptions & { readonly times: readonly number[] }
type DeficitOptions = RunOptions & { readonly deficits: readonly number[] }

export const MOST_POINTS = 200
const [amounts, times] = [listOf(nonNegative, MOST_POINTS), listOf(positive, MOST_POINTS)]

interface Profiled {
  readonly figures: readonly Figure[]
  /** Of each one's error with that of the first. */
  readonly correlation: readonly number[]
  readonly paths: number
  readonly warnings: readonly string[]
  readonly converged: boolean
}

const SOLVED = { correlation: [], paths: 0, warnings: [], converged: true }

/** The standard error that is good enough for a value, given the first of all the values. */
type Tolerance = (value: number, first: number) => number

/** For values that will be divided by the first, which is ψ. */
const overRuin =
  (relError: number): Tolerance =>
  (_, psi) =>
    (relError * psi) / Math.SQRT2

async function simulateProfile(
  model: Model,
  profile: Profile,
  tolerance: Tolerance,
  options: Running,
): Promise<Profiled> {
  const job = {
    estimator: orThrow(profileEstimator(model, profile)),
    seed: options.seed,
    estimatorSpec: { model: model.spec, ...profile },
  }
  const tolerances = ({ values }: SampleEstimate): number[] =>
    values.map((value) => tolerance(value, values[0]))
  const { reading, isComplete } = await runTo(job, tolerances, options)
  const names = reading.values.map(() => 'some points')
  return {
    figures: reading.values.map((value, i) => ({ value, standardError: reading.standardErrors[i] })),
    correlation: reading.correlation[0],
    paths: reading.paths,
    converged: isComplete,
    warnings: [...(isComplete ? [] : [stopWarning(options)]), ...sampleWarnings(reading, names)],
  }
}

const TOO_WIDE = 'some points cannot be simulated, and their bounds are wider than was asked for'

/** Wide bounds may lie unevenly about their value. */
const spanning = ({ value, low, high }: Bounded): Figure => ({
  value,
  standardError: 0,
  halfWidth: Math.max(value - low, high - value),
})

/** Points that can be solved are, and the others are simulated side by side. */
async function measureCurve(
  model: Model,
  points: readonly CurvePoint[],
  tolerance: Tolerance,
  options: Running,
): Promise<Profiled> {
  const question = { derivatives: [], relError: options.relError / 2 }
  const asked = { ...question, relError: options.relError }
  const solved = points
    .map((point) => modelAtPoint(model, point))
    .map((at) => solution(at, question, allowedWith(options.paths))?.[0] ?? lastResort(at, asked))
  const isClose = solved.every((bounded) => !bounded || areAccurate([bounded], asked)[0])
  // The bias that Lévy losses leave in a simulation follows the error that is asked for.
  const accuracy = model.dynamics.levy && { relError: question.relError }
  const curve = points.filter((_, i) => !solved[i])
  const against: Tolerance = (value, first) => tolerance(value, solved[0]?.value ?? first)
  const run =
    curve.length > 0
      ? await simulateProfile(model, { curve, ...accuracy }, against, options)
      : { ...SOLVED, figures: [] }
  const figures = solved.map((bounded, i) =>
    bounded ? spanning(bounded) : run.figures[curve.indexOf(points[i])],
  )
  const warnings = [...run.warnings, ...(isClose ? [] : [TOO_WIDE])]
  return { ...run, figures, correlation: [], warnings, converged: run.converged && isClose }
}

type Work<O> = (model: Model, options: Running<O>) => Promise<readonly [grid: readonly number[], Profiled]>

/** The model's own horizon, or its lack of one, then plays no part. */
const isByHorizon = (options: CurveOptions): boolean => options.horizons !== undefined

/** A public function that measures probabilities on a grid. */
const onGrid = <O extends RunOptions>(
  name: string,
  { required = {}, optional = {} }: Fields,
  work: Work<O>,
): ((options: O) => (model: AnyModel) => TaskEither<Failure, ProfileResult>) =>
  optionsFirst(
    name,
    (options) => (given) =>
      withRunner(withDefaults(options, required, optional), async (settled) => {
        const model = orThrow(asRisk(name, given))
        const [grid, { figures, paths, converged, warnings }] = await work(model, settled)
        const points = grid.map((at, i) => ({ at, ...asProbability(figures[i], settled.confidence) }))
        const reason =
          paths > 0
            ? 'the points that cannot be solved come from one simulation'
            : 'all points are solved, with no simulation'
        const all = [
          ...modelWarnings(isByHorizon(settled) ? { ...model, horizon: grid[0] } : model),
          ...warnings,
        ]
        return { points, paths, converged, ...provenance(settled, reason, all) }
      }),
  )

/** Each later value over the first, which is ψ. */
function givenRuin({ figures: [psi, ...joint], ...run }: Profiled): Profiled {
  if (psi.halfWidth && psi.halfWidth >= psi.value)
    throw exception('method', 'the bounds on ψ reach 0, so nothing can be said given ruin')
  if (!(psi.value > 0))
    throw exception(
      'method',
      'ruin is impossible here, or too rare to be represented, so nothing can be said given ruin',
    )
  const figures = joint.map((figure, i) => {
    const share = ratio(figure, psi, run.correlation[i + 1])
    return { ...share, standardError: Math.max(share.standardError, run.paths && 1 / run.paths) }
  })
  return { ...run, figures }
}

export async function deficitShares(
  model: Model,
  deficits: readonly number[],
  options: Running,
): Promise<Profiled> {
  const solved = options.paths === undefined ? solvedDeficits(model, deficits, options.relError) : undefined
  return givenRuin(
    solved
      ? { ...SOLVED, figures: solved.map(figureOf) }
      : await simulateProfile(model, { deficits }, overRuin(options.relError), options),
  )
}

/**
 * ψ at each of several capitals, or at each of several horizons.
 *
 * @param options Either `capitals` or `horizons`, and the options of a run.
 * @returns A function from a model to a task of `points`, each with ψ and its error.
 * @example
 * const { points } = await toPromise(ruinCurve({ capitals: [0, 5, 10] })(model))
 */
export const ruinCurve = onGrid<CurveOptions>(
  'ruinCurve',
  { optional: { capitals: amounts, horizons: times } },
  async (model, settled) => {
    const { capitals, horizons } = settled
    const grid = capitals ?? horizons
    if (!grid || (capitals && horizons)) throw badInput('give one of capitals, horizons')
    const points = grid.map((x) =>
      capitals ? { capital: x, horizon: model.horizon } : { capital: model.capital, horizon: x },
    )
    return [grid, await measureCurve(model, points, (value) => settled.relError * value, settled)]
  },
)

/**
 * P(the time of ruin ≤ t | ruin within the model's horizon), for each of `times`. `relError` bounds the absolute error.
 *
 * @param options The `times` t, and the options of a run.
 * @returns A function from a model to a task of `points`, each with a probability and its error.
 * @example
 * const { points } = await toPromise(ruinTime({ times: [1, 10], relError: 0.02 })(model))
 */
export const ruinTime = onGrid<TimeOptions>('ruinTime', { required: { times } }, async (model, settled) => {
  const { capital, horizon } = model
  if (model.calendar.isYearEnd)
    throw exception('method', 'the time of ruin needs ruinAt: anyTime. ruinCurve gives ψ at each horizon')
  const points = [Infinity, ...settled.times].map((time) => ({ capital, horizon: Math.min(time, horizon) }))
  return [settled.times, givenRuin(await measureCurve(model, points, overRuin(settled.relError), settled))]
})

/**
 * P(the deficit at ruin ≤ y | ruin within the model's horizon), for each of `deficits`. `relError` bounds the absolute error.
 *
 * @param options The amounts y as `deficits`, and the options of a run.
 * @returns A function from a model to a task of `points`, each with a probability and its error.
 * @example
 * const { points } = await toPromise(ruinDeficit({ deficits: [1, 2], relError: 0.02 })(model))
 */
export const ruinDeficit = onGrid<DeficitOptions>(
  'ruinDeficit',
  { required: { deficits: amounts } },
  async (model, settled) => {
    if (model.dynamics.barrier < Infinity)
      throw exception(
        'method',
        'the law of the deficit is not given under a dividend barrier, but its mean is: ask for the quantity deficit',
      )
    if (isTrivial(model)) throw exception('method', 'the deficit needs claims, and a net profit or a horizon')
    if (!isBounded(model) && isHeavy(model.claims) && !has(model, ...EXPONENT))
      throw exception(
        'method',
        'under a heavy tail with a premium rule, renewal arrivals or a delay, the law of the deficit needs a horizon',
      )
    return [settled.deficits, await deficitShares(model, settled.deficits, settled)]
  },
)
