/** ψ over a grid, and the laws of the time to ruin and of the deficit at ruin, each from one run. */
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { isLevy } from '../../models/capabilities.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { listOf, nonNegative, positive } from '../../models/codecs/combinators.js'
import { type Failure, failure, orThrow, RuinwiseError } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { type Profile, profileEstimator } from '../../sensitivity/job.js'
import { combination, halfWidth } from '../../sensitivity/core/method.js'
import { allowedWith, solution } from '../../sensitivity/methods.js'
import { clamp, normalInterval } from '../../sensitivity/core/precision.js'
import { type CurvePoint, modelAtPoint } from '../../sensitivity/quantities/curve.js'
import type { SampleEstimate } from '../../sensitivity/core/sample-estimate.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { deficitTails } from '../../sensitivity/solvers/transform/ruin.js'
import { modelWarnings, sampleWarnings } from '../../sensitivity/warnings.js'
import type { Runner } from '../running/runner.js'
import { runTo, stopWarning } from './answer.js'
import { type RunOptions, withDefaults, type WithDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { withRunner } from './task.js'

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

const MOST_POINTS = 200
const [amounts, times] = [listOf(nonNegative, MOST_POINTS), listOf(positive, MOST_POINTS)]

interface Measured {
  readonly reading: Pick<SampleEstimate, 'paths' | 'values' | 'standardErrors' | 'correlation'>
  /** For each value that was solved, half the gap between its bounds. */
  readonly halfWidths?: readonly number[]
  readonly warnings: readonly string[]
  readonly converged: boolean
}

/** The standard error that is good enough for a value, given the first of all the values. */
type Tolerance = (value: number, first: number) => number

const refusal = (kind: Failure['kind'], message: string): RuinwiseError =>
  new RuinwiseError(failure(kind, message))

async function simulateProfile(
  model: Model,
  profile: Profile,
  tolerance: Tolerance,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Measured> {
  const job = {
    estimator: orThrow(profileEstimator(model, profile)),
    seed: options.seed,
    estimatorSpec: { model: model.spec, ...profile },
  }
  const { reading, isComplete } = await runTo(
    job,
    ({ values }) => values.map((value) => tolerance(value, values[0])),
    options,
    runner,
  )
  const names = reading.values.map(() => 'some points')
  return {
    reading,
    converged: isComplete,
    warnings: [...(isComplete ? [] : [stopWarning(runner, options)]), ...sampleWarnings(reading, names)],
  }
}

/** Points that can be solved are, and the others share one simulation. */
async function measureCurve(
  model: Model,
  points: readonly CurvePoint[],
  tolerance: Tolerance,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Measured> {
  const question = { derivatives: [], relError: options.relError / 2 }
  const solved = points.map(
    (point) => solution(modelAtPoint(model, point), question, allowedWith(options.paths))?.[0],
  )
  const known = solved.map((bounded) => bounded?.value)
  const curve = points.filter((_, i) => known[i] === undefined)
  const run =
    curve.length > 0
      ? await simulateProfile(
          model,
          { curve },
          (value, first) => tolerance(value, known[0] ?? first),
          options,
          runner,
        )
      : undefined
  const place = points.map((point) => curve.indexOf(point))
  const reading = {
    paths: run?.reading.paths ?? 0,
    values: place.map((k, i) => known[i] ?? run?.reading.values[k] ?? NaN),
    standardErrors: place.map((k) => run?.reading.standardErrors[k] ?? 0),
    correlation: place.map((k) => place.map((l) => run?.reading.correlation[k]?.[l] ?? 0)),
  }
  const halfWidths = solved.map((bounded) => (bounded ? halfWidth(bounded) : 0))
  return { reading, halfWidths, converged: run?.converged ?? true, warnings: run?.warnings ?? [] }
}

function resultOf(
  model: Model,
  grid: readonly number[],
  { reading, halfWidths = [], converged, warnings }: Measured,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): ProfileResult {
  const points = grid.map((at, i) => {
    const [value, standardError] = [reading.values[i], reading.standardErrors[i]]
    const [low, high] = normalInterval(value, standardError, options.confidence)
    const slack = halfWidths[i] ?? 0
    return {
      at,
      value: clamp(value),
      standardError,
      interval: [clamp(low - slack), clamp(high + slack)] as const,
    }
  })
  const reason =
    reading.paths > 0
      ? 'the points that cannot be solved come from one simulation'
      : 'all points are solved, by a formula or by the transform'
  return {
    points,
    paths: reading.paths,
    converged,
    ...provenance(options, runner, reason, [...modelWarnings(model), ...warnings]),
  }
}

/** Each later value over the first, which is ψ. */
function givenRuin({ reading, halfWidths = [], ...rest }: Measured): Measured {
  const [[psi, ...joint], [psiError, ...errors]] = [reading.values, reading.standardErrors]
  if (!(psi > 0))
    throw refusal(
      'method',
      'ruin is impossible here, or too rare to be represented, so nothing can be said given ruin',
    )
  const standardErrors = joint.map((value, i) => {
    const [own, inherited] = [errors[i] / psi, (value / psi) * (psiError / psi)]
    const variance = own ** 2 + inherited ** 2 - 2 * reading.correlation[0][i + 1] * own * inherited
    return Math.sqrt(Math.max(variance, reading.paths > 0 ? reading.paths ** -2 : 0))
  })
  const values = joint.map((value) => value / psi)
  const [ofPsi = 0, ...own] = halfWidths
  return {
    ...rest,
    reading: { ...reading, values, standardErrors },
    halfWidths: own.map((width, i) => (width + values[i] * ofPsi) / (psi - ofPsi)),
  }
}

/** ψ, then the chance of ruin with a deficit within each level. */
function solvedDeficits(model: Model, deficits: readonly number[], relError: number): Measured | undefined {
  const [psi, ...beyond] = deficitTails(model, deficits, relError / 4)
  if (![psi, ...beyond].every((bounded) => halfWidth(bounded) <= (relError * psi.value) / 4)) return undefined
  const bounds = [psi, ...beyond.map((tail) => combination([1, -1], [psi, tail]))]
  const zeros = bounds.map(() => 0)
  const values = bounds.map(({ value }) => value)
  return {
    reading: { paths: 0, values, standardErrors: zeros, correlation: [zeros] },
    halfWidths: bounds.map(halfWidth),
    converged: true,
    warnings: [],
  }
}

export async function deficitShares(
  model: Model,
  deficits: readonly number[],
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Measured> {
  const tolerance: Tolerance = (_, psi) => (options.relError * psi) / Math.SQRT2
  const maySolve = options.paths === undefined && isLevy(model) && model.claimRate > 0
  const solved = maySolve ? solvedDeficits(model, deficits, options.relError) : undefined
  return givenRuin(solved ?? (await simulateProfile(model, { deficits }, tolerance, options, runner)))
}

/** ψ at each of several capitals, or at each of several horizons. */
export const ruinCurve =
  (options: CurveOptions) =>
  (given: AnyModel): TaskEither<Failure, ProfileResult> =>
    withRunner(withDefaults(options, {}, { capitals: amounts, horizons: times }), async (settled, runner) => {
      const model = orThrow(asRisk('ruinCurve', given))
      const { capitals, horizons } = settled
      const grid = capitals ?? horizons
      if (!grid || (capitals && horizons)) throw refusal('input', 'give one of capitals, horizons')
      const points = grid.map((x) =>
        capitals ? { capital: x, horizon: model.horizon } : { capital: model.capital, horizon: x },
      )
      return resultOf(
        model,
        grid,
        await measureCurve(model, points, (value) => settled.relError * value, settled, runner),
        settled,
        runner,
      )
    })

/** P(the time of ruin ≤ t | ruin within the model's horizon), for each of `times`. `relError` bounds the absolute error. */
export const ruinTime =
  (options: RunOptions & { readonly times: readonly number[] }) =>
  (given: AnyModel): TaskEither<Failure, ProfileResult> =>
    withRunner(withDefaults(options, { times }, {}), async (settled, runner) => {
      const model = orThrow(asRisk('ruinTime', given))
      const points = [Infinity, ...settled.times].map((time) => ({
        capital: model.capital,
        horizon: Math.min(time, model.horizon),
      }))
      const measured = await measureCurve(
        model,
        points,
        (_, psi) => (settled.relError * psi) / Math.SQRT2,
        settled,
        runner,
      )
      return resultOf(model, settled.times, givenRuin(measured), settled, runner)
    })

/** P(the deficit at ruin ≤ y | ruin within the model's horizon), for each of `deficits`. `relError` bounds the absolute error. */
export const ruinDeficit =
  (options: RunOptions & { readonly deficits: readonly number[] }) =>
  (given: AnyModel): TaskEither<Failure, ProfileResult> =>
    withRunner(withDefaults(options, { deficits: amounts }, {}), async (settled, runner) => {
      const model = orThrow(asRisk('ruinDeficit', given))
      if (isTrivial(model)) throw refusal('method', 'the deficit needs claims, and a net profit or a horizon')
      return resultOf(
        model,
        settled.deficits,
        await deficitShares(model, settled.deficits, settled, runner),
        settled,
        runner,
      )
    })
